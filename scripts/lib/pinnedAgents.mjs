import { join } from 'node:path';
import { cached, NPM_FLAGS } from './cache.mjs';
import { run } from './commands.mjs';

const TARGET = `linux-${process.arch}`;
/** The agents that are scripts need a later Node than we do. */
const NODE = { name: `node-${TARGET}`, version: '24.24.0', file: 'bin/node' };

/** Platform packages are named directly, so that no install script has to run. */
const PACKAGES = {
  'claude-code': { name: `@anthropic-ai/claude-code-${TARGET}`, version: '2.1.352', file: 'claude' },
  copilot: { name: `@github/copilot-${TARGET}`, version: '1.0.102', file: 'copilot' },
  opencode: { name: `opencode-${TARGET}`, version: '1.19.5', file: 'bin/opencode' },
  gemini: { name: '@google/gemini-cli', version: '0.72.0', file: 'bundle/gemini.js' },
  codex: { name: '@agentclientprotocol/codex-acp', version: '2.13.0', file: 'dist/index.js' },
};

export const AGENT_NAMES = Object.keys(PACKAGES);

/** The words that start the pinned copy of an agent, which is installed the first time. */
export function pinnedAgent(agent) {
  const file = install(PACKAGES[agent]);
  return file.endsWith('.js') ? [install(NODE), file] : [file];
}

function install({ name, version, file }) {
  const folder = cached(`${name.split('/').at(-1)}-${version}`, (cwd) =>
    run('npm', ['install', ...NPM_FLAGS, `${name}@${version}`], { cwd }),
  );
  return join(folder, 'node_modules', name, file);
}
