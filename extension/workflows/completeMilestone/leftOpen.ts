/** What stands in the way of closing a milestone, and what is merely still open. */
import { oneLine } from '../../agents/text';
import type { DeferredItem } from '../../formats/planning/state/lists';
import { blocks, listItem, plain, proseLines } from '../../formats/text/markdown';
import { taskStatusOf } from '../../formats/text/statusWords';
import { statusLabel } from '../../model/display/labels';
import type { Requirement } from '../../model/planning/documents';
import type { Phase, Project } from '../../model/planning/project';
import { milestoneRequirements } from '../../model/progress/audit';
import { requirementsOf } from '../../model/progress/coverage';
import type { OpenMilestone } from '../../model/progress/milestoneState';
import { isFinished } from '../../model/progress/readiness';
import type { RunContext } from '../../runs/context';
import { parkedItems } from '../shared/parkedItems';

/** Only the user can close it in spite of these. */
export function unfinishedWork(project: Project, { phases }: OpenMilestone): string[] {
  const unverified = phases
    .filter(({ status }) => status !== 'verified' && status !== 'deferred')
    .map((phase) => {
      const waiting = phase.plans.filter((plan) => !isFinished(plan)).map(({ id }) => id);
      if (waiting.length > 0) return `${phase.title}: ${waiting.join(', ')} did not run`;
      return `${phase.title} is not verified (${statusLabel(phase.status)})`;
    });
  const unmet = milestoneRequirements(project, phases).filter(
    (requirement) => !isDelivered(requirement, phases),
  );
  return [...unverified, ...unmet.map(({ id, text }) => `${id} is not ticked: ${text}`)];
}

/** One that has neither a box nor a row to tick goes by its phases. */
export function isDelivered({ id, box, row }: Requirement, phases: readonly Phase[]): boolean {
  if (box) return box.ticked;
  if (row) return taskStatusOf(row.status) === 'done';
  return phases.some((phase) => phase.status === 'verified' && requirementsOf(phase).includes(id));
}

/** These are carried over as deferred items. */
export async function openItems(
  context: RunContext,
  project: Project,
  { phases }: OpenMilestone,
): Promise<DeferredItem[]> {
  const parked = (await parkedItems(context, project)).filter(({ category }) => category !== 'deferred');
  const ofPhases = await Promise.all(phases.map((phase) => itemsOfPhase(context, phase)));
  return [
    ...project.debugSessions
      .filter(({ resolved }) => !resolved)
      .map(({ title, status }) => ({ category: 'debug', item: title, status })),
    ...project.quickTasks
      .filter(({ done }) => !done)
      .map(({ name }) => ({ category: 'quick_task', item: name, status: 'open' })),
    ...parked.map(({ category, item, status }) => ({ category, item, status })),
    ...ofPhases.flat(),
  ];
}

async function itemsOfPhase(
  { store }: RunContext,
  { id, folder, findings, status }: Phase,
): Promise<DeferredItem[]> {
  if (!folder) return [];
  const of = (category: string, state: string) => (text: string) => ({
    category,
    item: oneLine(`Phase ${id}: ${text}`, 200),
    status: state,
  });
  const untested = folder.uats
    .flatMap(({ value }) => value.tests)
    .filter(({ result }) => result !== 'pass' && result !== 'skipped');
  const report = status === 'verified' ? undefined : folder.verification?.value;
  const deferredFile = folder.names.find((name) => /^deferred-items\.md$/i.test(name));
  const contextText = folder.context ? await store.text(folder.context.path) : null;
  const questions =
    blocks(proseLines(contextText ?? '')).find(({ text }) => /^open questions/i.test(text))?.lines ?? [];
  const asked = questions
    .flatMap((line) => listItem(line)?.text ?? [])
    .filter((text) => !/^\W*none\b/i.test(text));
  return [
    ...untested.map(({ name, result }) => of('uat_gap', result)(name)),
    ...(report?.gaps ?? []).map(({ truth }) => truth).map(of('verification_gap', 'gaps_found')),
    ...(report?.humanChecks ?? []).map(({ test }) => test).map(of('verification_gap', 'human_needed')),
    ...findings
      .filter((one) => one.status === 'open' && one.severity !== 'info')
      .map((one) => of('finding', one.severity)(`${one.id} ${one.title}`)),
    ...asked.map(plain).map(of('context_question', 'open')),
    ...(deferredFile ? [of('deferred_item', 'open')(`see its ${deferredFile}`)] : []),
  ];
}
