// npm start [-- folder]: opens VS Code with the extension, on a folder or on a copy of the example.
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findOnPath, main, run } from './lib/commands.mjs';
import { installDependencies } from './lib/dependencies.mjs';
import { gitCopy } from './lib/gitCopy.mjs';
import { EXAMPLE, ROOT, scratch } from './lib/paths.mjs';
import { startServer } from './lib/server.mjs';
import { stageExtension, vsixIn } from './lib/stage.mjs';

await main(async () => {
  const folder = chooseFolder(process.argv[2]);
  installDependencies();
  console.log('Building the extension…');
  if (findOnPath('code')) openOnDesktop(folder);
  else await serve(folder, { trusted: !process.argv[2] });
});

function chooseFolder(argument) {
  if (!argument) return gitCopy(EXAMPLE, join(scratch('example'), 'larder'));
  // npm runs scripts in the package's root, and keeps the user's own folder in INIT_CWD.
  const folder = resolve(process.env.INIT_CWD ?? '.', argument);
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return folder;
  throw new Error(`${folder} is not a folder. Usage: npm start [-- folder]`);
}

function openOnDesktop(folder) {
  run('npm', ['run', 'build']);
  run('code', ['--new-window', `--extensionDevelopmentPath=${ROOT}`, folder]);
  console.log(`Opened ${folder} in VS Code.`);
}

/** The example is ours, so it opens trusted. A user's folder is theirs to trust. */
async function serve(folder, { trusted }) {
  const server = await startServer({
    vsixes: [vsixIn(stageExtension())],
    args: trusted ? ['--disable-workspace-trust'] : [],
    // The user's own environment, so that git and the project's commands work as in their shell.
    env: process.env,
    withToken: true,
  });
  console.log(`\nVS Code is serving ${folder} at\n\n  ${server.url(folder)}\n\nPress Ctrl+C to stop it.`);
  await server.exited;
  throw new Error('VS Code stopped unexpectedly.');
}
