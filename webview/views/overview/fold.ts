import type { PhaseView } from '../../../extension/protocol';

export interface PhaseRun {
  /** The key of its first phase. */
  key: string;
  phases: PhaseView[];
  folded: boolean;
}

/** A shorter run takes hardly more room than the line that would stand for it. */
const MIN_FOLDED = 4;

/** Splits the roadmap into runs of open and of closed phases, and folds the long closed ones. */
export function foldClosed(phases: readonly PhaseView[]): PhaseRun[] {
  const runs: PhaseRun[] = [];
  for (const phase of phases) {
    const run = runs.at(-1);
    if (run?.phases[0]?.closed === phase.closed) {
      run.phases.push(phase);
      run.folded = phase.closed && run.phases.length >= MIN_FOLDED;
    } else {
      runs.push({ key: phase.key, phases: [phase], folded: false });
    }
  }
  return runs;
}
