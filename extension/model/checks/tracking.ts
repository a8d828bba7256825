/** Do the roadmap and the state say what the disk shows? */
import type { Box } from '../documents';
import { isBacklog } from '../ids';
import { findPhase, livePhases, phaseProgress } from '../lookup';
import type { Phase, Project } from '../project';
import { isFinished } from '../readiness';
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
  const pending = phase.plans.filter((plan) => !isFinished(plan)).map(({ id }) => id);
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

  const counted = (key: string) => state.value.counts.find((count) => count.key === key);
  for (const noun of ['phases', 'plans']) {
    const [completed, total] = [counted(`completed_${noun}`), counted(`total_${noun}`)];
    if (completed && total && completed.value > total.value) {
      found.push(
        mismatch(completed.line, `It counts ${completed.value} completed ${noun} out of ${total.value}.`),
      );
    }
  }

  // The count may be of this milestone alone or of all, and summaries without a plan may be in it.
  const claimed = counted('completed_plans');
  const least = phases
    .filter(({ closed }) => !closed)
    .reduce((sum, phase) => sum + phaseProgress(phase).done, 0);
  const most = phases.reduce((sum, phase) => sum + (phase.folder?.summaries.length ?? 0), 0);
  const allOnDisk = project.archives.length === 0 && phases.every(({ status }) => status !== 'done');
  if (claimed && (claimed.value < least || (allOnDisk && claimed.value > most))) {
    found.push(
      mismatch(
        claimed.line,
        `It counts ${claimed.value} completed plans, but ${claimed.value < least ? least : most} have a summary.`,
      ),
    );
  }
  return found;
}
