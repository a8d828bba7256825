import * as vscode from 'vscode';
import type { Agent } from '../agents/agent';
import { setting } from '../model/config';
import { GsdError } from '../model/errors';
import type { Source } from '../model/project';
import { type Lines, NumberedUser } from '../runs/numberedUser';
import { type Block, blockLines, type User } from '../runs/user';
import { parseArguments } from '../workflows/arguments';
import { candidates } from '../workflows/candidates';
import { findWorkflow } from '../workflows/catalog';
import { start } from '../workflows/start';
import type { Outcome, Workflow } from '../workflows/workflow';
import { Dialogs } from './dialogs';
import { pick } from './pick';
import type { Projects } from './projects';
import type { Runs } from './runs';
import { settings } from './settings';

/** Where a run was started, and where it reports. */
export interface Surface extends Pick<User, 'progress'> {
  show: (source: Source, ...blocks: Block[]) => void;
  /** Where there is one, questions can be asked as numbered lists. */
  nextLine?: Lines['nextLine'];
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
  ): Promise<{ source: Source; outcome: Outcome }> {
    const { words, flags } = parseArguments(workflow, args);
    requireTrust(workflow);
    const project = await this.projectFor(workflow, words);
    const controller = new AbortController();
    const cancellation = new vscode.CancellationTokenSource();
    const cancel = () => {
      controller.abort();
      cancellation.cancel();
    };
    const cancelling = surface.token.onCancellationRequested(cancel);
    const lines: Omit<Lines, 'nextLine'> = {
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
    const user = inText
      ? new NumberedUser({ ...lines, nextLine })
      : Object.assign(new Dialogs(cancellation.token), lines);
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
        source: project,
        outcome: { ...outcome, next: outcome.next?.filter((one) => findWorkflow(one.workflow)) },
      };
    } finally {
      cancelling.dispose();
      // It may have started a project.
      if (workflow.home) void this.projects.refresh(false);
      cancellation.dispose();
    }
  }

  private async projectFor(workflow: Workflow, words: string[]): Promise<Source> {
    await this.projects.settled();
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
export function requireTrust({ reach }: Pick<Workflow, 'reach'>): void {
  if (reach === 'reads' || vscode.workspace.isTrusted) return;
  throw new GsdError(
    'workspace_untrusted',
    'This folder is in Restricted Mode, so nothing runs in it. Trust it to go on.',
  );
}
