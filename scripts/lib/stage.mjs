import { cpSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './commands.mjs';
import { remove, ROOT, scratch } from './paths.mjs';

const NOT_SOURCE = /^(\.git|node_modules|dist|test-results|.*\.vsix)$/;

export const vsixIn = (stage) => join(stage, 'gsd-workbench.vsix');

/**
 * A folder in which `npm run package` has run. It is a copy of the checkout, so that edits and other
 * builds cannot disturb a test run, and it lasts as long as this process. Child processes reuse it.
 */
export function stageExtension() {
  if (process.env.GSD_TEST_STAGE) return process.env.GSD_TEST_STAGE;
  const stage = scratch('stage');
  process.on('exit', () => remove(stage));
  for (const name of readdirSync(ROOT)) {
    if (!NOT_SOURCE.test(name)) cpSync(join(ROOT, name), join(stage, name), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(stage, 'node_modules'), 'junction');
  run('npm', ['run', 'package'], { cwd: stage });
  process.env.GSD_TEST_STAGE = stage;
  return stage;
}
