// npm run test:agents [-- program… | all] [-t name]: drives pinned copies of real programs against mocks.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { findOnPath, main, run } from './lib/commands.mjs';
import { installDependencies } from './lib/dependencies.mjs';
import { succeedsOffline } from './lib/offline.mjs';
import { pinnedOpenSpec } from './lib/openSpec.mjs';
import { remove, ROOT, scratch } from './lib/paths.mjs';
import { AGENT_NAMES, pinnedAgent } from './lib/pinnedAgents.mjs';
import { pinnedGh } from './lib/pinnedGh.mjs';

const PROGRAMS = [...AGENT_NAMES, 'gh', 'openspec'];
const BY_DEFAULT = ['claude-code', 'copilot', 'openspec'];

/** All that the tests find on PATH, so that no agent or `gh` of this machine can be started. */
const UTILITIES = 'bash cat cp env git grep ls mkdir mv ps rm sh sleep touch tr uname which'.split(' ');

await main(async () => {
  const { programs, vitestFlags } = readArguments(process.argv.slice(2));
  installDependencies();
  run('npm', ['run', 'build']);
  const commands = Object.fromEntries(programs.map((name) => [name, pinned(name)]));

  const home = scratch('agents');
  process.on('exit', () => remove(home));
  const env = { HOME: home, PATH: linkUtilities(home), GSD_TEST_PROGRAMS: JSON.stringify(commands) };
  const vitest = [process.execPath, join(ROOT, 'node_modules/vitest/vitest.mjs')];
  if (!succeedsOffline([...vitest, 'run', '--project=agents', ...vitestFlags], env)) process.exitCode = 1;
});

function pinned(program) {
  if (program === 'openspec') return pinnedOpenSpec();
  return program === 'gh' ? pinnedGh() : pinnedAgent(program);
}

function readArguments(args) {
  const firstFlag = args.findIndex((word) => word.startsWith('-'));
  const names = firstFlag < 0 ? args : args.slice(0, firstFlag);
  const vitestFlags = args.slice(names.length);
  if (names.includes('all')) return { programs: PROGRAMS, vitestFlags };
  if (!names.every((name) => PROGRAMS.includes(name))) {
    throw new Error(`Usage: npm run test:agents [-- ${PROGRAMS.join(' ')} | all] [-t name]`);
  }
  return { programs: names.length ? names : BY_DEFAULT, vitestFlags };
}

function linkUtilities(home) {
  const folder = join(home, 'bin');
  mkdirSync(folder);
  symlinkSync(process.execPath, join(folder, 'node'));
  for (const name of UTILITIES) {
    const path = findOnPath(name);
    if (path) symlinkSync(path, join(folder, name));
  }
  return folder;
}
