/** The command that runs a test and names it in its output. It is ours, never a model's. */
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { CitedTest } from '../../formats/planning/validation/coveringTests';
import { readNamedFile } from '../../project/sourceFiles';
import { detectStack } from '../../project/stack';
import { pythonOf } from '../../runs/projectTests';

const SCRIPT_RUNNERS: Record<string, string | undefined> = {
  vitest: 'npx vitest run --reporter=verbose',
  jest: 'npx jest --verbose',
  mocha: 'npx mocha',
  '@playwright/test': 'npx playwright test --reporter=list',
};
const PLAIN_PATH = /^\w[\w@./-]*$/;

export interface Runner {
  command: string;
  /** It runs no other test, so a count of those that passed is enough. */
  runsOnlyIt?: true;
}

/** Null for a language without a usual runner, and for a name that a shell would read as more than a word. */
export async function runnerFor(
  root: string,
  { file, name }: Pick<CitedTest, 'file' | 'name'>,
): Promise<Runner | null> {
  if (!PLAIN_PATH.test(file)) return null;
  /** Runs it from the nearest folder that has one of these files, which is the top unless it is in a subproject. */
  const within = (manifests: string[], command: (path: string, folder: string) => string) => {
    const folder = nearest(root, file, manifests) ?? '.';
    return `${folder === '.' ? '' : `cd ${folder} && `}${command(posix.relative(folder, file), join(root, folder))}`;
  };
  if (/\.[cm]?[jt]sx?$/.test(file)) {
    const runner = await scriptRunner(root, file);
    return { command: within(['package.json'], (path) => `${runner} ${path}`) };
  }
  if (file.endsWith('.py')) {
    const python = (folder: string) => pythonOf(folder, process.platform === 'win32' ? 'python' : 'python3');
    return {
      command: within(
        ['pyproject.toml', 'pytest.ini'],
        (path, folder) => `${python(folder)} -m pytest -rp ${path}`,
      ),
    };
  }
  if (!/^\w+$/.test(name)) return null;
  if (file.endsWith('.go'))
    return { command: within(['go.mod'], (path) => `go test -v -run '^${name}$' ./${posix.dirname(path)}`) };
  if (file.endsWith('.rs')) return { command: within(['Cargo.toml'], () => `cargo test ${name}`) };

  const className = posix.parse(file).name;
  const only = (command: string): Runner => ({ command, runsOnlyIt: true });
  const wrapper = (script: string, otherwise: string) =>
    existsSync(join(root, script)) ? `./${script}` : otherwise;
  if (file.endsWith('.cs')) return only(`dotnet test --filter FullyQualifiedName~${className}.${name}`);
  if (!/\.(?:java|kt)$/.test(file)) return null;
  return existsSync(join(root, 'pom.xml'))
    ? only(
        `${wrapper('mvnw', 'mvn')} test -Dsurefire.failIfNoSpecifiedTests=false '-Dtest=${className}#${name}'`,
      )
    : only(`${wrapper('gradlew', 'gradle')} test --tests '*${className}.${name}'`);
}

/** The runner that the file imports, or else that of its package. */
async function scriptRunner(root: string, file: string): Promise<string> {
  const text = (await readNamedFile(root, file)) ?? '';
  const imported = /(?:from |require\()['"](node:test|vitest|@playwright\/test)['"]/.exec(text)?.[1];
  const folders = [nearest(root, file, ['package.json']) ?? '.', '.'];
  const stacks = imported ? [] : await Promise.all(folders.map((folder) => detectStack(join(root, folder))));
  const framework = imported ?? stacks.find((stack) => stack.test_framework)?.test_framework;
  return SCRIPT_RUNNERS[framework ?? ''] ?? 'node --test';
}

function nearest(root: string, file: string, manifests: readonly string[]): string | null {
  for (let folder = posix.dirname(file); folder !== '.'; folder = posix.dirname(folder))
    if (manifests.some((name) => existsSync(join(root, folder, name)))) return folder;
  return null;
}
