import { useState } from 'react';
import type { Lane, LogEntry } from '../../../extension/model/runs';
import { Icon } from '../../ui/Icon';
import { Toggle } from '../../ui/Toggle';
import { StatusIcon } from '../shared/Status';
import { cost } from './cost';

const ICONS: Record<LogEntry['kind'], string> = {
  step: 'circle-small',
  check: 'beaker',
  diff: 'git-commit',
  note: 'info',
};

/** One agent's part in a run. It stands open while it works, and when it went wrong. */
export function LaneRow({ lane, label = lane.name }: { lane: Lane; label?: string }) {
  const [chosen, setChosen] = useState<boolean | null>(null);
  const open = chosen ?? (lane.state === 'running' || lane.state === 'failed');
  return (
    <li aria-label={label}>
      <div className="row">
        {lane.log.length ? (
          <Toggle open={open} onToggle={setChosen} label={`Steps of ${label}`} />
        ) : (
          <Icon name="blank" />
        )}
        <StatusIcon status={lane.state} />
        <span className="grow">
          {label} <span className="muted">{lane.note}</span>
        </span>
        <span className="muted small">{cost(lane)}</span>
      </div>
      {open && (
        <ol className="run-body">
          {lane.log.map((entry, index) => (
            <Entry key={index} entry={entry} />
          ))}
        </ol>
      )}
    </li>
  );
}

function Entry({ entry: { kind, text, detail } }: { entry: LogEntry }) {
  const [open, setOpen] = useState(false);
  return (
    <li>
      <div className="row small">
        {detail ? (
          <Toggle open={open} onToggle={setOpen} label={`Details of ${text}`} />
        ) : (
          <Icon name="blank" />
        )}
        <Icon name={ICONS[kind]} tone="muted" />
        <span className={kind === 'step' ? 'grow muted' : 'grow'}>{text}</span>
      </div>
      {open && (
        <pre className="run-output mono" tabIndex={0}>
          {detail?.split('\n').map((line, index) => (
            <span key={index} data-sign={kind === 'diff' ? /^[+-](?![+-]{2} )/.exec(line)?.[0] : undefined}>
              {`${line}\n`}
            </span>
          ))}
        </pre>
      )}
    </li>
  );
}
