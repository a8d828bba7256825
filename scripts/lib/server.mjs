import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './commands.mjs';
import { installVsCode } from './installVsCode.mjs';
import { remove } from './paths.mjs';
import { killFamilies, runningProcesses } from './processes.mjs';
import { createProfile } from './profile.mjs';

const START_TIMEOUT_MS = 120_000;

const SERVE = [
  '--host=127.0.0.1',
  '--port=0',
  '--accept-server-license-terms',
  '--disable-update-check',
  '--disable-experiments',
  // Naming a bridge keeps Copilot's agent host from starting.
  '--agent-host-bridge-host=127.0.0.1',
];

/**
 * Serves VS Code from npm on loopback, in a throwaway profile with the `vsixes` installed.
 * `env` is laid over a minimal environment, and `skip` names built-in extensions to leave out.
 */
export async function startServer({ vsixes = [], args = [], env = {}, skip = [], withToken = false }) {
  const { node, server } = installVsCode();
  const profile = createProfile();
  const command = [server, ...profile.args, `--server-data-dir=${profile.folder}/server`];
  const options = {
    cwd: profile.folder,
    env: {
      ...profile.env,
      ...env,
      EXTENSIONS_GALLERY: '{}',
      VSCODE_SKIP_BUILTIN_EXTENSIONS: ['GitHub.copilot-chat', ...skip].join(','),
    },
  };
  if (vsixes.length) run(node, [...command, ...vsixes.map((vsix) => `--install-extension=${vsix}`)], options);

  const token = withToken ? randomUUID() : undefined;
  const child = spawn(node, [...command, ...SERVE, tokenFlag(token, profile), ...args], {
    ...options,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'exit');
  const stop = () => {
    process.off('exit', stop);
    killFamilies([child.pid]);
    remove(profile.folder);
  };
  process.on('exit', stop);

  const port = await portOf(child).catch((error) => {
    stop();
    throw error;
  });
  const host = `127.0.0.1:${port}`;
  return {
    host,
    profile,
    exited,
    stop,
    /** A host outlives its window for a while, and so does any git or check that it runs. */
    endExtensionHosts: () => killFamilies(extensionHostsOf(child)),
    url(path, payload = {}) {
      const query = new URLSearchParams({
        ...(token && { tkn: token }),
        [path.endsWith('.code-workspace') ? 'workspace' : 'folder']: path,
        payload: JSON.stringify(Object.entries({ skipWelcome: 'true', ...payload })),
      });
      return `http://${host}/?${query.toString().replaceAll('+', '%20')}`;
    },
  };
}

/** The token goes in a file, because other users can read a command line. */
function tokenFlag(token, profile) {
  if (!token) return '--without-connection-token';
  const file = join(profile.folder, 'token');
  writeFileSync(file, token, { mode: 0o600 });
  return `--connection-token-file=${file}`;
}

function portOf(child) {
  return new Promise((resolve, reject) => {
    let output = '';
    const fail = () => reject(new Error(`VS Code did not start.\n${output}`));
    const read = (chunk) => {
      output = (output + chunk).slice(-10_000);
      const port = /listening on (\d+)\s/.exec(output)?.[1];
      if (port) resolve(port);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('close', fail);
    setTimeout(fail, START_TIMEOUT_MS).unref();
  });
}

function extensionHostsOf(server) {
  return runningProcesses()
    .filter(({ parent, command }) => parent === server.pid && command.includes('--type=extensionHost'))
    .map(({ pid }) => pid);
}
