import * as vscode from 'vscode';
import { blockLines } from '../runs/user';
import { joinArguments } from '../workflows/arguments';
import { requireWorkflow } from '../workflows/catalog';
import type { Outcome, Workflow } from '../workflows/workflow';
import { createAgent } from './agents';
import { noModelError } from './modelErrors';
import { completeArguments } from './operands';
import { forNotification } from './plainText';
import type { Projects } from './projects';
import { requireTrust, type Runner } from './runner';
import { settings } from './settings';

/** Starts workflows from buttons and the palette. */
export class Launcher {
  constructor(
    private readonly projects: Projects,
    private readonly runner: Runner,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** What needs a model goes through chat, the only place that knows which model the user chose. */
  async launch(name: string, given: string[], projectId?: string): Promise<Outcome | undefined> {
    const workflow = requireWorkflow(name);
    requireTrust(workflow);
    if (projectId) this.projects.choose(projectId);
    const args = await completeArguments(workflow, given, this.projects);
    const needsModel = workflow.reach === 'asks' || workflow.reach === 'changes';
    if (!needsModel || settings().agent === 'claude-code') return this.runHere(workflow, args);
    if ((await vscode.lm.selectChatModels()).length === 0) {
      if (workflow.modelOptional) return this.runHere(workflow, args);
      throw noModelError();
    }
    await vscode.commands.executeCommand('workbench.action.chat.open', {
      query: `@gsd /${name} ${workflow.verbatim ? args.join('\n') : joinArguments(args)}`,
      isPartialQuery: workflow.verbatim && !args.join(''),
    });
    return undefined;
  }

  private async runHere(workflow: Workflow, args: string[]): Promise<Outcome> {
    const options = {
      location: vscode.ProgressLocation.Notification,
      title: `GSD: ${workflow.title}`,
      cancellable: true,
    };
    const { source, outcome } = await vscode.window.withProgress(options, (progress, token) =>
      this.runner.run(workflow, args, {
        token,
        agent: createAgent(),
        progress: (text) => progress.report({ message: forNotification(text) }),
        show: () => this.log.show(true),
      }),
    );
    void this.announce(outcome, source.id);
    return outcome;
  }

  private async announce(
    { status, message, details = [], next = [] }: Outcome,
    projectId: string,
  ): Promise<void> {
    const sentences = blockLines(details.filter(({ kind }) => kind === 'text'));
    const text = forNotification([message.replace(/\.?$/, '.'), ...sentences].join(' '));
    const more = details.length > sentences.length ? ['Show Details'] : [];
    const show =
      status === 'failed' ? vscode.window.showWarningMessage : vscode.window.showInformationMessage;
    const picked = await show(text, ...next.map(({ label }) => label), ...more);
    const step = next.find(({ label }) => label === picked);
    if (step)
      await vscode.commands.executeCommand(`gsdWorkbench.${step.workflow}`, { args: step.args, projectId });
    else if (picked) this.log.show();
  }
}
