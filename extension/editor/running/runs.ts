import * as vscode from 'vscode';
import type { Lane, Run } from '../../model/journal/runs';
import type { ProjectSource } from '../../model/planning/project';
import { recordedRuns } from '../../runs/journalFile';
import { storageOf } from '../../runs/storage';
import { CLOSING } from '../../workflows/shared/runWorkflow';
import type { Projects } from '../shared/projects';

const SHOWN = 10;
/** A busy agent reports many times a second, and the views need not follow each report. */
const QUIET_MS = 150;

/** The runs of this window as they happen, and earlier ones from their journals. */
export class Runs implements vscode.Disposable {
  /** Each project's latest runs, and any older ones that hold work, the newest first. */
  readonly byProject = new Map<string, Run[]>();
  private readonly live = new Map<
    string,
    { run: Run; projectId: string; cancel: (reason?: string) => void }
  >();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onChange = this.changed.event;
  private readonly stale = new Set<string>();
  private loading = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly projects: Projects) {
    this.subscriptions = vscode.Disposable.from(
      this.changed,
      projects.onChange(() => {
        const unseen = projects.projects.filter(({ id }) => !this.byProject.has(id));
        for (const { id } of [...unseen, ...(projects.current ? [projects.current] : [])])
          this.reloadSoon(id);
      }),
      // The command line may have run something meanwhile.
      vscode.window.onDidChangeWindowState(({ focused }) => void (focused && this.reload())),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.reload()),
    );
  }

  report(run: Run, projectId: string, cancel: (reason?: string) => void): void {
    if (run.state === 'running') this.live.set(run.id, { run, projectId, cancel });
    else this.live.delete(run.id);
    this.reloadSoon(projectId);
  }

  /** In turn, so that a slow read of the journals never overwrites a newer one. */
  reload(ids: readonly string[] = this.projects.projects.map(({ id }) => id)): Promise<void> {
    this.loading = this.loading.then(async () => {
      const { projects } = this.projects;
      for (const id of this.byProject.keys())
        if (!projects.some((one) => one.id === id)) this.byProject.delete(id);
      for (const source of projects.filter(({ id, kind }) => ids.includes(id) && kind !== 'notes'))
        this.byProject.set(source.id, await this.read(source).catch(() => []));
      this.changed.fire();
    });
    return this.loading;
  }

  of(projectId: string | undefined): Run[] {
    return this.byProject.get(projectId ?? '') ?? [];
  }

  isLive(runId: string): boolean {
    return this.live.has(runId);
  }

  /** A plan or a task in a run of this window. */
  liveLane(projectId: string, lane: string): Lane | undefined {
    const lanes = [...this.live.values()].flatMap((entry) =>
      entry.projectId === projectId ? entry.run.lanes : [],
    );
    return lanes.find(({ name }) => name === lane);
  }

  isAtWork(projectId: string, lane: string): boolean {
    const state = this.liveLane(projectId, lane)?.state;
    return state === 'running' || state === 'waiting';
  }

  cancel(runId: string): void {
    this.live.get(runId)?.cancel();
  }

  /** Closing the window ends the child processes too. The runs can be resumed. */
  dispose(): void {
    clearTimeout(this.timer);
    for (const { cancel } of this.live.values()) cancel(CLOSING);
    this.subscriptions.dispose();
  }

  private reloadSoon(projectId: string): void {
    this.stale.add(projectId);
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      void this.reload([...this.stale]);
      this.stale.clear();
    }, QUIET_MS);
  }

  private async read(source: ProjectSource): Promise<Run[]> {
    const recorded = await recordedRuns(await storageOf(source, vscode.workspace.isTrusted), SHOWN);
    return recorded.map(({ run }) => run);
  }
}
