/** Runs the built command line with a real agent, whose model is the mock. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { folder } from '../../support/files';
import { modelServer } from './modelServer';
import { PROGRAMS } from './programs';
import { SIGN_IN } from './signIn';

const CLI = resolve('dist/cli.js');

const commandOf = (words) => words.map((word) => `"${word}"`).join(' ');

/**
 * `typed` are the lines that the user types. `signIn` replaces the usual way to the mock. `asOther` turns the
 * words that start the agent into a command that is run without a preset.
 */
export async function startCli(agent, root, args, script, options = {}) {
  const { typed = [], signIn = SIGN_IN[agent], asOther = undefined } = options;
  const { url, requests } = await modelServer(script);
  const { env = {}, files = {} } = signIn(url);
  const home = folder(files);

  const command = commandOf(asOther?.(PROGRAMS[agent]) ?? PROGRAMS[agent]);
  const choice = ['--agent', asOther ? 'acp' : agent, '--agent-command', command];
  const child = spawn(process.execPath, [CLI, 'run', ...args, ...choice, '--json-errors'], {
    cwd: root,
    env: { PATH: process.env.PATH, HOME: home, XDG_STATE_HOME: process.env.XDG_STATE_HOME, ...env },
  });
  child.stdin.end(typed.map((line) => `${line}\n`).join(''));

  const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]).then(
    ([out, err, [code]]) => {
      const error = code === 1 ? JSON.parse(err.trim().split('\n').at(-1)) : undefined;
      return { out, err, code, error, requests };
    },
  );
  return { child, ended };
}

export const runCli = async (...args) => (await startCli(...args)).ended;
