/** Running a test that a model has just written. The command is ours, never the model's. */
import { posix } from 'node:path';
import { asserts } from '../../formats/code/testRuns';
import { decode } from '../../formats/text/encoding';
import type { Project } from '../../model/planning/project';
import { readNamedFile } from '../../project/sourceFiles';
import { detectStack } from '../../project/stack';
import type { Backup, Change } from '../../runs/change/backup';
import { pythonOf, testCommand } from '../../runs/projectTests';

const SCRIPT_RUNNERS: Record<string, string | undefined> = {
  vitest: 'npx vitest run',
  jest: 'npx jest',
  mocha: 'npx mocha',
  '@playwright/test': 'npx playwright test',
};

async function runnerFor(project: Project, path: string): Promise<string | null> {
  if (path.endsWith('.py'))
    return `${pythonOf(project.root, process.platform === 'win32' ? 'python' : 'python3')} -m pytest ${path}`;
  if (path.endsWith('.go')) return `go test -v ./${posix.dirname(path)}`;
  if (!/\.[cm]?[jt]sx?$/.test(path)) return testCommand(project);
  return `${SCRIPT_RUNNERS[(await detectStack(project.root)).test_framework ?? ''] ?? 'node --test'} ${path}`;
}

/** What is wrong, where a file's lines no longer hold an assertion that they did. */
export function lostAssertion(
  path: string,
  before: readonly string[],
  now: readonly string[],
): string | null {
  const isLost = before.some((line) => asserts(line) && !now.includes(line));
  return isLost ? `An assertion of ${path} was changed or removed. Only add to existing tests.` : null;
}

/** The command for the test among `changes`, or what is wrong with it. */
export async function commandForNewTest(
  project: Project,
  changes: readonly Change[],
  backup?: Backup,
): Promise<{ command: string } | { flaw: string }> {
  const versions = await Promise.all(
    changes.map(async ({ path }) => {
      const earlier = await backup?.earlierBytes(path);
      return {
        path,
        before: earlier ? decode(earlier).text.split('\n') : [],
        now: ((await readNamedFile(project.root, path)) ?? '').split('\n'),
      };
    }),
  );
  const [weakened] = versions.flatMap(({ path, before, now }) => lostAssertion(path, before, now) ?? []);
  if (weakened) return { flaw: weakened };
  const { path } =
    versions.find(({ before, now }) => asserts(now.filter((line) => !before.includes(line)).join('\n'))) ??
    {};
  if (path === undefined) return { flaw: 'The test asserts nothing.' };
  if (!/^\w[\w@./-]*$/.test(path))
    return { flaw: `Name the test with letters, digits, dots and hyphens, not ${path}.` };
  const command = await runnerFor(project, path);
  return command ? { command } : { flaw: `There is no known way to run ${path}.` };
}
