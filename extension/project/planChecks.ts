/** A plan's checks as they apply to this checkout, which need not be the one that its author had. */
import { existsSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { commandsInAction } from '../formats/checks/actionCommands';
import { amongPlanned, type Checkout, findCheckout } from '../formats/checks/checkout';
import { verificationText } from '../formats/checks/elements';
import { checkText, readCheck, readVerification } from '../formats/checks/readCheck';
import { relocatePath } from '../formats/checks/relocate';
import { plannedFiles } from '../model/progress/conflicts';
import type { Check, PlanTask } from '../model/planning/documents';
import type { TaskEntry } from '../model/planning/lookup';
import type { Phase, Plan, Project } from '../model/planning/project';

export function taskCheck(project: Project, entry: TaskEntry): Check {
  const text = checkText(entry);
  return readCheck(text, checkoutOf(project, entry.plan, text ?? ''));
}

/** A check that belongs to a phase and to none of its tasks, such as a row of VALIDATION.md. */
export function phaseCheck(project: Project, phase: Phase, text: string): Check {
  return readCheck(text, checkoutOf(project, phase.plans[0] ?? null, text));
}

export function planVerification(project: Project, plan: Plan): Check {
  return readVerification(verificationText(plan.document), checkoutOf(project, plan));
}

/** The commands that the action spells out, and that the one confirmation can cover. */
export function actionCommands(project: Project, plan: Plan, task: PlanTask): string[] {
  return commandsInAction(task.field('action') ?? '', checkoutOf(project, plan));
}

/** A path of the plan, with the author's checkout or ours taken off. */
export function localPath(project: Project, plan: Plan, path: string): string {
  if (!/^(?:[/~$]|[A-Za-z]:)/.test(path)) return path;
  return relocatePath(path, checkoutOf(project, plan, `"${path}"`));
}

/** `wanted` holds the paths that are asked about. The rest of the plan helps to explain them. */
function checkoutOf(project: Project, plan: Plan | null, wanted = ''): Checkout {
  const { root } = project;
  const siblings = project.phases.find(({ plans }) => plans.some(({ path }) => path === plan?.path))?.plans;
  const isPlanned = amongPlanned((siblings ?? (plan ? [plan] : [])).flatMap(plannedFiles));
  return findCheckout(`${wanted}\n${plan?.document.text ?? ''}`, {
    roots: namesOf(root),
    subfolder: subfolderOf(root),
    has: (path) => isPlanned(path) || existsSync(join(root, path)),
  });
}

/** As given, with links resolved, and from the home folder. */
function namesOf(root: string): string[] {
  const absolute = existsSync(root) ? [root, realpathSync(root)] : [root];
  const home = homedir();
  const fromHome = absolute
    .filter((path) => path.startsWith(home + sep))
    .map((path) => `~${path.slice(home.length)}`);
  return [...absolute, ...fromHome];
}

function subfolderOf(root: string): string {
  for (let folder = root; folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, '.git'))) return relative(folder, root).replaceAll(sep, '/');
  }
  return '';
}
