import { resolve } from 'node:path';
import { relativePath } from '../system/paths';

const READS = new Set([
  'Read',
  'Glob',
  'Grep',
  'LS',
  'TodoWrite',
  'StructuredOutput',
  'WebFetch',
  'WebSearch',
]);
/** A command may have begun, and written, a moment before we hear of it. */
const REPORT_DELAY_MS = 1000;

interface MessagePart {
  type: string;
  id?: string;
  tool_use_id?: string;
  name?: string;
  input?: Record<string, unknown>;
}

/** What Claude Code says that it did, which tells its changes from those that the user makes meanwhile. */
export class ClaudeActivity {
  private readonly written = new Set<string>();
  private readonly commands: { id: string | undefined; from: number; to: number }[] = [];

  constructor(private readonly cwd: string) {}

  note({ type, id, tool_use_id, name = '', input = {} }: MessagePart): void {
    if (type === 'tool_result') {
      const command = this.commands.find((one) => one.id === tool_use_id);
      if (command) command.to = Date.now();
    }
    if (type !== 'tool_use' || READS.has(name)) return;
    const path = input['file_path'] ?? input['notebook_path'];
    if (typeof path === 'string') this.written.add(relativePath(this.cwd, resolve(this.cwd, path)));
    else this.commands.push({ id, from: Date.now() - REPORT_DELAY_MS, to: Infinity });
  }

  mayHaveWritten(path: string, changedAt: number): boolean {
    // An executable that reports nothing may have written anything.
    if (this.written.size + this.commands.length === 0) return true;
    return (
      this.written.has(path) || this.commands.some(({ from, to }) => from <= changedAt && changedAt <= to)
    );
  }
}
