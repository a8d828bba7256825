import { useMemo, useState } from 'react';
import type { CoverageView, ProjectView } from '../../../extension/protocol';
import { EmptyState } from '../../ui/EmptyState';
import { useRowsInView } from '../../ui/useRowsInView';
import { ListTools } from '../shared/ListTools';
import { narrow, type Narrowing } from '../shared/narrowing';
import { SourceLink } from '../shared/SourceLink';
import { Status } from '../shared/Status';
import { count, fileName, workNoun } from '../shared/words';
import { Compliance } from './Compliance';
import { CoverageRow } from './CoverageRow';
import { countGaps } from './gaps';
import { LIST_OPTIONS, TASK_LIST_OPTIONS } from './listOptions';
import './Coverage.css';

const COLUMNS = {
  plan: ['Requirement', 'State', 'Phases', 'Plans', 'Test', 'Proof'],
  // A task list records no tests and no verification.
  task: ['Requirement', 'State', 'Phases', 'Tasks'],
};

/** Which requirement has no plan, no test or no proof? */
export function Coverage({ project: { kind, coverage, place, phases } }: { project: ProjectView }) {
  const noun = workNoun(kind);
  const options = noun === 'plan' ? LIST_OPTIONS : TASK_LIST_OPTIONS;
  const [narrowing, setNarrowing] = useState<Narrowing>({ search: '' });
  const shown = useMemo(() => narrow(coverage, options, narrowing), [coverage, options, narrowing]);
  const { setList, rows, above, below } = useRowsInView(shown, 68);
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
      <Summary rows={coverage} noun={noun} />
      <ListTools
        options={options}
        value={narrowing}
        onChange={setNarrowing}
        shown={shown.length}
        total={coverage.length}
      />
      <table className="coverage" aria-label="Requirements">
        <thead>
          <tr>
            {COLUMNS[noun].map((column) => (
              <th key={column} scope="col" className="eyebrow">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody ref={setList}>
          {above > 0 && <tr aria-hidden style={{ height: above }} />}
          {rows.map(({ row, index, measured }) => (
            <CoverageRow key={index} row={row} noun={noun} measured={measured} />
          ))}
          {below > 0 && <tr aria-hidden style={{ height: below }} />}
        </tbody>
      </table>
      <Compliance phases={phases} />
    </div>
  );
}

function Summary({ rows, noun }: { rows: CoverageView[]; noun: 'plan' | 'task' }) {
  const gaps = countGaps(rows);
  const { plan, test, proof } = noun === 'plan' ? gaps : { ...gaps, test: 0, proof: 0 };
  return (
    <p className="cluster summary">
      <strong>{count(rows.length, 'requirement')}</strong>
      {plan > 0 && (
        <Status status="uncovered">
          {plan} without a {noun}
        </Status>
      )}
      {test > 0 && <Status status="pending">{test} without a passing test</Status>}
      {proof > 0 && <Status status="unknown">{proof} without proof</Status>}
      {plan + test + proof === 0 && <Status status="verified">No gaps</Status>}
    </p>
  );
}
