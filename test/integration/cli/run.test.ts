import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, json } from '../../support/cli';
import { UNVERIFIED } from '../../support/executing';
import { folder, read } from '../../support/files';
import { repository, subjects } from '../../support/git';
import { plan, task } from '../../support/planning';
import { diligentClaude, standIn } from '../../support/standIn';

const execute = (root, claude, ...flags) =>
  cli(root, ['run', 'execute', '1', '--agent-command', claude, '--json-errors', ...flags]);

test('run executes and verifies a phase through Claude Code', async () => {
  const root = repository(plan('01-01'));
  expect(
    await json(root, 'run', 'execute', '1', '--yes', '--plan', '01', '--agent-command', diligentClaude()),
  ).toMatchObject({ workflow: 'execute', status: 'done' });
  expect((await json(root, 'status')).projects[0].phases[0].status).toBe('verified');
});

test('Claude Code gets the prompt on its input, a schema and narrow permissions, and its last result counts', async () => {
  const log = join(folder(), 'call.json');
  const claude = standIn(
    'claude',
    `fs.writeFileSync(${JSON.stringify(log)}, JSON.stringify({ args, prompt: input() }));
    console.log('not json');
    for (const answer of ['first', 'last']) print({ type: 'result', structured_output: { answer } });`,
  );
  const { out } = await cli(repository(plan('01-01')), ['run', 'ask', 'Why?', '--agent-command', claude]);
  const { args, prompt } = JSON.parse(read(log, ''));
  expect([out, prompt]).toEqual(['last\n', expect.stringContaining('Why?')]);
  expect(args.join(' ')).toMatch(
    /^-p .*--output-format stream-json --json-schema \{.*--tools Read --permission-mode default/,
  );
  expect(args.join(' ')).not.toMatch(/bypass|dangerously/);
});

test('an answer that does not fit, and was not sent back within its turn, is corrected in another', async () => {
  const claude = standIn(
    'claude',
    `const isTold = input().includes('label="What is wrong with it"');
    if (!isTold) fs.writeFileSync('01-01.js', '// built');
    print({ type: 'result', structured_output: { status: isTold ? 'done' : 'great', summary: 'Built' } });`,
  );
  const root = repository({ ...plan('01-01'), ...UNVERIFIED });
  expect([(await execute(root, claude, '--yes')).code, read(root, '01-01.js')]).toEqual([0, '// built']);
});

test.each([
  [2, 'dies', "fs.writeFileSync('01-01.js', ''); process.exit(3)", ''],
  [
    2,
    'answers garbage',
    "fs.writeFileSync('01-01.js', ''); print({ type: 'result', structured_output: { status: 'great' } })",
    '',
  ],
  [
    1,
    'is not signed in',
    "print({ type: 'result', is_error: true, result: 'Please run /login' })",
    'model_no_permission',
  ],
  [
    1,
    'leaks a secret',
    `fs.writeFileSync('01-01.js', 'ghp_' + 'a1'.repeat(18)); print({ type: 'result', structured_output: { status: 'done' } })`,
    'security_scan_failed',
  ],
])('run exits %i and commits nothing when Claude Code %s', async (code, _, body, reason) => {
  const root = repository(plan('01-01'));
  expect(await execute(root, standIn('claude', body), '--yes')).toMatchObject({
    code,
    err: expect.stringContaining(reason),
  });
  expect(subjects(root)).toEqual([]);
});

test('--yes never passes a checkpoint, and a person can answer by number', async () => {
  const root = repository(
    plan('01-01', {
      autonomous: false,
      tasks: [task({ files: '01-01.js' }), '<task type="checkpoint:human-verify"><name>Look</name></task>'],
    }),
  );
  const claude = diligentClaude();
  expect(await execute(root, claude, '--yes')).toMatchObject({
    code: 2,
    out: expect.stringContaining('waits for an answer: Look'),
  });
  expect(await cli(root, ['run', 'resume', '--agent-command', claude], {}, ['y', '1'])).toMatchObject({
    code: 0,
    err: expect.stringContaining('1. Approved'),
  });
});

test.each([
  ['sdk_unknown_command', ['nope']],
  ['sdk_missing_arg', ['execute']],
  ['usage', ['execute', '1', '--nope']],
  ['phase_not_found', ['execute', '9']],
  ['sdk_fail_fast', ['resume']],
  ['model_unavailable', ['execute', '1', '--yes']],
])('%s is the reason for run %j', async (reason, args) => {
  const { code, err } = await cli(repository(plan('01-01')), [
    '--json-errors',
    'run',
    ...args,
    '--agent-command',
    './absent',
  ]);
  expect([code, JSON.parse(err).reason]).toEqual([1, reason]);
});
