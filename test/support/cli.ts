import { runCli } from '../../extension/cli/program';

/** Runs the command line in this process. */
export async function cli(cwd, args, env = {}, input = []) {
  const result = { out: '', err: '' };
  const code = await runCli(args, {
    cwd,
    env,
    interactive: false,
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
