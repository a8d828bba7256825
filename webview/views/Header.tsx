import type { ProjectView } from '../../extension/protocol';
import { selectProject, useDashboard } from '../store/store';
import { ProgressBar } from '../ui/ProgressBar';
import { Select } from '../ui/Select';
import { SourceLink } from './shared/SourceLink';
import { Status } from './shared/Status';
import { count } from './shared/words';
import './Header.css';

export function Header({ project }: { project: ProjectView }) {
  const projects = useDashboard((state) => state.projects);
  const { done, total } = project.progress;
  const tally =
    project.kind === 'planning'
      ? `${done} of ${count(total, 'plan')} executed`
      : `${done} of ${project.kind === 'notes' ? total : count(total, 'task')} done`;
  return (
    <header className="header">
      <div className="header-text">
        <h1 className="two-lines">
          <SourceLink place={project.place} quiet>
            {project.label}
          </SourceLink>
        </h1>
        <p className="cluster muted">
          {project.milestone && <span>{project.milestone}</span>}
          <ProgressBar label="Project progress" progress={project.progress} />
          {total > 0 && <span>{tally}</span>}
        </p>
        {project.notices.map(({ label, place }) => (
          <p key={place.path} role="note">
            <SourceLink place={place} quiet>
              <Status status="warning">{label}</Status>
            </SourceLink>
          </p>
        ))}
      </div>
      {projects.length > 1 && (
        <Select
          label="Project"
          options={projects.map(({ id, label }) => ({ value: id, label }))}
          value={project.id}
          onChange={selectProject}
        />
      )}
    </header>
  );
}
