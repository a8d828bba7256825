import * as vscode from 'vscode';
import type { Source } from '../model/project';
import type { LaneState, Run } from '../model/runs';
import { homeOf } from '../runs/home';
import { recordedRuns } from '../runs/journalFile';

const SHOWN = 10;
/** A busy agent reports many times a second, and the views need not follow each report. */
const QUIET_MS = 150;

/** The runs of this window as they happen, and earlier ones from their journals. */
export class Runs implements vscode.Disposable {
  private readonly live = new Map<string, { run: Run; projectId: string; cancel: () => void }>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onChange = this.changed.event;
  private timer: NodeJS.Timeout | undefined;

  report(run: Run, projectId: string, cancel: () => void): void {
    if (run.state === 'running') this.live.set(run.id, { run, projectId, cancel });
    else this.live.delete(run.id);
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.changed.fire();
    }, QUIET_MS);
  }

  async of(source: Source): Promise<Run[]> {
    const recorded = await recordedRuns(await homeOf(source, vscode.workspace.isTrusted), SHOWN);
    return recorded.map(({ run }) => run);
  }

  isLive(runId: string): boolean {
    return this.live.has(runId);
  }

  /** How a plan or a task stands in a run of this window. */
  laneState(projectId: string, lane: string): LaneState | undefined {
    const lanes = [...this.live.values()].flatMap((entry) =>
      entry.projectId === projectId ? entry.run.lanes : [],
    );
    return lanes.find(({ name }) => name === lane)?.state;
  }

  cancel(runId: string): void {
    this.live.get(runId)?.cancel();
  }

  /** Closing the window ends the child processes too. The runs can be resumed. */
  dispose(): void {
    clearTimeout(this.timer);
    for (const { cancel } of this.live.values()) cancel();
    this.changed.dispose();
  }
}
