import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  byFile,
  inShell,
  ISOLATIONS,
  isTidy,
  phase,
  planOf,
  summaryOf,
  writing,
} from '../../../support/executing';
import { folder, read, writeFiles } from '../../../support/files';
import { commitAll, git, heldBranches, subjects } from '../../../support/git';
import { answer } from '../../../support/scriptedModel';
import { barrier, done, project, verifying, write } from '../../../support/workflow';

const TWO_STEPS = planOf('01-01', [
  { files: 'a.js', verify: 'node a.js' },
  { files: 'b.js', verify: 'node b.js' },
]);
const giveUp = () => answer({ status: 'blocked', summary: 'I cannot.' });
const HALF = byFile({ 'a.js': writing({ 'a.js': '// a' }), 'b.js': giveUp });
const WHOLE = byFile({ 'a.js': writing({ 'a.js': '// a' }), 'b.js': writing({ 'b.js': '// b' }) });

describe.each(ISOLATIONS)('with %s isolation', (isolation) => {
  const execute = `execute 1 --isolation ${isolation}`;

  describe('a plan that renames a function, beside one that adds a caller,', () => {
    const files = {
      'lib.js': 'exports.old = () => 1;',
      ...planOf('01-01', { files: 'caller.js', verify: 'node caller.js' }),
      ...planOf('01-02', { files: 'lib.js', verify: `node -e "require('./lib').fresh()"` }),
    };
    const script = (mend) => {
      const together = isolation === 'worktree' ? barrier(2) : () => {};
      const after = (then) => async (request) => {
        if (/Feedback/.test(request.brief)) return mend(request);
        await together();
        return then(request);
      };
      return byFile({
        'caller.js': after(writing({ 'caller.js': "require('./lib').old();" })),
        'lib.js': after(writing({ 'lib.js': 'exports.fresh = () => 1;' })),
        other: mend,
      });
    };

    test('never breaks the branch', async () => {
      const sample = phase(files);
      const { status, message } = await sample.run(
        execute,
        script(() => done()),
      );
      expect([status, message]).toEqual(['failed', '1 of 2 plans executed.']);
      expect(inShell(sample.root, 'if [ -f caller.js ]; then node caller.js; fi; git status --short')).toBe(
        '',
      );
    });

    test('finishes once the model has mended the caller', async () => {
      const sample = phase(files);
      const { status } = await sample.run(
        execute,
        script(writing({ 'caller.js': "require('./lib').fresh();" })),
      );
      expect([status, inShell(sample.root, 'node caller.js'), isTidy(sample.root)]).toEqual([
        'done',
        '',
        true,
      ]);
    });
  });

  test("a task that breaks an earlier task's check is held, and no summary is written", async () => {
    const sample = phase(TWO_STEPS);
    const breaking = writing({ 'b.js': '// b', 'a.js': 'throw 1' });
    const { status, text } = await sample.run(
      execute,
      byFile({ 'a.js': writing({ 'a.js': '// a' }), 'b.js': breaking }),
    );
    const [held] = heldBranches(sample.root);
    expect([status, summaryOf(sample), git(sample.root, 'status', '--short')]).toEqual(['failed', null, '']);
    expect([text, git(sample.root, 'show', `${held}:a.js`)]).toEqual([
      expect.stringContaining(held),
      'throw 1',
    ]);
  });

  test("the plan's own verification runs, starts no server, and a failure goes back to the model", async () => {
    const body = '<verification>\n- `node whole.js` passes\n- `npm run dev` shows the page\n</verification>';
    const sample = phase(planOf('01-01', { verify: 'node a.js' }, { body }));
    const { asked, requests } = await sample.run(execute, [
      writing({ 'a.js': '' }),
      writing({ 'whole.js': '' }),
    ]);
    expect(asked[0].detail).toMatch(/^(?!.*npm run dev).*node whole\.js/s);
    expect(requests[1].brief).toContain('The check failed: node whole.js');
    expect(summaryOf(sample)).toMatch(
      /The plan as a whole.*node whole\.js.*Left to the verifier.*npm run dev/s,
    );
  });

  test("a check that goes to its author's checkout runs in the folder being worked in", async () => {
    const sample = phase(
      planOf('01-01', { files: 'web/a.js', verify: 'cd /Users/me/app/web && node a.js 2>&1 | tail -5' }),
    );
    const { asked, requests } = await sample.run(execute, [
      writing({ 'web/a.js': 'throw 1' }),
      writing({ 'web/a.js': '' }),
    ]);
    expect([asked[0].detail.includes('/Users'), requests.length]).toEqual([false, 2]);
    expect(summaryOf(sample)).toContain('Self-Check: PASSED');
  });

  test('a command runs once on one tree in one place', async () => {
    const log = join(folder({ log: '' }), 'log');
    const sample = phase(
      planOf('01-01', { verify: 'npm test' }, { body: '<verification>`npm test`</verification>' }),
      {
        'package.json': JSON.stringify({ scripts: { test: 'node count.js' } }),
        'count.js': `require('fs').appendFileSync(${JSON.stringify(log)}, process.cwd() + '\\n')`,
      },
    );
    await sample.run(execute, writing({ 'a.js': '' }));
    const places = read(log, '')
      .trim()
      .split('\n')
      .map((cwd) => (cwd === sample.root ? 'checkout' : 'worktree'));
    expect(places).toEqual(['checkout', ...(isolation === 'worktree' ? ['worktree'] : []), 'checkout']);
  });

  test('a task is built again when its commit is gone', async () => {
    const sample = phase(TWO_STEPS);
    const { root } = sample;
    await sample.run(execute, HALF);
    if (isolation === 'in-place') git(root, 'reset', '--hard', 'HEAD~1');
    else {
      const [, path, branch] = /\nworktree (.*)\n.*\nbranch refs\/heads\/(.*)/.exec(
        git(root, 'worktree', 'list', '--porcelain'),
      );
      git(root, 'worktree', 'remove', '--force', path);
      git(root, 'branch', '-D', branch);
    }
    expect((await sample.run(execute, WHOLE)).requests).toHaveLength(2);
    expect([git(root, 'ls-files', '*.js'), isTidy(root), heldBranches(root)]).toEqual([
      'a.js\nb.js',
      true,
      [],
    ]);
  });

  test('a task that the user finishes by hand, from its held work, is done', async () => {
    const sample = phase(TWO_STEPS);
    const { root } = sample;
    const { text } = await sample.run(
      execute,
      byFile({ 'a.js': writing({ 'a.js': '' }), 'b.js': writing({ 'b.js': 'throw 1' }) }),
    );
    git(root, 'merge', /on the branch (\S+)\./.exec(text)[1]);
    writeFiles(root, { 'b.js': '// mended' });
    commitAll(root, 'Mend it');
    expect((await sample.run('resume', () => done('No change was needed.'))).status).toBe('done');
    expect([summaryOf(sample), isTidy(root), heldBranches(root)]).toEqual([
      expect.stringContaining('Self-Check: PASSED'),
      true,
      [],
    ]);
  });

  test('a task that needs nothing finishes, as unproven', async () => {
    const sample = phase(
      planOf('01-01', [{ files: 'a.js' }, { name: 'Fix if needed', files: 'b.js', verify: 'node a.js' }]),
    );
    const { status, text } = await sample.run(
      execute,
      byFile({ 'a.js': writing({ 'a.js': '' }), 'b.js': () => done() }),
    );
    expect([status, text]).toEqual(['done', expect.stringContaining('1 task unproven')]);
    expect(summaryOf(sample)).toMatch(
      /Fix if needed is unproven: nothing was changed.*Self-Check: UNPROVEN/s,
    );
  });

  test('a plan that was held for changing nothing is put to the model again', async () => {
    const sample = phase(planOf('01-01', {}));
    expect((await sample.run(execute, () => done())).status).toBe('stopped');
    expect([(await sample.run(execute, writing({ 'a.js': '' }))).status, heldBranches(sample.root)]).toEqual([
      'done',
      [],
    ]);
  });
});

test('a half-done plan whose commit was reverted is built again', async () => {
  const sample = phase(TWO_STEPS);
  await sample.run('execute 1', HALF);
  git(sample.root, 'revert', '--no-edit', 'HEAD');
  await sample.run('execute 1', WHOLE);
  expect(git(sample.root, 'ls-files', '*.js')).toBe('a.js\nb.js');
});

test('without git, a task whose file was deleted is built again, and one made by hand counts', async () => {
  const files = { ...TWO_STEPS, '.planning/config.json': '{"workflow":{"verifier":false}}' };
  const sample = project(files, { root: folder(files) });
  await sample.run('execute 1', HALF);
  rmSync(join(sample.root, 'a.js'));
  writeFiles(sample.root, { 'b.js': '// mine' });
  await sample.run('execute 1', byFile({ 'a.js': writing({ 'a.js': '' }), 'b.js': () => done() }));
  expect(summaryOf(sample)).toContain('Self-Check: PASSED');
});

test('a check that cannot fail is run, its output goes to the verifier, and the task is unproven', async () => {
  const sample = project(
    planOf('01-01', { verify: '<automated>node a.js || true</automated><manual>The dial turns</manual>' }),
  );
  const { requests } = await sample.run('execute 1', [
    writing({ 'a.js': "console.log('six' + 'ty'); process.exit(1)" }),
    ({ brief }) => verifying(brief, 'a.js'),
  ]);
  expect(requests[1].brief).toMatch(/is unproven: its check cannot fail.*sixty.*The dial turns/s);
});

test('a retry adds to what the first try said of the task, and never replaces it', async () => {
  const sample = phase(planOf('01-01', { verify: 'node a.js' }));
  const flag = join(folder(), 'flag');
  const once = `const fs = require('fs'), flag = ${JSON.stringify(flag)}; if (!fs.existsSync(flag)) { fs.writeFileSync(flag, ''); throw 1; }`;
  await sample.run('execute 1', [
    [write('a.js', once), done('Built the dial.')],
    done('No code change was needed.'),
  ]);
  expect(summaryOf(sample)).toMatch(/^(?!.*No code change).*Step 1: Built the dial\./s);
});

test('a plan is found by its id however it is padded', async () => {
  const sample = phase(planOf('027-01', {}), planOf('027-02', { files: 'b.js' }));
  await sample.run('execute 27 --plan 027-01', writing({ 'a.js': '' }));
  expect(subjects(sample.root)).toEqual([
    expect.stringMatching(/^feat\(0?27-01\)/),
    expect.stringMatching(/^docs/),
  ]);
});

describe('test first', () => {
  const tdd = (more = {}) =>
    planOf('01-01', {
      attributes: ' tdd="true"',
      files: 'add.js, add.test.js',
      verify: 'node add.test.js',
      ...more,
    });
  const testOf = (sum) => `require('assert').equal(require('./add.js')(1, 1), ${sum});`;
  const CODE = { 'add.js': 'module.exports = (a, b) => a + b;' };

  test('a task that names no test runs as an ordinary one', async () => {
    const sample = phase(tdd({ files: 'add.js', verify: 'node add.js' }));
    await sample.run('execute 1', [writing(CODE)]);
    expect(subjects(sample.root)[0]).toBe('feat(01-01): step 1');
  });

  test.each(['no-such-runner add.test.js', 'npm run unit', 'node add.test.js'])(
    'a runner that never starts has no failing test: %s',
    async (command) => {
      const sample = phase(tdd({ verify: `<automated>${command}</automated>` }), { 'package.json': '{}' });
      const { status, text } = await sample.run(
        'execute 1',
        writing({ 'add.test.js': "require('vitest');" }),
      );
      expect([status, text, subjects(sample.root)]).toEqual([
        'failed',
        expect.stringContaining('No test ran'),
        [],
      ]);
    },
  );

  test('the test may be mended, if it still fails without the code', async () => {
    const sample = phase(tdd());
    const { status } = await sample.run('execute 1', [
      writing({ 'add.test.js': testOf(3) }),
      writing({ ...CODE, 'add.test.js': testOf(2) }),
    ]);
    expect([status, inShell(sample.root, 'node add.test.js'), isTidy(sample.root)]).toEqual([
      'done',
      '',
      true,
    ]);
  });

  test('a cycle that is spelled out as two tasks commits a test and then its code', async () => {
    const steps = [
      { name: 'RED: the sum', files: 'add.test.js', verify: 'node add.test.js' },
      { name: 'GREEN: the sum', files: 'add.js', verify: 'node add.test.js' },
    ];
    const sample = phase(planOf('01-01', steps));
    await sample.run('execute 1', [writing({ 'add.test.js': testOf(2) }), writing(CODE)]);
    expect(subjects(sample.root).slice(0, 2)).toEqual([
      'test(01-01): `RED`: the sum',
      'feat(01-01): `GREEN`: the sum',
    ]);
  });

  test('a failing test that a hook refuses is committed along with its code', async () => {
    const sample = phase(tdd());
    inShell(
      sample.root,
      `printf '#!/bin/sh\\nnode add.test.js' > .git/hooks/pre-commit; chmod +x .git/hooks/pre-commit`,
    );
    await sample.run('execute 1', [writing({ 'add.test.js': testOf(2) }), writing(CODE)]);
    expect([git(sample.root, 'show', '--format=%s', '--name-only', 'HEAD~1'), isTidy(sample.root)]).toEqual([
      'feat(01-01): step 1\n\nadd.js\nadd.test.js',
      true,
    ]);
  });
});
