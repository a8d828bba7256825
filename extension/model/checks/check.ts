import type { ParsedFile, Phase, Project } from '../planning/project';
import { isFinished } from '../progress/readiness';
import { checkCommands } from './commands';
import type { Diagnostic } from './diagnostic';
import { checkDomains } from './domains';
import { checkPlanGraph } from './graph';
import { checkPlanShape } from './planShape';
import { checkScope } from './scope';
import { checkTaskOrder } from './taskOrder';
import { checkBoxes, checkState } from './tracking';

/** All that is wrong with a project, or with one of its phases. */
export function check(project: Project, phase?: Phase): Diagnostic[] {
  return phase ? checkPhase(phase, project) : [...checkSteps(project)].flat();
}

/** The same a phase at a time, for callers that must not block for long. */
export function* checkSteps(project: Project): Generator<Diagnostic[]> {
  yield [...project.files.flatMap(fileProblems), ...checkState(project)];
  for (const phase of project.phases) yield checkPhase(phase, project);
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** The more finished the work, the less is said about it. */
function checkPhase(phase: Phase, project: Project): Diagnostic[] {
  if (phase.archived) return [];
  if (phase.section) return phase.section.order ? checkTaskOrder(phase) : checkDomains(phase);
  const files = phaseFiles(phase);
  const sound = [
    ...files.flatMap(fileProblems).flatMap((found) => onFinishedWork(found, phase)),
    ...checkPlanGraph(phase, project),
  ];
  if (phase.shipped) return sound;
  if (phase.closed) return [...sound, ...checkBoxes(phase)];
  const unread = new Set(
    sound
      .filter(({ code }) => code === 'limit-exceeded' || code === 'file-unreadable')
      .map(({ path }) => path),
  );
  const pending = phase.plans.filter((plan) => !isFinished(plan) && !unread.has(plan.path));
  const advice = pending.flatMap((plan) => [...checkPlanShape(plan), ...checkCommands(plan, project)]);
  return [...sound, ...checkBoxes(phase), ...advice, ...checkScope(phase, project)];
}

function phaseFiles({ folder, closed }: Phase): ParsedFile<unknown>[] {
  if (!folder) return [];
  const { plans, summaries, verification, validation, uats, review, fixReport, context } = folder;
  return [
    ...plans,
    ...summaries,
    verification,
    validation,
    ...uats,
    review,
    fixReport,
    closed ? null : context,
  ].filter((file) => file !== null);
}

function fileProblems(file: ParsedFile<unknown>): Diagnostic[] {
  return file.problems().map((problem) => ({ ...problem, path: file.path }));
}

/** Bad YAML stops a plan that has yet to run. In a summary or a closed phase, nobody will mend it. */
function onFinishedWork(found: Diagnostic, phase: Phase): Diagnostic[] {
  if (found.code !== 'frontmatter-invalid') return [found];
  const isSummary = phase.folder?.summaries.some(({ path }) => path === found.path);
  if (phase.closed || isSummary) return [];
  const isPending = phase.plans.some((plan) => plan.path === found.path && !isFinished(plan));
  return [isPending ? found : { ...found, severity: 'warning' }];
}
