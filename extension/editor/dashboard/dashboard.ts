import * as vscode from 'vscode';
import type { ProjectChoice, ProjectView, Tab, ToDashboard, ToHost } from '../../protocol';
import { findWorkflow } from '../../workflows/catalog';
import type { Projects } from '../projects';
import type { Runs } from '../runs';
import { changesBetween } from './changes';
import { dashboardPage } from './page';
import { projectView, runView } from './view';

const VIEW_TYPE = 'gsdWorkbench.dashboard';

/** The one dashboard panel. A hidden page is torn down, and asks for the state again with `ready`. */
export class Dashboard implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private ready = false;
  /** What the page holds. */
  private sent: { projects: ProjectChoice[]; project: ProjectView | null } | undefined;
  private sendingRuns = Promise.resolve();
  private pendingReveal: ToDashboard | undefined;
  private readonly assets: vscode.Uri;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly projects: Projects,
    private readonly runs: Runs,
    extensionUri: vscode.Uri,
  ) {
    this.assets = vscode.Uri.joinPath(extensionUri, 'dist');
    this.subscriptions = vscode.Disposable.from(
      projects.onChange(() => this.sendState()),
      runs.onChange(() => this.sendRuns()),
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
    else this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, 'GSD Dashboard', vscode.ViewColumn.Active));
    this.sendState();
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
        break;
      case 'selectProject':
        this.projects.choose(message.projectId);
        break;
      case 'loadArchive':
        await this.projects.loadArchive(message.projectId, message.path);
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
    } else this.post({ type: 'state', ...state });
    if (this.pendingReveal) this.post(this.pendingReveal);
    this.pendingReveal = undefined;
    this.sendRuns();
  }

  /** In turn, so that a slow read of the journals never overwrites a newer one. */
  private sendRuns(): void {
    this.sendingRuns = this.sendingRuns.then(async () => {
      const { current } = this.projects;
      const runs = this.ready && current ? await this.runs.of(current).catch(() => []) : null;
      if (runs) this.post({ type: 'runs', runs: runs.map((run) => runView(run, this.runs.isLive(run.id))) });
    });
  }

  private post(message: ToDashboard): void {
    void this.panel?.webview.postMessage(message);
  }
}
