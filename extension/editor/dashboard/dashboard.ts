import * as vscode from 'vscode';
import type { HeldChoice, ProjectChoice, ProjectView, Tab, ToDashboard, ToHost } from '../../protocol';
import { findWorkflow } from '../../workflows/catalog';
import type { NeedsYou } from '../needsYou/needsYou';
import type { Runs } from '../running/runs';
import type { Projects } from '../shared/projects';
import { changesBetween } from './changes';
import { dashboardPage } from './page';
import { projectView, runView } from './view';

const VIEW_TYPE = 'gsdWorkbench.dashboard';
const TITLE = 'GSD Dashboard';

const HELD_COMMANDS: Record<HeldChoice, string> = {
  hint: 'answerHeld',
  'take-over': 'takeOver',
  accept: 'acceptHeld',
  discard: 'discardHeld',
  check: 'checkTakenOver',
};

/** The one dashboard panel. A hidden page is torn down, and asks for the state again with `ready`. */
export class Dashboard implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private ready = false;
  /** What the page holds. */
  private sent: { projects: ProjectChoice[]; project: ProjectView | null } | undefined;
  private pendingReveal: ToDashboard | undefined;
  private readonly assets: vscode.Uri;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly projects: Projects,
    private readonly runs: Runs,
    private readonly needs: NeedsYou,
    extensionUri: vscode.Uri,
  ) {
    this.assets = vscode.Uri.joinPath(extensionUri, 'dist');
    this.subscriptions = vscode.Disposable.from(
      projects.onChange(() => this.sendState()),
      runs.onChange(() => this.sendRuns()),
      needs.onChange(() => this.sendNeeds()),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => {
          this.adopt(panel);
          return Promise.resolve();
        },
      }),
    );
  }

  show(tab?: Tab, phaseKey?: string): void {
    this.pendingReveal = tab && { type: 'reveal', tab, phaseKey };
    if (this.panel) this.panel.reveal();
    else this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, TITLE, vscode.ViewColumn.Active));
    this.sendState();
  }

  /** Without the focus it opens beside what the user is working on. */
  showNeeds(takeFocus: boolean): void {
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (takeFocus) this.show();
    else if (!this.panel) this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, TITLE, beside));
    else if (!this.panel.visible) this.panel.reveal(beside.viewColumn, true);
  }

  get isVisible(): boolean {
    return this.panel?.visible ?? false;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    panel.webview.options = { enableScripts: true, localResourceRoots: [this.assets] };
    panel.webview.html = dashboardPage(panel.webview, this.assets);
    panel.webview.onDidReceiveMessage((message: ToHost) => this.receive(message));
    panel.onDidChangeViewState(() => (this.ready &&= panel.visible));
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.ready = false;
    });
  }

  private async receive(message: ToHost): Promise<void> {
    const { projectId } = message;
    switch (message.type) {
      case 'ready':
        await this.projects.settled();
        this.ready = true;
        this.sent = undefined;
        if (projectId) this.projects.restoreChoice(projectId);
        this.sendState();
        this.sendNeeds();
        void this.runs.reload();
        break;
      case 'reply':
        this.needs.reply(message.id, message.reply);
        break;
      case 'decide': {
        const { runId, ref, choice, hint } = message;
        await vscode.commands.executeCommand(`gsdWorkbench.${HELD_COMMANDS[choice]}`, {
          projectId,
          hint,
          changes: { runId, ref },
        });
        break;
      }
      case 'seeChanges':
        await vscode.commands.executeCommand('gsdWorkbench.seeChanges', {
          projectId,
          changes: message.target,
        });
        break;
      case 'selectProject':
        this.projects.choose(message.projectId);
        break;
      case 'loadArchive':
        await this.projects.loadArchive(message.projectId, message.key);
        break;
      case 'cancel':
        this.runs.cancel(message.runId);
        break;
      case 'open':
        await vscode.commands.executeCommand('gsdWorkbench.open', {
          projectId,
          place: message.place,
          beside: true,
        });
        break;
      case 'act': {
        const { workflow, args } = message.action;
        if (findWorkflow(workflow))
          await vscode.commands.executeCommand(`gsdWorkbench.${workflow}`, { projectId, args });
      }
    }
  }

  private sendState(): void {
    if (!this.ready) return;
    const { current, projects, dormant } = this.projects;
    const { sent } = this;
    const state = {
      projects: [...projects, ...dormant].map(({ id, label }) => ({ id, label })),
      project: current ? projectView(current, this.projects.diagnostics(current)) : null,
    };
    this.sent = state;
    if (
      sent?.project &&
      sent.project.id === current?.id &&
      changesBetween(sent.projects, state.projects).length === 0
    ) {
      const patches = changesBetween(sent.project, state.project);
      if (patches.length) this.post({ type: 'patch', patches });
    } else {
      this.post({ type: 'state', ...state });
      this.sendRuns();
    }
    if (this.pendingReveal) this.post(this.pendingReveal);
    this.pendingReveal = undefined;
  }

  private sendRuns(): void {
    const runs = this.runs.of(this.projects.current?.id).map((run) => runView(run, this.runs.isLive(run.id)));
    if (this.ready) this.post({ type: 'runs', runs });
  }

  private sendNeeds(): void {
    if (this.ready) this.post({ type: 'needs', needs: this.needs.all });
  }

  private post(message: ToDashboard): void {
    void this.panel?.webview.postMessage(message);
  }
}
