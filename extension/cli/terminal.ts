import { createInterface } from 'node:readline';
import type { ReadStream, WriteStream } from 'node:tty';

/** The keyboard, and standard error. */
export interface Screen {
  input: ReadStream;
  output: WriteStream;
}

/** The process, as the command line sees it. */
export interface Terminal {
  cwd: string;
  env: Record<string, string | undefined>;
  /** A person is at the keyboard. */
  interactive: boolean;
  /** Only where it is interactive. */
  screen: () => Screen;
  out: (text: string) => void;
  err: (text: string) => void;
  /** Null at the end of the input. */
  readLine: () => Promise<string | null>;
  /** From now on, Ctrl+C aborts the signal instead of ending the process. */
  interruption: () => AbortSignal;
}

export function processTerminal(): Terminal & { close(): void } {
  let input: { lines: AsyncIterator<string>; close(): void } | undefined;
  const open = () => {
    const reader = createInterface({ input: process.stdin });
    return { lines: reader[Symbol.asyncIterator](), close: () => reader.close() };
  };
  return {
    cwd: process.cwd(),
    env: process.env,
    get interactive() {
      return process.stdin.isTTY && process.stderr.isTTY;
    },
    screen: () => ({ input: process.stdin, output: process.stderr }),
    out: (text) => process.stdout.write(text),
    err: (text) => process.stderr.write(text),
    async readLine() {
      const next = await (input ??= open()).lines.next();
      return next.done ? null : next.value;
    },
    interruption() {
      const controller = new AbortController();
      for (const signal of ['SIGINT', 'SIGTERM']) {
        process.once(signal, () => {
          controller.abort();
          input?.close();
        });
      }
      return controller.signal;
    },
    close: () => input?.close(),
  };
}
