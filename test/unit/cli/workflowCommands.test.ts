import { expect, test } from 'vitest';
import { CATALOG } from '../../../extension/workflows/catalog';
import { cli, json } from '../../support/cli';
import { repository } from '../../support/git';
import { plan } from '../../support/planning';
import { diligentClaude } from '../../support/standIn';

const help = async (...args) => (await cli('.', [...args, '--help'])).out.replace(/\s+/g, ' ');

test("a workflow runs under its own name, with its own flags and run's", async () => {
  const root = repository({ ...plan('01-01'), ...plan('01-02') });
  const flags = ['--plan', '01', '--yes', '--budget=0', '--allow', 'ls', '--agent-command', diligentClaude()];
  expect(await json('.', '--cwd', root, 'execute', '1', ...flags)).toMatchObject({ workflow: 'execute' });
  const { plans } = (await json(root, 'status')).projects[0].phases[0];
  expect(plans.map(({ status }) => status === 'executed')).toEqual([true, false]);
});

test.each([
  ['sdk_missing_arg', ['execute']],
  ['usage', ['execute', '1', '--nope']],
  ['usage', ['execute', '1', '2']],
  ['sdk_unknown_command', ['exekute', '1']],
])('%s is the reason for %j', async (reason, args) => {
  const { code, err } = await cli(repository(plan('01-01')), [
    '--json-errors',
    ...args,
    '--agent-command',
    './absent',
  ]);
  expect([code, JSON.parse(err).reason]).toEqual([1, reason]);
});

test.each(CATALOG)('the help of $name has its operands and flags', async (workflow) => {
  const text = await help('run', workflow.name);
  expect(text).toContain(`gsd-workbench run ${workflow.name} ${workflow.operands}`);
  expect(text).toContain(workflow.help);
  for (const [name, flag] of Object.entries(workflow.flags)) {
    expect(text).toContain(`--${name} `);
    expect(text).toContain(flag.help);
  }
});

test('a workflow has that help under its own name too, and the top-level help names them all', async () => {
  expect(await help('execute')).toBe((await help('run', 'execute')).replace('run execute', 'execute'));
  const listed = (await help()).split('Workflows:')[1];
  expect(CATALOG.filter(({ name }) => !listed.includes(` ${name}`))).toEqual([]);
});
