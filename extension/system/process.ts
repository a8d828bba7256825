import spawn from 'cross-spawn';
import { type Exit, type Supervision, supervise } from './supervise';

export interface ProcessOptions extends Supervision {
  /** Called with each line of standard output, as it arrives. */
  onLine?: (line: string) => void;
}

export interface ProcessResult extends Exit {
  stdout: string;
  stderr: string;
}

/** Runs a program without a shell. It rejects only when it cannot start, or is cancelled. */
export async function runProcess(
  file: string,
  args: readonly string[],
  options: ProcessOptions,
): Promise<ProcessResult> {
  const { onLine } = options;
  const output = { stdout: '', stderr: '' };
  let unfinished = '';
  const exit = await supervise(
    (spawnOptions) => spawn(file, args, spawnOptions),
    options,
    (text, stream) => {
      output[stream] += text;
      if (!onLine || stream !== 'stdout') return;
      const lines = (unfinished + text).split(/\r?\n/);
      unfinished = lines.pop() ?? '';
      for (const line of lines) onLine(line);
    },
  );
  if (unfinished) onLine?.(unfinished);
  return { ...exit, ...output };
}
