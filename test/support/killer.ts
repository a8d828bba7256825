import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { build } from 'esbuild';
import { node } from '../../scripts/lib/bundling.mjs';
import { folder } from './files';

/**
 * Kills the process outright just before it records a step that it has not died at yet. That is the worst
 * moment: the step's work is done, and the journal does not know.
 */
const KILLER = `const fs = require('node:fs'), { appendFileSync } = fs, deaths = process.env.DEATHS;
fs.appendFileSync = (path, text) => {
  const key = /^\\n\\{"type":"step","key":("[^"]*")/.exec(text)?.[1];
  if (key && new RegExp(process.env.STEPS).test(key) && !fs.readFileSync(deaths, 'utf8').includes(key)) {
    appendFileSync(deaths, key + '\\n');
    process.kill(process.pid, 'SIGKILL');
  }
  appendFileSync(path, text);
};`;

/** The path of the command line, built into a folder of the test's. */
export async function buildCli(outdir = folder()) {
  await build({ ...node, minify: false, entryPoints: { cli: 'extension/cli/main.ts' }, outdir });
  return join(outdir, 'cli.js');
}

/** Runs a workflow on the real command line, and resumes it after every death. `steps` matches the keys to die at. */
export async function dieAtEachStep(cwd, args, claude, { steps = /./, afterDeath = () => {} } = {}) {
  const scratch = folder({ 'killer.cjs': KILLER, deaths: '' });
  await buildCli(scratch);
  const env = {
    ...process.env,
    DEATHS: join(scratch, 'deaths'),
    STEPS: steps.source,
    NODE_EXTRA_CA_CERTS: '',
  };
  for (let words = args, deaths = 0; deaths < 60; words = ['resume'], deaths++) {
    const flags = ['--require', join(scratch, 'killer.cjs'), join(scratch, 'cli.js')];
    const child = spawn(process.execPath, [...flags, 'run', ...words, '--yes', '--agent-command', claude], {
      cwd,
      env,
    });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    const [code, signal] = await once(child, 'close');
    if (signal !== 'SIGKILL') return { code, output, deaths };
    afterDeath();
  }
  throw new Error('The run never finished.');
}
