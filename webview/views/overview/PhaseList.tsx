import type { PhaseView, ProjectView } from '../../../extension/protocol';
import { useDashboard } from '../../store/store';
import { Section } from '../../ui/Section';
import { count } from '../shared/words';
import { foldClosed } from './fold';
import { FoldRow } from './FoldRow';
import { PhaseRow } from './PhaseRow';
import './PhaseList.css';

export function PhaseList({ project: { kind, phases, currentPhaseKey } }: { project: ProjectView }) {
  const revealedKey = useDashboard((state) => state.revealedPhaseKey);
  const checklist = kind !== 'planning' && phases.every(({ cards }) => cards.length === 0);

  const row = (phase: PhaseView) => (
    <PhaseRow
      // Revealing a phase starts it afresh, whatever the user had folded.
      key={`${phase.key} ${String(phase.key === revealedKey)}`}
      phase={phase}
      current={phase.key === currentPhaseKey}
      revealed={phase.key === revealedKey}
      openByDefault={checklist ? !phase.closed || kind === 'notes' : phase.key === currentPhaseKey}
    />
  );

  return (
    <Section title={checklist ? 'Sections' : 'Phases'}>
      <ul className="phases">
        {foldClosed(phases).flatMap((run) => {
          if (!run.folded) return run.phases.map(row);
          const revealed = run.phases.some(({ key }) => key === revealedKey);
          return (
            <FoldRow
              icon="check-all"
              key={`fold ${run.key} ${String(revealed && revealedKey)}`}
              label={count(run.phases.length, checklist ? 'closed section' : 'closed phase')}
              span={`${run.phases[0]?.title ?? ''} – ${run.phases.at(-1)?.title ?? ''}`}
              openAtFirst={revealed}
            >
              <ul>{run.phases.map(row)}</ul>
            </FoldRow>
          );
        })}
      </ul>
    </Section>
  );
}
