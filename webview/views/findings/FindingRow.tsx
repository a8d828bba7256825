import type { Measured } from '../../ui/useRowsInView';
import { ActionButton } from '../shared/ActionButton';
import { SourceLink } from '../shared/SourceLink';
import { StatusIcon } from '../shared/Status';
import type { PhaseFinding } from './groups';

export function FindingRow({ finding, measured }: { finding: PhaseFinding; measured: Measured }) {
  const { id, title, severity, locations, phase } = finding;
  return (
    <li className="row finding" {...measured}>
      <StatusIcon status={severity} />
      <div className="grow">
        <SourceLink place={finding} quiet>
          <span className="id">{id}</span> {title}
        </SourceLink>
        <p className="cluster mono">
          {locations.map(({ file, line }, index) => (
            <SourceLink key={index} place={{ path: file, line: line ?? 1 }}>
              {line === null ? file : `${file}:${line}`}
            </SourceLink>
          ))}
        </p>
      </div>
      <span className="finding-phase muted small ellipsis">
        <SourceLink place={phase.place} title={phase.title} quiet>
          {phase.title}
        </SourceLink>
      </span>
      {finding.actions.map((action) => (
        <ActionButton key={action.label} action={action} />
      ))}
    </li>
  );
}
