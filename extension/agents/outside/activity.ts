import { resolve } from 'node:path';
import { relativePath } from '../../system/paths';

/** A command may have begun, and written, a moment before we hear of it. */
const REPORT_DELAY_MS = 1000;

/** What an outside agent is known to have done, which tells its changes from those that the user makes meanwhile. */
export class ToolActivity {
  private readonly written = new Set<string>();
  private readonly commands = new Map<string, { from: number; to: number }>();
  private hasReported = false;

  constructor(private readonly cwd: string) {}

  /** The agent tells of its steps, so what it does not tell of is not its doing. */
  noteStep(): void {
    this.hasReported = true;
  }

  noteWrite(path: string): void {
    this.written.add(relativePath(this.cwd, resolve(this.cwd, path)));
  }

  noteCommandStart(id: string): void {
    this.commands.set(id, { from: Date.now() - REPORT_DELAY_MS, to: Infinity });
  }

  noteCommandEnd(id: string): void {
    const command = this.commands.get(id);
    if (command) command.to = Date.now();
  }

  mayHaveWritten(path: string, changedAt: number): boolean {
    if (!this.hasReported || this.written.has(path)) return true;
    return [...this.commands.values()].some(({ from, to }) => from <= changedAt && changedAt <= to);
  }
}
