import * as vscode from 'vscode';
import { isRecord } from '../../model/config/config';
import { isLimitReason, toGsdError } from '../../model/errors';
import { placeText, type TaskEntry } from '../../model/planning/lookup';
import { isFinished } from '../../model/progress/readiness';
import type { HeldChoice } from '../../protocol';
import { CATALOG } from '../../workflows/catalog';
import type { Dashboard } from '../dashboard/dashboard';
import { chooseAgent } from '../models/chooseAgent';
import type { HeldChoices } from '../needsYou/heldChoices';
import type { ChangesView } from '../running/changesView';
import { notifyError } from '../running/notifications';
import type { Runs } from '../running/runs';
import { isTickable, taskAction } from '../shared/actions';
import { openPlace } from '../shared/navigation';
import type { Projects } from '../shared/projects';
import type { Row } from '../sidebar/tree';
import { jump } from './jump';
import type { Launcher } from './launcher';
import { sendTo } from './sendTo';
import { targetTask } from './taskPicker';

/** What a command may be given: a tree row, or the like from a lens, a button or another extension. */
type Target = Partial<Row> & { args?: string[]; beside?: boolean; hint?: string };

interface Services {
  projects: Projects;
  launcher: Launcher;
  dashboard: Dashboard;
  runs: Runs;
  changes: ChangesView;
  held: HeldChoices;
  log: vscode.OutputChannel;
}

export function registerCommands(services: Services): vscode.Disposable {
  const { projects, launcher, dashboard, runs, changes, held, log } = services;
  const runnable = ({ task }: TaskEntry) => taskAction(task) !== null;
  const mark = (status: 'done' | 'todo') => async (target: Target) => {
    const fits = ({ task, plan }: TaskEntry) =>
      isTickable(task) && !(plan && isFinished(plan)) && (task.status === 'done') !== (status === 'done');
    const { project, entry } = await targetTask(projects, target, fits);
    const store = projects.store(project);
    await store.edit(store.taskEdit(entry.task, status));
  };
  const open = async ({ projectId, place, origin, beside = false }: Target) => {
    const project = projects.byId(projectId);
    if (project && place) await openPlace(project, origin ? [place, origin] : [place], beside);
  };
  const runTask = async (target: Target) => {
    const { project, entry } = await targetTask(projects, target, runnable);
    return launcher.launch('run', [placeText(entry.task)], project.id);
  };

  const decide = (choice: HeldChoice) => (target: Target) =>
    held.decide(target.changes?.ref, choice, target.hint);
  const seeChanges = async (target: Target) => {
    const { projectId, ...wanted } = target.changes
      ? { ...target.changes, projectId: target.projectId }
      : await held.find(undefined);
    const [project, run] = [
      projects.byId(projectId),
      runs.of(projectId).find(({ id }) => id === wanted.runId),
    ];
    if (project && run) await changes.show(project, run, wanted);
  };

  const commands: Record<string, (target: Target) => unknown> = {
    ...Object.fromEntries(
      CATALOG.map(({ name }) => [
        name,
        ({ args = [], projectId }: Target) => launcher.launch(name, args, projectId),
      ]),
    ),
    run: (target) => (target.args ? launcher.launch('run', target.args, target.projectId) : runTask(target)),
    runTask,
    seeChanges,
    answerHeld: decide('hint'),
    takeOver: decide('take-over'),
    acceptHeld: decide('accept'),
    discardHeld: decide('discard'),
    checkTakenOver: decide('check'),
    chooseAgent,
    chooseModel: chooseAgent,
    showRuns: () => dashboard.show('runs'),
    open,
    openOrigin: ({ projectId, origin }) => open({ projectId, place: origin }),
    jump: () => jump(projects),
    showLog: () => log.show(),
    refresh: () => projects.refresh(),
    markDone: mark('done'),
    reopen: mark('todo'),
    act: ({ action, projectId }) => action && launcher.launch(action.workflow, action.args, projectId),
    doTodo: ({ todo, projectId }) => todo && launcher.launch(todo.doNow.workflow, todo.doNow.args, projectId),
    closeTodo: ({ todo, projectId }) =>
      todo && launcher.launch(todo.close.workflow, todo.close.args, projectId),
    sendTo: async (target) => {
      const { project, entry } = await targetTask(projects, target, runnable);
      await sendTo(project, entry);
    },
    openDashboard: ({ projectId, traits }) => {
      if (projectId && traits?.includes('project')) projects.choose(projectId);
      dashboard.show();
    },
    showWaves: ({ projectId, phaseKey }) => {
      if (projectId) projects.choose(projectId);
      dashboard.show('waves', phaseKey);
    },
  };
  return vscode.Disposable.from(...Object.entries(commands).map(([name, body]) => register(name, body)));
}

/** A failure is shown to the user, and returned as on the command line. So is a limit, though its run only pauses. */
function register(name: string, body: (target: Target) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(`gsdWorkbench.${name}`, async (target?: Target | null) => {
    try {
      const result = await body(target ?? {});
      return isRecord(result) && isLimitReason(result['reason']) ? { ...result, ok: false } : result;
    } catch (thrown) {
      const { reason, message } = toGsdError(thrown);
      void notifyError(thrown);
      return { ok: false, reason, message };
    }
  });
}
