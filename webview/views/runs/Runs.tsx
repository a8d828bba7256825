import { useState } from 'react';
import type { ProjectView, RunView } from '../../../extension/protocol';
import { cancelRun, seeChanges, useDashboard } from '../../store/store';
import { Button } from '../../ui/Button';
import { EmptyState } from '../../ui/EmptyState';
import { Toggle } from '../../ui/Toggle';
import { ActionButton } from '../shared/ActionButton';
import { Status } from '../shared/Status';
import { moment } from '../shared/words';
import { Legend } from './Bar';
import { cost } from './cost';
import { LaneRow } from './LaneRow';
import { timeline } from './timeline';
import { useNow } from './useNow';
import './Runs.css';

/** What is the agent doing, what did it change, and what has it cost? */
export function Runs({ project }: { project: ProjectView }) {
  const runs = useDashboard((state) => state.runs);
  if (runs.length === 0) {
    return (
      <EmptyState
        icon="play-circle"
        title="No runs yet"
        advice="Execute a phase or run a task. Each step, change and check will appear here."
      >
        <ActionButton action={project.next.action} primary />
      </EmptyState>
    );
  }
  return (
    <div className="page">
      {runs.map((run, index) => (
        <RunCard key={run.id} run={run} latest={index === 0} />
      ))}
    </div>
  );
}

function RunCard({ run, latest }: { run: RunView; latest: boolean }) {
  const [chosen, setChosen] = useState<boolean | null>(null);
  const open = chosen ?? (latest || run.state === 'running' || run.held.length > 0);
  const now = useNow(run.state === 'running');
  const bars = timeline(run.lanes, now);
  const title = [`/${run.workflow}`, ...run.args].join(' ');
  return (
    <section className="run" aria-label={title}>
      <div className="cluster">
        <h2 className="run-title">
          <Toggle open={open} onToggle={setChosen}>
            <strong className="ellipsis">{title}</strong>
          </Toggle>
        </h2>
        <Status status={run.state} />
        <span className="grow muted small">
          {[moment(run.startedAt), cost(run)].filter(Boolean).join(' · ')}
        </span>
        {run.hasChanges && <Button onClick={() => seeChanges({ runId: run.id })}>All Changes</Button>}
        {run.cancellable && <Button onClick={() => cancelRun(run.id)}>Cancel</Button>}
        {run.actions.map((action) => (
          <ActionButton key={action.label} action={action} />
        ))}
      </div>
      {run.message && <p className="run-body muted">{run.message}</p>}
      {open && run.lanes.some(({ spans }) => spans.length > 0) && (
        <div className="run-body">
          <Legend />
        </div>
      )}
      {open && (
        <ul className="run-body">
          {run.lanes.map((lane) => (
            <LaneRow
              key={lane.name}
              run={run}
              lane={lane}
              timing={{ segments: bars.get(lane.name) ?? [], now }}
            />
          ))}
        </ul>
      )}
    </section>
  );
}
