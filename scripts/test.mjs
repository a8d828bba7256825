// npm test [-- suite…]: installs what is missing, then runs the usual suites, or those named.
import { main, succeeds } from './lib/commands.mjs';
import { installDependencies } from './lib/dependencies.mjs';
import { runHostSuite } from './lib/hostSuite.mjs';

const playwright = (...projects) =>
  succeeds('npx', ['playwright', 'test', ...projects.map((name) => `--project=${name}`)]);

/** Each is given the names of all that run. The corpus's few windows do not repay servers of their own. */
const SUITES = {
  unit: () => succeeds('npm', ['run', 'test:unit']),
  integration: () => succeeds('npm', ['run', 'test:integration']),
  host: runHostSuite,
  editor: (names) => playwright('harness', 'editor', ...names.filter((name) => name === 'corpus')),
  corpus(names) {
    const wasRead = succeeds('npm', ['run', 'test:corpus']);
    const wasShown = names.includes('editor') || playwright('corpus');
    return wasRead && wasShown;
  },
};
/** The corpus is not in the repository. */
const BY_DEFAULT = ['unit', 'integration', 'host', 'editor'];

await main(async () => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : BY_DEFAULT;
  if (!names.every((name) => Object.hasOwn(SUITES, name))) {
    throw new Error(`Usage: npm test [-- ${Object.keys(SUITES).join(' ')}]`);
  }
  installDependencies();

  const failed = [];
  for (const name of names) if (!(await passes(name, names))) failed.push(name);
  console.log(
    `\n${names.map((name) => `${name}: ${failed.includes(name) ? 'FAILED' : 'passed'}`).join('\n')}`,
  );
  if (failed.length) process.exitCode = 1;
});

/** A suite that cannot start has failed, and the others still run. */
async function passes(name, names) {
  console.log(`\n== The ${name} suite`);
  try {
    return await SUITES[name](names);
  } catch (error) {
    console.error(error.message);
    return false;
  }
}
