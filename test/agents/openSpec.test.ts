import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { json } from '../support/cli';
import { folder } from '../support/files';
import { OPENSPEC } from '../support/otherTools';
import { PROGRAMS } from './support/programs';

const LIST = 'openspec/changes/tides/tasks.md';
const ODD_BOXES =
  '  * [X] Nested\n- [~] Half done\n- [] Empty\n- [wip] No box\n- [a](link)\n```\n- [ ] In a block\n```\n';

test.runIf(PROGRAMS.openspec)('OpenSpec counts as we do, before and after our ticks', async () => {
  const root = folder({ ...OPENSPEC, [LIST]: OPENSPEC[LIST] + ODD_BOXES });
  const [node, ...script] = PROGRAMS.openspec;
  const env = { HOME: folder(), OPENSPEC_TELEMETRY: '0' };
  const expectBothToCount = async (done) => {
    const { changes } = JSON.parse(
      execFileSync(node, [...script, 'list', '--json'], { cwd: root, env, encoding: 'utf8' }),
    );
    expect(changes).toMatchObject([{ name: 'tides', completedTasks: done, totalTasks: 8 }]);
    expect((await json(root, 'status')).projects[0].progress).toEqual({ done, total: 8 });
  };

  await expectBothToCount(2);
  for (const line of [3, 5, 6, 8, 9]) await json(root, 'task', 'done', `${LIST}:${line}`);
  await expectBothToCount(7);
  await json(root, 'task', 'reopen', `${LIST}:2`);
  await expectBothToCount(6);
});
