import type { ReactNode } from 'react';
import type { CoverageView, Link } from '../../../extension/protocol';
import type { Measured } from '../../ui/useRowsInView';
import { ActionButton } from '../shared/ActionButton';
import { SourceLink } from '../shared/SourceLink';
import { Status } from '../shared/Status';

interface Props {
  row: CoverageView;
  /** What covers a requirement in this project. */
  noun: 'plan' | 'task';
  measured: Measured;
}

export function CoverageRow({ row, noun, measured }: Props) {
  const { state, phases, plans } = row;
  return (
    <tr {...measured}>
      <th scope="row">
        <span className="mono">
          <SourceLink place={row.place}>{row.id}</SourceLink>
        </span>
        <p className="two-lines" title={row.text}>
          {row.text}
        </p>
      </th>
      <td>
        <div className="coverage-state">
          <Status status={state === 'unplanned' ? 'uncovered' : state}>
            {state === 'unplanned' && noun === 'task' ? 'No task' : null}
          </Status>
          <ActionButton action={row.action} />
        </div>
      </td>
      <Cell column="Phases">{phases.length > 0 && <Links links={phases} />}</Cell>
      <Cell column={noun === 'plan' ? 'Plans' : 'Tasks'}>{plans.length > 0 && <Links links={plans} />}</Cell>
      {noun === 'plan' && <EvidenceCells row={row} />}
    </tr>
  );
}

function EvidenceCells({ row: { test, proof } }: { row: CoverageView }) {
  return (
    <>
      <Cell column="Test">
        {test && (
          <SourceLink place={test.place} title={test.label} quiet>
            <Status status={test.status} />
            <span className="coverage-command mono muted ellipsis">{test.label}</span>
          </SourceLink>
        )}
      </Cell>
      <Cell column="Proof">
        {proof && (
          <SourceLink place={proof.place} quiet>
            <Status status={proof.status} />
          </SourceLink>
        )}
      </Cell>
    </>
  );
}

/** Carries its column's name, which a narrow panel shows in place of the header. */
function Cell({ column, children }: { column: string; children: ReactNode }) {
  return (
    <td data-column={column}>
      {children || (
        <span className="muted" role="img" aria-label="None">
          –
        </span>
      )}
    </td>
  );
}

function Links({ links }: { links: Link[] }) {
  return (
    <span className="cluster">
      {links.map(({ label, place }, index) => (
        <SourceLink key={index} place={place}>
          {label}
        </SourceLink>
      ))}
    </span>
  );
}
