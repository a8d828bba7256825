import { PassThrough } from 'node:stream';
import { expect, vi } from 'vitest';
import { runCli } from '../../extension/cli/program';

/** Runs the command line in this process. With a `screen`, a person is at the terminal. */
export async function cli(cwd, args, env = {}, input = [], screen = undefined) {
  const result = { out: '', err: '' };
  const code = await runCli(args, {
    cwd,
    env,
    interactive: screen !== undefined,
    screen: () => screen,
    readLine: async () => input.shift() ?? null,
    interruption: () => new AbortController().signal,
    out: (text) => (result.out += text),
    err: (text) => (result.err += text),
  });
  return { ...result, code };
}

export async function json(cwd, ...args) {
  const { out, err } = await cli(cwd, [...args, '--json']);
  if (err) throw new Error(err);
  return JSON.parse(out);
}

export const KEYS = { enter: '\r', up: '\x1b[A', down: '\x1b[B', ctrlC: '\x03' };

/** A keyboard and a terminal. `text()` is what a person would see there, with what has scrolled off. */
export function fakeScreen(columns = 80, rows = 24) {
  const input = Object.assign(new PassThrough(), { isTTY: true, setRawMode: () => input });
  const output = Object.assign(new PassThrough(), { isTTY: true, columns, rows });
  let written = '';
  output.on('data', (chunk) => (written += chunk));
  const text = () => played(written);
  const shows = (words) => vi.waitFor(() => expect(text()).toContain(words), { timeout: 20_000 });
  return {
    screen: { input, output },
    written: () => written,
    text,
    shows,
    /** Types once `words` are on the screen. */
    async answer(words, ...keys) {
      await shows(words);
      for (const key of keys) input.write(key);
    },
  };
}

/** A control sequence, such as `ESC[2A` for two rows up, or else one character. */
// eslint-disable-next-line no-control-regex -- It reads what is sent to a terminal.
const TOKEN = /\x1b\[(\??\d*)([A-Za-z])|[^]/gu;

function played(written) {
  const rows = [''];
  let [row, column] = [0, 0];
  for (const [token, count, command] of written.matchAll(TOKEN)) {
    const steps = Number(count) || 1;
    if (token === '\n') [row, column] = [row + 1, 0];
    else if (token === '\r' || command === 'G') column = 0;
    else if (command === 'A') row -= steps;
    else if (command === 'B') row += steps;
    else if (command === 'D') column = Math.max(column - steps, 0);
    else if (command === 'K') rows[row] = '';
    else if (command === 'J') rows.splice(row, Infinity, (rows[row] ?? '').slice(0, column));
    else if (!command) {
      const line = rows[row] ?? '';
      rows[row] = line.slice(0, column) + token + line.slice(column + token.length);
      column += token.length;
    }
  }
  return rows.join('\n').trimEnd();
}
