import type { ProjectView } from '../../../extension/protocol';
import { dispatch, useDashboard } from '../../store/store';
import { EmptyState } from '../../ui/EmptyState';
import { Icon } from '../../ui/Icon';
import { Select } from '../../ui/Select';
import { ActionButton } from '../shared/ActionButton';
import { SourceLink } from '../shared/SourceLink';
import { Status } from '../shared/Status';
import { count, fileName, workNoun } from '../shared/words';
import { Board } from './Board';
import { criticalPath } from './criticalPath';
import { shownPhase } from './shownPhase';
import './Waves.css';

/** What can run now, what waits on what, and where do plans collide? */
export function Waves({ project }: { project: ProjectView }) {
  const chosenKey = useDashboard((state) => state.selection.phaseKey);
  const { phases } = project;
  const phase = shownPhase(project, chosenKey);
  if (!phase) {
    return (
      <EmptyState
        icon="type-hierarchy"
        title="No phases to draw"
        advice={
          project.milestones.some(({ shipped }) => shipped)
            ? 'The plans of this milestone were not kept.'
            : project.next.why
        }
      >
        <SourceLink place={project.place}>Open {fileName(project.place.path)}</SourceLink>
      </EmptyState>
    );
  }

  const noun = workNoun(project.kind);
  const ready = phase.cards.filter((card) => card.ready).length;
  const critical = criticalPath(phase.cards);
  return (
    <div className="waves">
      <div className="cluster waves-toolbar">
        <Select
          label="Phase"
          options={phases.map(({ key, title }) => ({ value: key, label: title }))}
          value={phase.key}
          onChange={(phaseKey) => dispatch({ type: 'selectPhase', phaseKey })}
        />
        <SourceLink place={phase.place} quiet>
          <Status status={phase.status} />
        </SourceLink>
        {ready > 0 && <Status status="ready">{count(ready, noun)} ready now</Status>}
        {critical.length > 0 && (
          <span className="status">
            <Icon name="flame" tone="warning" />
            Critical path: {critical.join(' → ')}
          </span>
        )}
        {phase.conflicts.length > 0 && (
          <Status status="warning">{count(phase.conflicts.length, 'shared file')}</Status>
        )}
        {phase.cards.length > 0 && <ActionButton action={phase.runAll ?? null} />}
        {phase.cards.length > 0 && <ActionButton action={phase.action} primary />}
      </div>
      {phase.cards.length > 0 ? (
        <Board key={phase.key} phase={phase} project={project} critical={critical} />
      ) : (
        <EmptyState
          icon="type-hierarchy"
          title={`This phase has no ${noun}s`}
          advice={
            phase.closed
              ? 'It is closed. Choose another phase above.'
              : `Write its ${noun}s, and they will appear here in the order in which they can run.`
          }
        >
          <ActionButton action={phase.action} primary />
        </EmptyState>
      )}
    </div>
  );
}
