import { expect, test } from 'vitest';
import { read } from '../../support/files';
import { git, subjects } from '../../support/git';
import { config, frontMatter, plan, summary } from '../../support/planning';
import { answer, call } from '../../support/scriptedModel';
import { briefs, byRole, done, project, write } from '../../support/workflow';

const SESSION = '.planning/debug/sums-are-wrong.md';
const files = {
  ...plan('01-01'),
  ...summary('01-01'),
  'add.js': 'module.exports = (a, b) => a - b;\n',
  '.claude/skills/js/SKILL.md': frontMatter({ description: 'JavaScript review' }, 'Mind NaN.'),
};
const cycle = (outcome, more = {}) => ({ status: 'done', outcome, ...more });
const cause = (line = 1) =>
  cycle('root_cause', { cause: { text: 'It subtracts', at: [{ path: 'add.js', line }], fix: 'Add' } });
const fixer = () => [write('add.js', 'module.exports = (a, b) => a + b;\n'), done('Added.')];
const reviewer = { verdict: 'looks good', notes: 'Fine.' };
const GONE = [/bug gone/, 'yes'];

test('each cycle starts afresh from the file, and a confirmed fix resolves the session', async () => {
  const { root, run } = project(files);
  const cycles = [
    cycle('checkpoint', {
      question: 'Which input?',
      eliminated: [{ hypothesis: 'The cache', evidence: 'There is none' }],
    }),
    cause(),
  ];
  const result = await run('debug Sums are wrong', byRole({ debugger: cycles, reviewer, fixer }), {
    answers: [[/Which input/, '1 and 1'], GONE],
  });
  expect([briefs(result, 'debugger')[1], briefs(result, 'reviewer')[0]]).toEqual([
    expect.stringMatching(/The cache.*1 and 1/s),
    expect.stringContaining('Mind NaN'),
  ]);
  expect(result.text).toMatch(
    /Cause: It subtracts \(add\.js:1\).*Fix: Added.*Cycles: 2.*TDD: no.*Specialist: looks good/s,
  );
  expect([
    read(root, SESSION.replace('debug/', 'debug/resolved/')),
    subjects(root)[0],
    git(root, 'status', '--short'),
  ]).toEqual([expect.stringMatching(/status: resolved.*## Specialist Review/s), 'fix: sums are wrong', '']);
});

test('an invented cause is inconclusive, and an abandoned session is listed and continued', async () => {
  const { root, run } = project({ ...files, ...config({ workflow: { debug_specialist: false } }) });
  expect((await run('debug Sums are wrong', byRole({ debugger: cause(99) }))).status).toBe('stopped');
  expect((await run('debug list')).text).toContain('sums-are-wrong (investigating)');
  const choices = ['add', 'on'];
  await run(
    'debug continue sums-are-wrong',
    byRole({ debugger: [cycle('inconclusive'), cycle('inconclusive'), cause()], fixer }),
    {
      answers: [
        [/No cause/, () => choices.shift()],
        [/What else/, 'Only on Mondays'],
      ],
    },
  );
  expect(read(root, SESSION)).toMatch(/status: awaiting_human_verify.*cycles: 4.*Only on Mondays/s);
});

test('--diagnose changes no code, even through a command', async () => {
  const { root, run } = project(files);
  const meddling = () => [call('run_command', { command: 'echo // >> add.js' }), answer(cause())];
  const { text } = await run('debug Sums are wrong --diagnose', byRole({ debugger: [meddling, cause()] }), {
    answers: [
      [/wants to run/, true],
      [/No cause/, 'on'],
    ],
  });
  expect([text, read(root, 'add.js')]).toEqual([
    expect.stringContaining('Fix: not applied'),
    files['add.js'],
  ]);
});

test('"complete" is the user\'s to confirm', async () => {
  const verdicts = ['no', 'yes'];
  const result = await project(files).run('debug Sums are wrong', byRole({ debugger: cycle('complete') }), {
    answers: [[/bug gone/, () => verdicts.shift()]],
  });
  expect([result.message, briefs(result, 'debugger')[1]]).toEqual([
    'Resolved.',
    expect.stringContaining('still there'),
  ]);
});

test.each([
  ['plan', 'plan', 1],
  ['hand', 'debug', 0],
])('the fix can be left to "%s"', async (choice, next, gaps) => {
  const { store, run } = project(files);
  const result = await run('debug Sums are wrong', byRole({ debugger: cause() }), {
    answers: [[/Root cause/, choice]],
  });
  expect([
    result.next[0].workflow,
    (await store.read()).phases[0].folder.uats.flatMap(({ value }) => value.tests).length,
  ]).toEqual([next, gaps]);
});

test('under TDD our code sees the test fail, the user confirms, and then it must pass', async () => {
  const { root, run } = project(files);
  const testing = (sum) => () => [
    write(
      'add.test.js',
      `const assert = require('node:assert');\nassert.equal(require('./add.js')(1, 1), ${sum});`,
    ),
    done(),
  ];
  const result = await run(
    'debug Sums are wrong --tdd',
    byRole({
      debugger: cause(),
      tester: [testing(0), testing(2)],
      fixer: [() => [write('add.js', 'module.exports = () => 0;'), done()], fixer],
    }),
  );
  expect([
    briefs(result, 'tester').length,
    briefs(result, 'fixer').length,
    briefs(result, 'reviewer'),
    result.asked.at(-1).text,
  ]).toEqual([2, 2, [], 'The new test fails. Is that the bug?']);
  expect(subjects(root).slice(0, 2)).toEqual(['test: show that Sums are wrong', 'fix: sums are wrong']);
});

test('a fix that is held goes on with a hint, and its failing test is not written twice', async () => {
  const { root, run } = project(files);
  const check = "const assert = require('node:assert');\nassert.equal(require('./add.js')(1, 1), 2);";
  const tester = () => [write('add.test.js', check), done()];
  const asking = { status: 'blocked', summary: 'Whole numbers only?' };
  await run('debug Sums are wrong --tdd', byRole({ debugger: cause(), tester, fixer: asking }));

  const wrong = () => [write('add.js', 'module.exports = () => 0;'), done()];
  const result = await run('resume --hint "Any number."', byRole({ fixer: [wrong, fixer] }));
  expect(briefs(result, 'fixer')).toEqual([expect.stringContaining('Any number.'), expect.any(String)]);
  expect(read(root, 'add.js')).toContain('a + b');
  expect(subjects(root).slice(0, 2)).toEqual(['test: show that Sums are wrong', 'fix: sums are wrong']);
});
