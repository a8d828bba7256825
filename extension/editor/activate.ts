import * as vscode from 'vscode';
import { toGsdError } from '../model/errors';
import { createParticipant } from './chat/participant';
import { Dashboard } from './dashboard/dashboard';
import { ChosenModel } from './models/agents';
import { registerMcpServer, registerTools } from './models/ourTools';
import { HeldChoices } from './needsYou/heldChoices';
import { NeedsYou } from './needsYou/needsYou';
import { registerCommands } from './palette/commands';
import { Launcher } from './palette/launcher';
import { ChangesView } from './running/changesView';
import { Runner } from './running/runner';
import { Runs } from './running/runs';
import { registerIfOffered } from './shared/optionalApi';
import { Projects } from './shared/projects';
import { createSidebar } from './sidebar/sidebar';
import { createCodeLenses } from './textEditor/codeLens';
import { FindingMarks } from './textEditor/findingMarks';
import { createIdLinks } from './textEditor/idLinks';
import { createProblems } from './textEditor/problems';

export function activate({ subscriptions, extensionUri, workspaceState }: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel('GSD Workbench', { log: true });
  const projects = new Projects((error) => log.error(toGsdError(error)));
  const runs = new Runs(projects);
  const needs = new NeedsYou(runs);
  const dashboard = new Dashboard(projects, runs, needs, extensionUri);
  const runner = new Runner(projects, runs, needs, dashboard, log);
  const chosenModel = new ChosenModel(workspaceState);
  const launcher = new Launcher(projects, runner, chosenModel, log);
  const changes = new ChangesView();
  const held = new HeldChoices(needs, launcher);
  subscriptions.push(
    log,
    projects,
    dashboard,
    runs,
    needs,
    changes,
    createSidebar(projects, runs, needs, () => dashboard.isVisible),
    createCodeLenses(projects),
    createProblems(projects),
    createIdLinks(projects),
    new FindingMarks(projects),
    registerIfOffered('chat', log, () => createParticipant({ runner, runs, needs, chosenModel })),
    registerIfOffered('tools', log, () => registerTools(projects)),
    registerIfOffered('MCP', log, () => registerMcpServer(extensionUri)),
    registerCommands({ projects, launcher, dashboard, runs, changes, held, log }),
  );
  // Activation does not wait for the files to be read.
  void projects.refresh();
}
