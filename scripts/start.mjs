// npm start [-- folder]: opens VS Code on the dashboard of a folder, or of a copy of the example.
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findOnPath, main, run } from './lib/commands.mjs';
import { buildDemo, packageDemo } from './lib/demo.mjs';
import { installDependencies } from './lib/dependencies.mjs';
import { gitCopy } from './lib/gitCopy.mjs';
import { EXAMPLE, remove, ROOT, scratch } from './lib/paths.mjs';
import { startServer } from './lib/server.mjs';
import { stageExtension, vsixIn } from './lib/stage.mjs';

await main(async () => {
  const folder = chooseFolder(process.argv[2]);
  installDependencies();
  console.log('Building the extension…');
  const isExample = !process.argv[2];
  const demo = await buildDemo(isExample ? folder : null);
  if (findOnPath('code')) openOnDesktop(folder, demo);
  else await serve(folder, demo, { trusted: isExample });
});

function chooseFolder(argument) {
  if (!argument) return gitCopy(EXAMPLE, join(scratch('example'), 'larder'));
  // npm runs scripts in the package's root, and keeps the user's own folder in INIT_CWD.
  const folder = resolve(process.env.INIT_CWD ?? '.', argument);
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return folder;
  throw new Error(`${folder} is not a folder. Usage: npm start [-- folder]`);
}

/** Development paths load into this one window, so nothing is installed into the user's editor. */
function openOnDesktop(folder, demo) {
  run('npm', ['run', 'build']);
  const extensions = [ROOT, demo].map((path) => `--extensionDevelopmentPath=${path}`);
  run('code', ['--new-window', ...extensions, folder]);
  console.log(`Opened ${folder} in VS Code.`);
}

/** The example is ours, so it opens trusted. A user's folder is theirs to trust. */
async function serve(folder, demo, { trusted }) {
  process.on('exit', () => remove(demo));
  const server = await startServer({
    vsixes: [vsixIn(stageExtension()), packageDemo(demo)],
    args: trusted ? ['--disable-workspace-trust'] : [],
    // The user's own environment, so that git and the project's commands work as in their shell.
    env: process.env,
    withToken: true,
  });
  console.log(`\nVS Code is serving ${folder} at\n\n  ${server.url(folder)}\n\nPress Ctrl+C to stop it.`);
  await server.exited;
  throw new Error('VS Code stopped unexpectedly.');
}
