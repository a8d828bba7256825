import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { cached, NPM_FLAGS } from './cache.mjs';
import { run, succeeds } from './commands.mjs';

const CODE_SERVER = '4.139.1';
const NODE = '24.24.0';

const TARGET = `${process.platform}-${process.arch}`;
const NODE_PACKAGE = TARGET === 'darwin-arm64' ? `node-bin-${TARGET}` : `node-${TARGET}`;

const nodeIn = (folder) => join(folder, 'node_modules', NODE_PACKAGE);
const vscodeIn = (folder) => join(folder, 'node_modules/code-server/lib/vscode');

/** The real workbench and extension host from npm's `code-server`, with the Node that they need. */
export function installVsCode() {
  if (process.platform === 'win32') throw new Error('VS Code from npm does not run on Windows. Use WSL.');
  const folder = cached(`code-server-${CODE_SERVER}-node-${NODE}-${TARGET}`, installInto);
  return { node: join(nodeIn(folder), 'bin/node'), server: join(vscodeIn(folder), 'out/server-main.js') };
}

/** The ids of the extensions that come with it. */
export function builtinExtensions() {
  const folder = join(installVsCode().server, '../../extensions');
  return readdirSync(folder)
    .map((name) => join(folder, name, 'package.json'))
    .filter((path) => existsSync(path))
    .map((path) => JSON.parse(readFileSync(path, 'utf8')))
    .map(({ publisher, name }) => `${publisher}.${name}`);
}

function installInto(folder) {
  const packages = [`code-server@${CODE_SERVER}`, `${NODE_PACKAGE}@${NODE}`];
  run('npm', ['install', '--save-exact', ...NPM_FLAGS, ...packages], { cwd: folder });
  run('npm', ['install', '--omit=dev', ...NPM_FLAGS], { cwd: vscodeIn(folder) });

  const PATH = join(nodeIn(folder), 'bin') + delimiter + process.env.PATH;
  const compiled = succeeds('npm', ['rebuild', '@vscode/spdlog', '@vscode/native-watchdog'], {
    cwd: vscodeIn(folder),
    env: { ...process.env, PATH, npm_config_nodedir: nodeIn(folder) },
    stdio: 'ignore',
  });
  if (!compiled) console.warn("VS Code's logger did not compile. The editor will work, without log files.");
}
