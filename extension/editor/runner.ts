import * as vscode from 'vscode';
import type { Agent } from '../agents/agent';
import { GsdError } from '../model/errors';
import type { Project } from '../model/project';
import { blockLines, type User } from '../runs/user';
import { parseArguments } from '../workflows/arguments';
import { candidates, findWorkflow } from '../workflows/catalog';
import type { Outcome, Workflow } from '../workflows/workflow';
import { Dialogs } from './dialogs';
import type { Projects } from './projects';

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
    private readonly log: vscode.LogOutputChannel,
  ) {}

  async run(
    workflow: Workflow,
    args: string[],
    surface: Surface,
  ): Promise<{ project: Project; outcome: Outcome }> {
    const { words, flags } = parseArguments(workflow, args);
    requireTrust(workflow);
    const project = await this.projectFor(workflow, words);
    const controller = new AbortController();
    const cancelling = surface.token.onCancellationRequested(() => controller.abort());
    const dialogs = new Dialogs(surface.token);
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
      const context = {
        store: this.projects.store(project),
        agent: surface.agent,
        user,
        signal: controller.signal,
      };
      const outcome = await workflow.run(words, flags, context);
      this.log.info(
        [`${workflow.name}: ${outcome.message}`, ...blockLines(outcome.details ?? [])].join('\n'),
      );
      return {
        project,
        outcome: { ...outcome, next: outcome.next?.filter((one) => findWorkflow(one.workflow)) },
      };
    } finally {
      cancelling.dispose();
    }
  }

  private async projectFor(workflow: Workflow, words: string[]): Promise<Project> {
    await this.projects.settled();
    const suitable = candidates(workflow, words, this.projects.projects);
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
