import type { CoverageView, ProjectView } from '../../../extension/protocol';
import { EmptyState } from '../../ui/EmptyState';
import { SourceLink } from '../shared/SourceLink';
import { Status } from '../shared/Status';
import { count, fileName } from '../shared/words';
import { Compliance } from './Compliance';
import { CoverageRow } from './CoverageRow';
import { countGaps } from './gaps';
import './Coverage.css';

const COLUMNS = ['Requirement', 'State', 'Phases', 'Plans', 'Test', 'Proof'];

/** Which requirement has no plan, no test or no proof? */
export function Coverage({ project: { coverage, place, phases } }: { project: ProjectView }) {
  if (coverage.length === 0) {
    return (
      <EmptyState
        icon="tasklist"
        title="No requirements to trace"
        advice="List them in REQUIREMENTS.md, each with an id such as AUTH-01, and name the ids under their phases in the roadmap."
      >
        <SourceLink place={place}>Open {fileName(place.path)}</SourceLink>
      </EmptyState>
    );
  }
  return (
    <div className="page">
      <Summary rows={coverage} />
      <table className="coverage" aria-label="Requirements">
        <thead>
          <tr>
            {COLUMNS.map((column) => (
              <th key={column} scope="col" className="eyebrow">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {coverage.map((row) => (
            <CoverageRow key={row.id} row={row} />
          ))}
        </tbody>
      </table>
      <Compliance phases={phases} />
    </div>
  );
}

function Summary({ rows }: { rows: CoverageView[] }) {
  const { plan, test, proof } = countGaps(rows);
  return (
    <p className="cluster summary">
      <strong>{count(rows.length, 'requirement')}</strong>
      {plan > 0 && <Status status="uncovered">{plan} without a plan</Status>}
      {test > 0 && <Status status="pending">{test} without a passing test</Status>}
      {proof > 0 && <Status status="unknown">{proof} without proof</Status>}
      {plan + test + proof === 0 && <Status status="verified">No gaps</Status>}
    </p>
  );
}
