import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { succeeds } from '../../scripts/lib/commands.mjs';
import { gitCopy } from '../../scripts/lib/gitCopy.mjs';
import { EXAMPLE, remove, scratch } from '../../scripts/lib/paths.mjs';
import { Folder } from '../harness/folder';
import { afterPhase3 } from './phase3';

const PHASE = '.planning/phases/03-shopping-list';
const TASK = /<files>(.*?)<\/files>.*?<automated>node (.*?)<\/automated>/gs;

let copy: string;
test.beforeEach(() => (copy = scratch('phase3')));
test.afterEach(() => remove(copy));

test("each check of the example's Phase 3 fails before its task and passes after it", () => {
  const folder = new Folder(gitCopy(EXAMPLE, copy));
  const passes = (args: string) => succeeds('node', args.split(' '), { cwd: folder.root, stdio: 'ignore' });
  const plans = readdirSync(join(EXAMPLE, PHASE)).filter((name) => name.endsWith('-PLAN.md'));
  const tasks = plans.sort().flatMap((name) => [...folder.read(`${PHASE}/${name}`).matchAll(TASK)]);
  expect(tasks).toHaveLength(7);
  expect(passes('--test'), 'the whole suite, before').toBe(true);

  for (const [, files, check] of tasks) {
    expect(passes(check), `${check}, before`).toBe(false);
    for (const path of files.split(', ')) folder.write(path, afterPhase3(path));
    expect(passes(check), `${check}, after`).toBe(true);
  }
  expect(passes('--test'), 'the whole suite, after').toBe(true);
});
