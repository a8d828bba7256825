import { useState } from 'react';
import type { ProjectView } from '../../../extension/protocol';
import { Badge } from '../../ui/Badge';
import { EmptyState } from '../../ui/EmptyState';
import { Toggle } from '../../ui/Toggle';
import { ActionButton } from '../shared/ActionButton';
import { LOOKS } from '../shared/looks';
import { allPhases } from '../shared/phases';
import { Status } from '../shared/Status';
import { count } from '../shared/words';
import { FindingRow } from './FindingRow';
import { type FindingGroup, groupFindings, headline } from './groups';
import './Findings.css';

/** What is still open, how bad, and where in the code? */
export function Findings({ project }: { project: ProjectView }) {
  const phases = allPhases(project);
  const groups = groupFindings(phases);
  if (groups.length === 0) {
    const latest = phases.findLast(({ review }) => review);
    return (
      <EmptyState
        icon="search"
        title="No findings"
        advice="Review the code of an executed phase. What its REVIEW.md lists will appear here."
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
      {groups.map((group) => (
        <Group key={group.name} group={group} />
      ))}
    </div>
  );
}

function Group({ group: { name, settled, findings } }: { group: FindingGroup }) {
  const [open, setOpen] = useState(!settled);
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
        <ul>
          {findings.map((finding, index) => (
            <FindingRow key={index} finding={finding} />
          ))}
        </ul>
      )}
    </section>
  );
}
