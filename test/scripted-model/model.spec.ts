import { expect, test } from '@playwright/test';
import { ScriptedModel } from './model';
import { say, sequence } from './script';
import type { Message, Part, Reply, WireRequest } from './wire';

const text = (text: string): Part => ({ type: 'text', text });
const call = (callId: string): Part => ({ type: 'call', callId, name: 'read_file', input: {} });
const result = (callId: string, text = callId): Part => ({ type: 'result', callId, text });
const user = (...parts: Part[]): Message => ({ role: 'user', parts });
const assistant = (...parts: Part[]): Message => ({ role: 'assistant', parts });

let model: ScriptedModel;
test.beforeEach(async () => {
  model = await ScriptedModel.start();
  model.follows(sequence(say('Fine.')));
});
test.afterEach(() => model.stop());

async function send(...history: Message[]): Promise<Reply> {
  const messages = [user(text('Go.')), ...history];
  const request: WireRequest = { messages, tools: [], toolRequired: false, maxInputTokens: 100 };
  return (await fetch(model.url, { method: 'POST', body: JSON.stringify(request) })).json();
}

test('a sound history reaches the script', async () => {
  const reply = await send(assistant(text('Reading.'), call('a'), call('b')), user(result('b'), result('a')));
  expect(reply).toEqual({ text: 'Fine.' });
  expect(model.requests).toMatchObject([{ prompt: 'Go.', round: 1, results: ['b', 'a'] }]);
  expect(model.faults).toEqual([]);
});

const BROKEN = {
  'calls that nothing follows': [assistant(call('a'))],
  'a call without its result': [assistant(call('a'), call('b')), user(result('a'))],
  'a result without its call': [assistant(text('Done.')), user(result('a'))],
  'two results for one call': [assistant(call('a')), user(result('a'), result('a'))],
  'text among the results': [assistant(call('a')), user(result('a'), text('Hurry.'))],
  'results from the assistant': [assistant(call('a')), assistant(result('a'))],
  'streamed text left in pieces': [assistant(text('One '), text('two.')), user(text('And?'))],
};

for (const [name, history] of Object.entries(BROKEN)) {
  test(`a history with ${name} is refused and recorded`, async () => {
    expect(await send(...history)).toHaveProperty('error');
    expect(model.faults).toHaveLength(1);
  });
}

test('tool results count toward the input limit', async () => {
  const reply = await send(assistant(call('a')), user(result('a', 'x'.repeat(500))));
  expect(reply.error?.message).toContain('token limit');
});

test('a request beyond the end of the script is a fault', async () => {
  await send();
  expect(await send()).toHaveProperty('error');
  expect(model.faults).toHaveLength(1);
});
