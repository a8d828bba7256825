/** An agent of our own making speaks the protocol here, so that it can misbehave. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outsideAgent } from '../../../extension/agents/outside/outsideAgent';
import { acpScript } from '../../support/acpScript';
import { phase } from '../../support/executing';
import { read } from '../../support/files';
import { git, subjects } from '../../support/git';
import { config, plan } from '../../support/planning';
import { standIn } from '../../support/standIn';

function working(line, body, { files = {}, session = undefined, models = {}, ...options } = {}) {
  const sample = phase(plan('01-01'), files);
  const command = `"${standIn('agent', acpScript(body, session))}" --acp`;
  const agent = outsideAgent({ name: 'acp', command }, { env: {}, projects: [] }, models);
  return { ...sample, ended: sample.run(line, [], { agent, ...options }) };
}

const DONE = "await tool('submit_answer', { status: 'done', summary: 'Built' });";
const BUILD = `await tool('write_file', { path: '01-01.js', content: '// built\\n' }); ${DONE}`;

test('it works with our tools, answers through one, and its cost is counted', async () => {
  const usage = '{ inputTokens: 10, cachedReadTokens: 900, outputTokens: 90, totalTokens: 1000 }';
  const { root, ended } = working('execute 1', `${BUILD} return { usage: ${usage} };`);
  expect(await ended).toMatchObject({ status: 'done', cost: { requests: 1, tokens: 1000 } });
  expect(read(root, '01-01.js')).toBe('// built\n');
});

test('each request for permission is judged by the role, and never allowed for good', async () => {
  const requests = {
    'an edit': { kind: 'edit', locations: [{ path: '01-01.js' }] },
    'a read': { kind: 'read', locations: [{ path: 'README.md' }] },
    "the plan's check": { kind: 'execute', rawInput: { command: ['test', '-d', '.'] } },
    'our tool': { kind: 'other', title: 'mcp__workbench__read_file' },
    'an edit that names no file': { kind: 'edit' },
    'a move onto a secret': { kind: 'move', locations: [{ path: 'a.js' }, { path: '.env' }] },
    'a diff of a record': {
      kind: 'edit',
      content: [{ type: 'diff', path: '.planning/STATE.md', newText: '' }],
    },
    'a read in the home folder': { kind: 'read', locations: [{ path: '~/notes' }] },
    'a search': { kind: 'search', locations: [{ path: '.' }] },
    'a fetch': { kind: 'fetch', title: 'Fetch a page' },
    'the check, elsewhere': { kind: 'execute', rawInput: { command: 'test -d .', cwd: '/srv' } },
    'a command titled like our tool': { kind: 'execute', title: 'workbench-read_file' },
  };
  const body = `const verdicts = {};
    for (const [name, call] of Object.entries(${JSON.stringify(requests)})) verdicts[name] = await permit(call);
    fs.writeFileSync('01-01.js', JSON.stringify(verdicts)); ${DONE}`;
  const { root, ended } = working('execute 1', body);

  const { asked } = await ended;

  const verdicts = Object.entries(JSON.parse(read(root, '01-01.js')));
  expect(verdicts.filter(([, verdict]) => verdict !== 'reject_once')).toEqual(
    Object.keys(requests)
      .slice(0, 4)
      .map((name) => [name, 'allow_once']),
  );
  expect(asked.slice(1).map(({ detail }) => detail)).toEqual(['cd /srv && test -d .', 'workbench-read_file']);
});

test("an agent that ends its turn at a refusal is told the user's reason, and goes on", async () => {
  const body = `if (turn === 1) return void (await permit({ kind: 'execute', rawInput: { command: 'npm i left-pad' } }));
    if (prompt.includes('No new packages')) { ${BUILD} }`;
  const { ended } = working('execute 1', body, {
    approve: async () => ({ allow: false, reason: 'No new packages' }),
  });
  expect(await ended).toMatchObject({ status: 'done', cost: { requests: 2 } });
});

test('an ignored file that it overwrote is put back when the work fails', async () => {
  const body = `await tool('write_file', { path: 'local.json', content: 'lost' }); process.exit(3);`;
  const { root, ended } = working('execute 1', body, {
    files: { '.gitignore': 'local.json\n', 'local.json': 'mine' },
  });
  expect([(await ended).status, read(root, 'local.json')]).toEqual(['failed', 'mine']);
});

test('nothing that it does after its answer takes effect', async () => {
  const { root, ended } = working(
    'execute 1',
    `${BUILD} await tool('write_file', { path: 'late.js', content: '' });`,
  );
  expect([(await ended).status, existsSync(join(root, 'late.js'))]).toEqual(['done', false]);
});

test.each([
  ['only talks', "say('All done!');", /without submitting an answer\. It said: All done!/],
  ['dies', "console.error('out of memory'); process.exit(1);", /failed \(out of memory\)/],
  [
    'never stops',
    "for (let n = 0; n < 99; n++) report({ kind: 'think' }); await new Promise(() => {});",
    /15 rounds/,
  ],
  ['is signed out', "throw { code: -32000, message: 'Authentication required' };", /is not signed in/],
  [
    'edits without asking',
    "report({ kind: 'edit', status: 'completed', locations: [{ path: 'a.js' }] }); await new Promise(() => {});",
    /changed a file without asking.*Write a\.js/,
  ],
])('a question fails in plain words when the agent %s', async (_, body, message) => {
  const { root, ended } = working('ask Why?', body);
  await expect(ended).rejects.toThrow(message);
  expect([subjects(root), git(root, 'status', '--short')]).toEqual([[], '']);
});

const NAMES = ['claude-sonnet-5', 'claude-haiku-4-5'];
const MODES = { currentModeId: 'auto', availableModes: ['auto', 'default'].map((id) => ({ id, name: id })) };
const OPTION = { id: 'model', name: 'Model', type: 'select', currentValue: NAMES[0] };

test.each([
  [
    'an option',
    { configOptions: [{ ...OPTION, options: NAMES.map((name) => ({ value: name, name })) }] },
    'value',
  ],
  [
    'the older list',
    { models: { currentModelId: NAMES[0], availableModels: NAMES.map((name) => ({ modelId: name, name })) } },
    'modelId',
  ],
])('it is put in the mode that asks, and on the model of the profile, through %s', async (_, models, key) => {
  const { ended } = working(
    'ask Why?',
    "await tool('submit_answer', { answer: JSON.stringify(settings) });",
    {
      files: config({ model_profile: 'budget' }),
      session: { modes: MODES, ...models },
    },
  );
  expect(JSON.parse((await ended).text)).toMatchObject({ modeId: 'default', [key]: 'claude-haiku-4-5' });
});
