import { useMemo, useState } from 'react';
import type { ProjectView } from '../../../extension/protocol';
import { Badge } from '../../ui/Badge';
import { EmptyState } from '../../ui/EmptyState';
import { Toggle } from '../../ui/Toggle';
import { useRowsInView } from '../../ui/useRowsInView';
import { ActionButton } from '../shared/ActionButton';
import { ListTools } from '../shared/ListTools';
import { LOOKS } from '../shared/looks';
import { narrow, type Narrowing } from '../shared/narrowing';
import { Status } from '../shared/Status';
import { count } from '../shared/words';
import { FindingRow } from './FindingRow';
import { type FindingGroup, groupFindings, headline } from './groups';
import { LIST_OPTIONS } from './listOptions';
import './Findings.css';

/** What is still open, how bad, and where in the code? */
export function Findings({ project }: { project: ProjectView }) {
  const { phases } = project;
  const groups = useMemo(() => groupFindings(phases), [phases]);
  const [narrowing, setNarrowing] = useState<Narrowing>({ search: '' });
  const shown = groups
    .map((group) => ({ ...group, findings: narrow(group.findings, LIST_OPTIONS, narrowing) }))
    .filter(({ findings }) => findings.length > 0);
  const total = (some: FindingGroup[]) => some.flatMap(({ findings }) => findings).length;
  if (groups.length === 0) {
    const latest = phases.findLast(({ review }) => review);
    return (
      <EmptyState
        icon="search"
        title="No findings"
        advice={
          latest || project.currentPhaseKey
            ? 'Review the code of an executed phase. What its REVIEW.md lists will appear here.'
            : 'No review of these phases lists any.'
        }
      >
        <ActionButton
          action={latest?.review ? { ...latest.review, label: `Review ${latest.title}` } : null}
          primary
        />
      </EmptyState>
    );
  }
  return (
    <div className="page">
      <p className="cluster summary">
        <strong>{headline(groups)}</strong>
        {groups.map(({ name, findings }) => (
          <Status key={name} status={name}>
            {name === 'warning' ? count(findings.length, name) : `${findings.length} ${name}`}
          </Status>
        ))}
      </p>
      <ListTools
        options={LIST_OPTIONS}
        value={narrowing}
        onChange={setNarrowing}
        shown={total(shown)}
        total={total(groups)}
      />
      {shown.map((group) => (
        <Group key={group.name} group={group} searching={narrowing.search !== ''} />
      ))}
    </div>
  );
}

function Group({
  group: { name, settled, findings },
  searching,
}: {
  group: FindingGroup;
  searching: boolean;
}) {
  const [chosen, setOpen] = useState<boolean | null>(null);
  const open = chosen ?? (searching || !settled);
  const { setList, rows, above, below } = useRowsInView(findings, 48);
  const { label } = LOOKS[name];
  return (
    <section className="finding-group" aria-label={label}>
      <h2 className="section-title">
        <Toggle open={open} onToggle={setOpen}>
          <span className="eyebrow">{label}</span>
          <Badge count={findings.length} />
        </Toggle>
      </h2>
      {open && (
        <ul ref={setList} style={{ paddingTop: above, paddingBottom: below }}>
          {rows.map(({ row, index, measured }) => (
            <FindingRow key={index} finding={row} measured={measured} />
          ))}
        </ul>
      )}
    </section>
  );
}
