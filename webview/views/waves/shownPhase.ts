import type { PhaseView, ProjectView } from '../../../extension/protocol';

/** The user's choice, or else the current phase, or else the latest that has something to draw. */
export function shownPhase(
  { phases, currentPhaseKey }: ProjectView,
  chosenKey: string | null,
): PhaseView | undefined {
  return (
    phases.find(({ key }) => key === chosenKey) ??
    phases.find(({ key }) => key === currentPhaseKey) ??
    phases.findLast(({ cards }) => cards.length > 0) ??
    phases[0]
  );
}
