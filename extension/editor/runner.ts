import * as vscode from 'vscode';
import type { Agent } from '../agents/agent';
import { GsdError } from '../model/errors';
import type { Project } from '../model/project';
import { blockLines, type User } from '../runs/user';
import { parseArguments } from '../workflows/arguments';
import { candidates } from '../workflows/candidates';
import { findWorkflow } from '../workflows/catalog';
import { start } from '../workflows/start';
import type { Outcome, Workflow } from '../workflows/workflow';
import { Dialogs } from './dialogs';
import type { Projects } from './projects';
import type { Runs } from './runs';
import { settings } from './settings';

/** Where a run was started, and where it reports. */
export interface Surface extends Pick<User, 'progress'> {
  show: (project: Project, ...blocks: Parameters<User['show']>) => void;
  token: vscode.CancellationToken;
  agent: Agent;
}

/** Runs a workflow in the editor, for chat and the palette alike. */
export class Runner {
  constructor(
    private readonly projects: Projects,
    private readonly runs: Runs,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  async run(
    workflow: Workflow,
    args: string[],
    surface: Surface,
  ): Promise<{ project: Project; outcome: Outcome }> {
    const { words } = parseArguments(workflow, args);
    requireTrust(workflow);
    const project = await this.projectFor(workflow, words);
    const controller = new AbortController();
    const source = new vscode.CancellationTokenSource();
    const cancel = () => {
      controller.abort();
      source.cancel();
    };
    const cancelling = surface.token.onCancellationRequested(cancel);
    const dialogs = new Dialogs(source.token);
    const user: User = {
      choose: (question) => dialogs.choose(question),
      ask: (question) => dialogs.ask(question),
      confirm: (confirmation) => dialogs.confirm(confirmation),
      progress: (text) => {
        this.log.info(text);
        surface.progress(text);
      },
      show: (...blocks) => {
        this.log.info(blockLines(blocks).join('\n'));
        surface.show(project, ...blocks);
      },
    };
    try {
      const { allowedCommands, tokenBudget } = settings();
      const outcome = await start(workflow.name, args, {
        store: this.projects.store(project),
        agent: surface.agent,
        user,
        signal: controller.signal,
        allowedCommands,
        tokenBudget,
        onRun: (run) => this.runs.report(run, project.id, cancel),
      });
      this.log.info(
        [`${workflow.name}: ${outcome.message}`, ...blockLines(outcome.details ?? [])].join('\n'),
      );
      return {
        project,
        outcome: { ...outcome, next: outcome.next?.filter((one) => findWorkflow(one.workflow)) },
      };
    } finally {
      cancelling.dispose();
      source.dispose();
    }
  }

  private async projectFor(workflow: Workflow, words: string[]): Promise<Project> {
    await this.projects.settled();
    const suitable = await candidates(workflow, this.projects.projects, () => words);
    const { current } = this.projects;
    const near =
      suitable.find(({ id }) => id === current?.id) ?? suitable.find(({ root }) => root === current?.root);
    const choices = suitable.map((project) => ({ label: project.label, description: project.root, project }));
    const project =
      near ??
      (suitable.length === 1
        ? suitable[0]
        : (await vscode.window.showQuickPick(choices, { title: 'Which project?' }))?.project);
    if (!project) throw new GsdError('cancelled', 'Cancelled.');
    return project;
  }
}

/** Hidden commands can still be called, so trust is checked here and not only in menus. */
export function requireTrust({ reach }: Pick<Workflow, 'reach'>): void {
  if (reach === 'reads' || vscode.workspace.isTrusted) return;
  throw new GsdError(
    'workspace_untrusted',
    'This folder is in Restricted Mode, so nothing runs in it. Trust it to go on.',
  );
}
