/** Do the roadmap and the state say what the disk shows? */
import type { Box, State } from '../planning/documents';
import { isBacklog } from '../planning/ids';
import { findPhase, livePhases, phaseProgress } from '../planning/lookup';
import type { Phase, Project } from '../planning/project';
import { isFinished } from '../progress/readiness';
import { type Diagnostic, diagnostic } from './diagnostic';

/** Ticks without plans, listed plans without files and stray summaries are too common to mention. */
export function checkBoxes(phase: Phase): Diagnostic[] {
  const mismatch = (box: Box, message: string) => {
    const fix = {
      ...box,
      title: box.ticked ? 'Untick the box' : 'Tick the box',
      text: box.ticked ? ' ' : 'x',
    };
    return diagnostic('warning', 'status-mismatch', { path: phase.path, line: box.line }, message, fix);
  };
  const plans = (phase.roadmap?.plans ?? []).flatMap(({ id, box }) => {
    const status = phase.plans.find((plan) => plan.id === id)?.status;
    if (status === 'executed' && !box.ticked)
      return mismatch(box, `Plan ${id} has a summary, but is not ticked.`);
    return status === 'planned' && box.ticked
      ? mismatch(box, `Plan ${id} is ticked, but has no summary.`)
      : [];
  });
  const box = phase.roadmap?.box;
  const pending =
    phase.status === 'done' ? [] : phase.plans.filter((plan) => !isFinished(plan)).map(({ id }) => id);
  if (box?.ticked && pending.length)
    return [mismatch(box, `Phase ${phase.id} is ticked, but ${pending.join(', ')} did not run.`), ...plans];
  if (box?.ticked && phase.status === 'gaps-found')
    return [mismatch(box, `Phase ${phase.id} is ticked, but its verification found gaps.`), ...plans];
  if (box?.ticked === false && phase.status === 'verified')
    return [mismatch(box, `Phase ${phase.id} is verified, but is not ticked.`), ...plans];
  return plans;
}

export function checkState(project: Project): Diagnostic[] {
  const { state } = project;
  const phases = livePhases(project);
  if (!state || phases.every(({ shipped }) => shipped)) return [];
  const mismatch = (line: number, message: string) =>
    diagnostic('warning', 'status-mismatch', { path: state.path, line }, message);
  const found: Diagnostic[] = [];

  const [first, second] = state.value.phases;
  if (first && second && first.id !== second.id) {
    found.push(
      mismatch(second.line, `The current phase is ${second.id} here, but ${first.id} in the front matter.`),
    );
  } else if (
    first &&
    !findPhase(project, first.id) &&
    project.archives.length === 0 &&
    !isBacklog(first.id)
  ) {
    found.push(mismatch(first.line, `The current phase is ${first.id}, but the roadmap has no such phase.`));
  }

  return [...found, ...checkCounts(project, state.value).map(({ line, message }) => mismatch(line, message))];
}

/** A count may be of one milestone or of all, so only what no such reading explains is told. */
function checkCounts(project: Project, state: State): { line: number; message: string }[] {
  const counted = (key: string) => state.counts.find((count) => count.key === key);
  const claimed = counted('completed_plans');
  const phases = livePhases(project);
  const current = findPhase(project, state.phases[0]?.id ?? '');
  const least = current && !current.closed ? phaseProgress(current).done : 0;
  if (claimed && claimed.value < least) {
    const message = `It counts ${claimed.value} completed plans, but ${least} of the current phase have a summary.`;
    return [{ line: claimed.line, message }];
  }

  const hasHistory =
    project.milestones.some(({ shipped }) => shipped) || phases.some(({ shipped }) => shipped);
  if (hasHistory) return [];
  const found = ['phases', 'plans'].flatMap((noun) => {
    const [completed, total] = [counted(`completed_${noun}`), counted(`total_${noun}`)];
    if (!completed || !total || completed.value <= total.value) return [];
    return {
      line: completed.line,
      message: `It counts ${completed.value} completed ${noun} out of ${total.value}.`,
    };
  });
  const most = phases.reduce((sum, phase) => sum + (phase.folder?.summaries.length ?? 0), 0);
  if (claimed && claimed.value > most && phases.every(({ status }) => status !== 'done'))
    found.push({
      line: claimed.line,
      message: `It counts ${claimed.value} completed plans, but ${most} have a summary.`,
    });
  return found;
}
