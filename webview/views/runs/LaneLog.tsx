import { useState } from 'react';
import type { LogEntry } from '../../../extension/model/journal/runs';
import { Icon } from '../../ui/Icon';
import { Toggle } from '../../ui/Toggle';
import { LastLines } from '../shared/LastLines';

const ICONS: Record<LogEntry['kind'], string> = {
  step: 'circle-small',
  check: 'beaker',
  diff: 'git-commit',
  note: 'info',
  try: 'debug-restart',
};

/** A lane's steps, with each try in a group of its own. */
export function LaneLog({ log }: { log: LogEntry[] }) {
  const groups: { title?: string; entries: LogEntry[] }[] = [];
  for (const entry of log) {
    if (entry.kind === 'try') groups.push({ title: entry.text, entries: [] });
    else if (groups.length) groups.at(-1)?.entries.push(entry);
    else groups.push({ entries: [entry] });
  }
  return groups.map(({ title, entries }, index) => (
    <div key={index} className="try" role="group" aria-label={title ?? 'Before the first try'}>
      {title && <p className="try-title small">{title}</p>}
      <ol>
        {entries.map((entry, at) => (
          <Entry key={at} entry={entry} />
        ))}
      </ol>
    </div>
  ));
}

function Entry({ entry: { kind, text, detail, failed } }: { entry: LogEntry }) {
  const [open, setOpen] = useState(false);
  return (
    <li>
      <div className="row small">
        {detail ? (
          <Toggle open={open} onToggle={setOpen} label={`Details of ${text}`} />
        ) : (
          <Icon name="blank" />
        )}
        <Icon name={failed ? 'error' : ICONS[kind]} tone={failed ? 'bad' : 'muted'} />
        <span className={kind === 'step' ? 'grow muted' : 'grow'}>{text}</span>
      </div>
      {failed && detail && !open && <LastLines text={detail} />}
      {open && (
        <pre className="output run-output mono" tabIndex={0}>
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
