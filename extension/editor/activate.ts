import * as vscode from 'vscode';
import { toGsdError } from '../model/errors';
import { ChosenModel } from './models/agents';
import { ChangesView } from './changesView';
import { createParticipant } from './chat/participant';
import { createCodeLenses } from './codeLens';
import { registerCommands } from './commands';
import { Dashboard } from './dashboard/dashboard';
import { FindingMarks } from './findingMarks';
import { createIdLinks } from './idLinks';
import { Launcher } from './launcher';
import { HeldChoices } from './needs/heldChoices';
import { Needs } from './needs/needs';
import { registerIfOffered } from './optionalApi';
import { createProblems } from './problems';
import { Projects } from './projects';
import { Runner } from './runner';
import { Runs } from './runs';
import { registerMcpServer, registerTools } from './tools';
import { createSidebar } from './views/sidebar';

export function activate({ subscriptions, extensionUri, workspaceState }: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel('GSD Workbench', { log: true });
  const projects = new Projects((error) => log.error(toGsdError(error)));
  const runs = new Runs(projects);
  const needs = new Needs(runs);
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
