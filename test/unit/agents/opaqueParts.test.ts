import { expect, test } from 'vitest';
import { z } from 'zod';
import { partsOf } from '../../../extension/agents/reply';
import { ToolLoopAgent } from '../../../extension/agents/toolLoop';
import { folder } from '../../support/files';
import { call, scriptedModel } from '../../support/scriptedModel';
import { done, READ_ONLY } from './harness';

const thought = (signature, text = '') => call('think', { signature, text });
const read = (path) => call('read_file', { path });

/** What the model's last request held of its own replies. A `thought` reaches the loop as a part it does not know. */
async function historyAfter(script, maxInputTokens = undefined) {
  const model = scriptedModel([...script, done], { maxInputTokens });
  async function* send(request, signal) {
    for await (const part of model.send(request, signal)) {
      const { name, input } = part.call ?? {};
      yield name === 'think' ? { type: 'opaque', value: input.signature, text: input.text } : part;
    }
  }
  const long = 'a line of about forty characters in all\n'.repeat(100);
  const input = {
    cwd: folder({ a: long, b: long, c: long }),
    instruction: 'Read.',
    data: [],
    signal: new AbortController().signal,
    onEvent() {},
  };
  const role = { name: 'reader', prompt: 'You read.', policy: READ_ONLY, maxRounds: 9 };
  await new ToolLoopAgent({ ...model, send }).run(role, input, z.object({ summary: z.string() }));
  const { messages } = model.requests.at(-1);
  const replies = messages.filter(({ role }) => role === 'assistant');
  return {
    replies: replies.map((reply) =>
      partsOf(reply).map((part) => part.value ?? part.text ?? part.call.input.path),
    ),
    isTrimmed: JSON.stringify(messages).includes('removed to make room'),
  };
}

test('parts that we do not know go back where they stood', async () => {
  const reply = [
    thought('1'),
    thought('2'),
    'Two ',
    'files.',
    thought('3'),
    read('a'),
    thought('4'),
    read('b'),
  ];
  expect((await historyAfter([reply])).replies).toEqual([['1', '2', 'Two files.', '3', 'a', '4', 'b']]);
});

test('they stay when results are trimmed', async () => {
  const script = ['a', 'b', 'c'].map((path) => [thought(`For ${path}`), read(path)]);
  expect(await historyAfter(script, 4000)).toEqual({
    isTrimmed: true,
    replies: [
      ['For a', 'a'],
      ['For b', 'b'],
      ['For c', 'c'],
    ],
  });
});

test('their words take room, and go only with their whole round', async () => {
  const script = ['a', 'b'].map((path) => [thought(`For ${path}`, 'Hm. '.repeat(2000)), read(path)]);
  expect((await historyAfter(script, 4000)).replies).toEqual([['For b', 'b']]);
});
