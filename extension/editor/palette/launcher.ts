import * as vscode from 'vscode';
import { requireWorkflow } from '../../workflows/catalog';
import { joinArguments } from '../../workflows/shared/arguments';
import type { Outcome, Workflow } from '../../workflows/shared/workflow';
import { type ChosenModel, createAgent } from '../models/agents';
import { noModelError } from '../models/modelErrors';
import { notifyOutcome } from '../running/notifications';
import { requireTrust, type Runner } from '../running/runner';
import { editorModels, hasChat, OPEN_CHAT } from '../shared/optionalApi';
import { forNotification } from '../shared/plainText';
import type { Projects } from '../shared/projects';
import { settings } from '../shared/settings';
import { completeArguments } from './operands';

/** Starts workflows from buttons and the palette. */
export class Launcher {
  constructor(
    private readonly projects: Projects,
    private readonly runner: Runner,
    private readonly chosenModel: ChosenModel,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** What needs a model goes through chat where there is one, the only place that knows which model the user chose. */
  async launch(name: string, given: string[], projectId?: string): Promise<Outcome | undefined> {
    const workflow = requireWorkflow(name);
    requireTrust(workflow);
    if (projectId) this.projects.choose(projectId);
    const args = await completeArguments(workflow, given, this.projects);
    const needsModel = workflow.access === 'asks' || workflow.access === 'changes';
    if (!needsModel || settings().agent !== 'editor') return this.runHere(workflow, args);
    // A run goes on with the model that it had, and taking over or discarding needs none.
    const chosen = name === 'resume' ? await this.chosenModel.find() : undefined;
    if (chosen ?? (name === 'resume' && args.some((word) => ['--take-over', '--discard'].includes(word))))
      return this.runHere(workflow, args, chosen);
    if ((await editorModels()).length === 0) {
      if (workflow.modelOptional) return this.runHere(workflow, args);
      throw noModelError();
    }
    if (!(await hasChat())) return this.runHere(workflow, args);
    await vscode.commands.executeCommand(OPEN_CHAT, {
      query: `@gsd /${name} ${workflow.verbatim ? args.join('\n') : joinArguments(args)}`,
      isPartialQuery: workflow.verbatim && !args.join(''),
    });
    return undefined;
  }

  private async runHere(
    workflow: Workflow,
    args: string[],
    model?: vscode.LanguageModelChat,
  ): Promise<Outcome> {
    const options = {
      // The dashboard shows a run that goes on, and can cancel it.
      location:
        workflow.name === 'resume' ? vscode.ProgressLocation.Window : vscode.ProgressLocation.Notification,
      title: `GSD: ${workflow.title}`,
      cancellable: true,
    };
    let isWatched = workflow.name !== 'resume';
    const { source, outcome } = await vscode.window.withProgress(options, (progress, token) =>
      this.runner.run(workflow, args, {
        token,
        agent: createAgent(model),
        progress: (text) => progress.report({ message: forNotification(text) }),
        show: () => isWatched && this.log.show(true),
        onUnderWay: () => (isWatched = false),
      }),
    );
    void notifyOutcome(outcome, source.id);
    return outcome;
  }
}
