import * as vscode from 'vscode';
import { toGsdError } from '../model/errors';
import { createParticipant } from './chat/participant';
import { createCodeLenses } from './codeLens';
import { registerCommands } from './commands';
import { Dashboard } from './dashboard/dashboard';
import { FindingMarks } from './findingMarks';
import { createIdLinks } from './idLinks';
import { Launcher } from './launcher';
import { createProblems } from './problems';
import { Projects } from './projects';
import { Runner } from './runner';
import { Runs } from './runs';
import { registerTools } from './tools';
import { createSidebar } from './views/sidebar';

export function activate({ subscriptions, extensionUri }: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel('GSD Workbench', { log: true });
  const projects = new Projects((error) => log.error(toGsdError(error)));
  const runs = new Runs();
  const runner = new Runner(projects, runs, log);
  const dashboard = new Dashboard(projects, runs, extensionUri);
  subscriptions.push(
    log,
    projects,
    dashboard,
    runs,
    createSidebar(projects, runs),
    createCodeLenses(projects),
    createProblems(projects),
    createIdLinks(projects),
    new FindingMarks(projects),
    createParticipant(runner),
    registerTools(projects, extensionUri),
    registerCommands(projects, new Launcher(projects, runner, log), dashboard, log),
  );
  // Activation does not wait for the files to be read.
  void projects.refresh();
}
