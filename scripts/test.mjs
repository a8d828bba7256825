// npm test [-- suite…]: installs what is missing, then runs the usual suites, or those named.
import { main, succeeds } from './lib/commands.mjs';
import { installDependencies } from './lib/dependencies.mjs';
import { runHostSuite } from './lib/hostSuite.mjs';

const SUITES = {
  unit: () => succeeds('npm', ['run', 'test:unit']),
  host: runHostSuite,
  editor: () => succeeds('npx', ['playwright', 'test', '--project=harness', '--project=editor']),
  corpus: runCorpusSuite,
};
/** The corpus is not in the repository. */
const BY_DEFAULT = ['unit', 'host', 'editor'];

await main(async () => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : BY_DEFAULT;
  if (!names.every((name) => Object.hasOwn(SUITES, name))) {
    throw new Error(`Usage: npm test [-- ${Object.keys(SUITES).join(' ')}]`);
  }
  installDependencies();

  const failed = [];
  for (const name of names) if (!(await passes(name))) failed.push(name);
  console.log(
    `\n${names.map((name) => `${name}: ${failed.includes(name) ? 'FAILED' : 'passed'}`).join('\n')}`,
  );
  if (failed.length) process.exitCode = 1;
});

function runCorpusSuite() {
  const wasRead = succeeds('npm', ['run', 'test:corpus']);
  // Its few windows do not repay a second server.
  const wasShown = succeeds('npx', ['playwright', 'test', '--project=corpus', '--workers=1']);
  return wasRead && wasShown;
}

/** A suite that cannot start has failed, and the others still run. */
async function passes(name) {
  console.log(`\n== The ${name} suite`);
  try {
    return await SUITES[name]();
  } catch (error) {
    console.error(error.message);
    return false;
  }
}
