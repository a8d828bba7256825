import { useState } from 'react';
import type { Lane } from '../../../extension/model/journal/runs';
import type { RunView } from '../../../extension/protocol';
import { seeChanges, useNeedOf } from '../../store/store';
import { Button } from '../../ui/Button';
import { Icon } from '../../ui/Icon';
import { Toggle } from '../../ui/Toggle';
import { HeldChoices } from '../needs/Held';
import { LastLines } from '../shared/LastLines';
import { Proof } from '../shared/Proof';
import { StatusIcon } from '../shared/Status';
import { Bar } from './Bar';
import { cost } from './cost';
import { LaneLog } from './LaneLog';
import { type Segment, timeSpent } from './timeline';

interface Props {
  run: RunView;
  lane: Lane;
  /** Its part of the run's timeline, as of `now`. Without it, the row is shown by itself, under `label`. */
  timing?: { segments: Segment[]; now: number };
  label?: string;
}

/** One agent's part in a run. It stands open while it works. Closed, it still shows what went wrong. */
export function LaneRow({ run, lane, timing, label }: Props) {
  const { name, title, state, note, log, spans } = lane;
  const [chosen, setChosen] = useState<boolean | null>(null);
  const open = chosen ?? state === 'running';
  const lastCheck = log.findLast(({ kind }) => kind === 'check');
  const failure = state !== 'done' && lastCheck?.failed ? lastCheck.detail : undefined;
  const need = useNeedOf(name);
  const held = timing && need?.kind === 'held' && need.runId === run.id ? need : null;
  const proved = run.proved.filter((task) => task.key.startsWith(`${name}/`) || task.name === name);
  const spent = timing ? timeSpent(spans, timing.now) : '';
  return (
    <li className="lane" aria-label={label ?? name}>
      <div className="row lane-head">
        {log.length ? (
          <Toggle open={open} onToggle={setChosen} label={`Steps of ${label ?? name}`} />
        ) : (
          <Icon name="blank" />
        )}
        <StatusIcon status={state} />
        <span className="lane-title two-lines" title={title}>
          {label ??
            (title ? (
              <>
                <span className="id">{name}</span>
                {title}
              </>
            ) : (
              name
            ))}
        </span>
        <span className="muted small">{[spent, cost(lane)].filter(Boolean).join(' · ')}</span>
        {log.some(({ kind, detail }) => kind === 'diff' && detail) && (
          <Button onClick={() => seeChanges({ runId: run.id, lane: name })}>Changes</Button>
        )}
      </div>
      <div className="lane-body">
        {timing && spans.length > 0 && <Bar segments={timing.segments} label={spent} />}
        {note && <p className="muted">{held ? (held.question ?? held.why) : note}</p>}
        {failure && !open && <LastLines text={failure} />}
        {timing &&
          proved.map((task) => (
            <p key={task.key} className="lane-proof small">
              {task.name !== name && <span>{task.name}</span>}
              <Proof proof={task} onChanges={() => seeChanges({ runId: run.id, key: task.key })} />
            </p>
          ))}
        {held && <HeldChoices held={held} />}
        {open && <LaneLog log={log} />}
      </div>
    </li>
  );
}
