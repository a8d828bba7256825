import type { ProjectView } from '../../../extension/protocol';
import { Attention } from './Attention';
import { Elsewhere } from './Elsewhere';
import { NextStep } from './NextStep';
import { PhaseList } from './PhaseList';
import './Overview.css';

/** Where are we, what is wrong, and what is the one next step? */
export function Overview({ project }: { project: ProjectView }) {
  return (
    <div className="page overview">
      <NextStep next={project.next} />
      <Attention project={project} />
      {project.phases.length > 0 && <PhaseList project={project} />}
      <Elsewhere project={project} />
    </div>
  );
}
