import { expect, test } from 'vitest';
import { z } from 'zod';
import { ToolLoopAgent } from '../../../extension/agents/toolLoop';
import { folder } from '../../support/files';
import { answer, call, scriptedModel } from '../../support/scriptedModel';
import { READ_ONLY } from './harness';

const user = { role: 'user', text: 'Go' };
const calls = (...ids) => ({ role: 'assistant', text: '', calls: ids.map((id) => call('t', {}, id)) });
const results = (...ids) => ({ role: 'tool', results: ids.map((callId) => ({ callId, text: 'ok' })) });

test.each([
  ['a missing result', [user, calls('a', 'b'), results('a')], /exactly one result/],
  ['a message between call and result', [user, calls('a'), user, results('a')], /exactly one result/],
  ['a result with no call', [user, results('a')], /exactly one result/],
  ['a repeated id', [user, calls('a'), results('a'), calls('a'), results('a')], /repeated/],
])('rejects %s', async (_, messages, why) => {
  await expect(scriptedModel(['Hi']).send({ messages, tools: [] }).next()).rejects.toThrow(why);
});

test('one script and one agent serve parallel runs', async () => {
  const agent = new ToolLoopAgent(
    scriptedModel(({ brief, round, results }) =>
      round === 0
        ? call('read_file', { path: brief.includes('Plan A') ? 'a' : 'b' })
        : answer({ saw: results[0] }),
    ),
  );
  const cwd = folder({ a: 'apples', b: 'beans' });
  const run = (instruction) =>
    agent.run(
      { name: 'reader', prompt: 'Read.', policy: READ_ONLY, maxRounds: 3 },
      { cwd, instruction, data: [], signal: new AbortController().signal, onEvent() {} },
      z.object({ saw: z.string() }),
    );
  const [a, b] = await Promise.all([run('Plan A'), run('Plan B')]);
  expect(a.saw).toContain('apples');
  expect(b.saw).toContain('beans');
});
