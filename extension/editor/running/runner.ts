import * as vscode from 'vscode';
import type { Agent, PromptSection } from '../../agents/agent';
import { setting } from '../../model/config/config';
import { GsdError } from '../../model/errors';
import { findPhase } from '../../model/planning/lookup';
import type { ProjectSource } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { type LineChannel, NumberedUser } from '../../runs/numberedUser';
import { type Block, blockLines } from '../../runs/user';
import { contains, relativePath } from '../../system/paths';
import { findWorkflow } from '../../workflows/catalog';
import { parseArguments } from '../../workflows/shared/arguments';
import { candidates, phaseNamed } from '../../workflows/shared/candidates';
import { start } from '../../workflows/shared/start';
import type { Outcome, Workflow } from '../../workflows/shared/workflow';
import type { Dashboard } from '../dashboard/dashboard';
import type { NeedsYou } from '../needsYou/needsYou';
import { type RunDisplay, RunUser } from '../needsYou/runUser';
import { pick } from '../palette/pick';
import type { Projects } from '../shared/projects';
import { settings } from '../shared/settings';
import type { Runs } from './runs';

/** Where a run was started, and where it reports. */
export interface Surface extends Pick<RunDisplay, 'progress' | 'onNeed' | 'onUnderWay'> {
  show: (source: ProjectSource, ...blocks: Block[]) => void;
  /** Where there is one, questions can be asked as numbered lists. */
  nextLine?: LineChannel['nextLine'];
  token: vscode.CancellationToken;
  agent: Agent;
  attached?: PromptSection[];
  conversation?: PromptSection[];
}

/** Runs a workflow in the editor, for chat and the palette alike. */
export class Runner {
  constructor(
    private readonly projects: Projects,
    private readonly runs: Runs,
    private readonly needs: NeedsYou,
    private readonly dashboard: Dashboard,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  async run(
    workflow: Workflow,
    args: string[],
    surface: Surface,
  ): Promise<{ source: ProjectSource; outcome: Outcome }> {
    const { words, flags } = parseArguments(workflow, args);
    requireTrust(workflow);
    const project = await this.projectFor(workflow, words);
    const controller = new AbortController();
    const cancellation = new vscode.CancellationTokenSource();
    const cancel = (reason?: string) => {
      controller.abort(reason);
      cancellation.cancel();
    };
    const cancelling = surface.token.onCancellationRequested(() => cancel());
    const lines: Omit<LineChannel, 'nextLine'> = {
      progress: (text) => {
        this.log.info(text);
        surface.progress(text);
      },
      show: (...blocks) => {
        this.log.info(blockLines(blocks).join('\n'));
        surface.show(project, ...blocks);
      },
    };
    const config = this.projects.byId(project.id)?.config;
    const { nextLine } = surface;
    const inText =
      nextLine &&
      'text' in workflow.flags &&
      (flags['text'] ?? (config && setting(config, 'workflow.text_mode')));
    const inEditor = new RunUser(this.needs, {
      ...lines,
      projectId: project.id,
      token: cancellation.token,
      showDashboard: (takeFocus) => this.dashboard.showNeeds(takeFocus),
      onNeed: surface.onNeed,
      onUnderWay: surface.onUnderWay,
    });
    const user = inText ? new NumberedUser({ ...lines, nextLine }) : inEditor;
    try {
      const { allowedCommands, tokenBudget, requestBudget } = settings();
      const outcome = await start(workflow.name, args, {
        store: this.projects.store(project),
        agent: surface.agent,
        attached: [...(workflow.inOwnWords ? (surface.conversation ?? []) : []), ...(surface.attached ?? [])],
        selection: selectionIn(project),
        user,
        signal: controller.signal,
        allowedCommands,
        tokenBudget,
        requestBudget,
        onRun: (run) => this.runs.report(run, project.id, cancel),
      });
      this.log.info(
        [`${workflow.name}: ${outcome.message}`, ...blockLines(outcome.details ?? [])].join('\n'),
      );
      return {
        source: project,
        outcome: { ...outcome, next: outcome.next?.filter((one) => findWorkflow(one.workflow)) },
      };
    } finally {
      cancelling.dispose();
      inEditor.dispose();
      // Questions that are still open go with it.
      cancellation.cancel();
      // It may have started a project, or pushed one, and no watched file tells of that.
      if (workflow.defaultProject || workflow.name === 'ship') void this.projects.refresh(false);
      cancellation.dispose();
    }
  }

  private async projectFor(workflow: Workflow, words: string[]): Promise<ProjectSource> {
    await this.projects.settled();
    const wanted = phaseNamed(workflow, words);
    if (wanted !== undefined && !this.projects.projects.some((project) => findPhase(project, wanted))) {
      await Promise.all(this.projects.dormant.map(({ id }) => this.projects.wake(id)));
    }
    const suitable = await candidates(workflow, this.projects.folders, this.projects.projects, () => words);
    const { current } = this.projects;
    const near =
      suitable.find(({ id }) => id === current?.id) ?? suitable.find(({ root }) => root === current?.root);
    const choices = suitable.map((project) => ({ label: project.label, description: project.root, project }));
    const project =
      near ??
      (suitable.length === 1 ? suitable[0] : (await pick(choices, { title: 'Which project?' }))?.project);
    if (!project) throw new GsdError('cancelled', 'Cancelled.');
    return project;
  }
}

/** Hidden commands can still be called, so trust is checked here and not only in menus. */
export function requireTrust({ access }: Pick<Workflow, 'access'>): void {
  if (access === 'reads' || vscode.workspace.isTrusted) return;
  throw new GsdError(
    'workspace_untrusted',
    'This folder is in Restricted Mode, so nothing runs in it. Trust it to go on.',
  );
}

/** Of the editor that is active, or else of one that is in view, as beside the dashboard. */
function selectionIn({ root }: ProjectSource): RunContext['selection'] {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editor = [activeTextEditor, ...visibleTextEditors].find(
    (one) => one?.viewColumn !== undefined && contains(root, one.document.uri.fsPath),
  );
  if (!editor) return undefined;
  const { document, selection } = editor;
  return {
    path: relativePath(root, document.uri.fsPath),
    line: selection.start.line + 1,
    text: document.getText(selection),
  };
}
