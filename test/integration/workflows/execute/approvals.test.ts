import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { byFile, ISOLATIONS, phase, planOf, shell, summaryOf, writing } from '../../../support/executing';
import { plan, task } from '../../../support/planning';
import { answer } from '../../../support/scriptedModel';
import { done, write } from '../../../support/workflow';

const COMMAND = 'node -p 6*7';
const ONE = planOf('01-01', { verify: 'node a.js' });
const OTHER = planOf('01-02', { files: 'b.js', verify: 'node b.js' });
const twice = ({ round }) => (round < 2 ? shell(COMMAND) : [write('a.js'), done()]);

test.each([
  ['once', 2],
  ['run', 1],
])('a command that is allowed for "%s" and run twice is asked about %i times', async (allow, times) => {
  const approve = vi.fn(async () => ({ allow }));
  const { root, run } = phase(ONE);
  const { requests } = await run('execute 1', twice, { approve });
  expect(approve.mock.calls).toEqual(Array(times).fill([{ lane: '01-01', cwd: root, command: COMMAND }]));
  expect(requests[2].results[0]).toContain('42');
});

test('a declined command does not run, and the model is told why', async () => {
  const { root, run } = phase(ONE);
  const approve = async () => ({ allow: false, reason: 'Write it with the tool.' });
  const { requests } = await run('execute 1', [shell('touch b.js'), [write('a.js'), done()]], { approve });
  expect(requests[1].results[0]).toContain('Write it with the tool.');
  expect(existsSync(join(root, 'b.js'))).toBe(false);
});

test('"for this run" still holds after an answer', async () => {
  const approve = vi.fn(async () => ({ allow: 'run' }));
  const { run } = phase(ONE);
  await run('execute 1', [shell(COMMAND), answer({ status: 'blocked', summary: 'Why?' })], { approve });
  expect((await run('resume --hint Because.', twice, { approve })).status).toBe('done');
  expect(approve).toHaveBeenCalledOnce();
});

describe('other plans go on while one waits', () => {
  const untilOtherIsDone = (sample) => vi.waitUntil(() => summaryOf(sample, '01-02'), { timeout: 50_000 });
  const other = writing({ 'b.js': '' });

  test('for an approval, and the wait shows on its lane', async () => {
    const sample = phase(ONE, OTHER);
    const approve = () => untilOtherIsDone(sample).then(() => ({ allow: 'run' }));
    const { status } = await sample.run('execute 1', byFile({ 'a.js': twice, 'b.js': other }), { approve });
    const [{ lanes }] = await sample.runs();
    const activities = lanes[0].spans.map(({ activity }) => activity);
    expect([status, lanes[0].title]).toEqual(['done', 'Deliver 01-01']);
    expect(activities.join(' ')).toMatch(/model waiting model check/);
  });

  test.each(ISOLATIONS)('at a checkpoint, with %s isolation', async (isolation) => {
    const checkpoint = task({ type: 'checkpoint:human-verify', name: 'Look at it' });
    const tasks = [task({ verify: 'node a.js' }), checkpoint];
    const sample = phase(plan('01-01', { autonomous: false, files_modified: ['a.js'], tasks }), OTHER);
    const approved = ({ choices }) => untilOtherIsDone(sample).then(() => choices[0].value);
    const { status } = await sample.run(
      `execute 1 --isolation ${isolation}`,
      byFile({ 'a.js': writing({ 'a.js': '' }), 'b.js': other }),
      { answers: [[/Look at it/, approved]] },
    );
    expect(status).toBe('done');
  });
});
