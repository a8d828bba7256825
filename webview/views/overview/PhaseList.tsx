import { type ReactNode, useState } from 'react';
import type { PhaseView, ProjectView } from '../../../extension/protocol';
import { useDashboard } from '../../store/store';
import { Icon } from '../../ui/Icon';
import { Section } from '../../ui/Section';
import { Toggle } from '../../ui/Toggle';
import { count } from '../shared/words';
import { foldClosed } from './fold';
import { PhaseRow } from './PhaseRow';
import './PhaseList.css';

export function PhaseList({ project: { kind, phases, currentPhaseKey } }: { project: ProjectView }) {
  const revealedKey = useDashboard((state) => state.revealedPhaseKey);
  const checklist = kind === 'checklist';

  const row = (phase: PhaseView) => (
    <PhaseRow
      // Revealing a phase starts it afresh, whatever the user had folded.
      key={`${phase.key} ${String(phase.key === revealedKey)}`}
      phase={phase}
      current={phase.key === currentPhaseKey}
      revealed={phase.key === revealedKey}
      // A checklist has no other tab to show its tasks in.
      openByDefault={checklist ? !phase.closed : phase.key === currentPhaseKey}
    />
  );

  return (
    <Section title={checklist ? 'Sections' : 'Phases'}>
      <ul className="phases">
        {foldClosed(phases).flatMap((run) => {
          if (!run.folded) return run.phases.map(row);
          const revealed = run.phases.some(({ key }) => key === revealedKey);
          return (
            <Fold
              key={`fold ${run.key} ${String(revealed && revealedKey)}`}
              label={count(run.phases.length, checklist ? 'closed section' : 'closed phase')}
              span={`${run.phases[0]?.title ?? ''} – ${run.phases.at(-1)?.title ?? ''}`}
              openAtFirst={revealed}
            >
              {run.phases.map(row)}
            </Fold>
          );
        })}
      </ul>
    </Section>
  );
}

function Fold(props: { label: string; span: string; openAtFirst: boolean; children: ReactNode }) {
  const [open, setOpen] = useState(props.openAtFirst);
  return (
    <li>
      <div className="row phase">
        <Toggle open={open} onToggle={setOpen}>
          <Icon name="check-all" tone="muted" />
          {props.label}
        </Toggle>
        <span className="grow ellipsis muted">{props.span}</span>
      </div>
      {open && <ul className="phase-content">{props.children}</ul>}
    </li>
  );
}
