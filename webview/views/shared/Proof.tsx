import type { TaskProof } from '../../../extension/model/journal/runs';
import type { TaskView } from '../../../extension/protocol';
import { seeChanges, useDashboard } from '../../store/store';
import { Icon, type Tone } from '../../ui/Icon';
import './Proof.css';

const LOOKS: Record<TaskProof['result'], [icon: string, tone: Tone, lead: string]> = {
  passed: ['beaker', 'good', 'Passed:'],
  unproven: ['question', 'warning', 'Unproven:'],
  accepted: ['person', 'warning', 'Accepted by you over this:'],
};

/** How a task was shown to be done. `onChanges` opens what it changed. */
export function Proof({
  proof: { result, detail },
  onChanges,
}: {
  proof: TaskProof;
  onChanges?: () => void;
}) {
  const [icon, tone, lead] = LOOKS[result];
  return (
    <span className="proof small muted">
      <Icon name={icon} tone={tone} />
      <span className="grow">
        {lead} <span className={result === 'passed' ? 'mono' : undefined}>{detail}</span>{' '}
        {onChanges && (
          <button className="proof-link" onClick={onChanges}>
            See changes
          </button>
        )}
      </span>
    </span>
  );
}

/** From its plan's summary, or else from the run that did it. Nothing where it was done some other way. */
export function TaskProofLine({ task: { name, place, status, proof } }: { task: TaskView }) {
  const runs = useDashboard((state) => state.runs);
  const isThisTask = (one: { path: string; name: string }) => one.path === place.path && one.name === name;
  const run = runs.find(({ state, proved }) => state !== 'undone' && proved.some(isThisTask));
  const proved = run?.proved.find(isThisTask);
  const shown = proof ?? proved;
  if (status !== 'done' || !shown) return null;
  return <Proof proof={shown} onChanges={run && (() => seeChanges({ runId: run.id, key: proved?.key }))} />;
}
