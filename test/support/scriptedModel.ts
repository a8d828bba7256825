import assert from 'node:assert/strict';

/** One tool call of a turn. Its id is made up unless given. */
export const call = (name, input = {}, id = undefined) => ({ name, input, id });

/** The call that ends a run. */
export const answer = (input) => call('submit_answer', input);

const countTokens = (text) => Math.ceil(text.length / 4);

/**
 * A `ChatModel` that follows a script, and is as strict about its input as a real provider.
 *
 * The script is a list of turns, or a function of the request that gives one. A turn is a part, a
 * list of parts, or a function of the request that gives either. A part is prose, a `call`, an Error
 * to throw, or a promise of a part, which holds the stream up.
 *
 * Besides `messages` and `tools`, a request has `brief` (the first message), `round` (from 0 in each
 * run, while nothing is trimmed away), `results` (the texts of the last round's results) and `signal`.
 * Parallel agents can share one model: tell them apart by `brief`.
 */
export function scriptedModel(script, { maxInputTokens = 100_000, name = 'Scripted' } = {}) {
  const requests = [];
  let calls = 0;
  return {
    name,
    maxInputTokens,
    requests,
    countTokens: async (text) => countTokens(text),
    async *send(sent, signal) {
      checkHistory(sent.messages);
      assert(countTokens(textOf(sent)) <= maxInputTokens, 'The request is larger than maxInputTokens');
      const request = describe(structuredClone(sent), signal);
      requests.push(request);

      const turn = Array.isArray(script) ? script[requests.length - 1] : script;
      const parts = typeof turn === 'function' ? await turn(request) : turn;
      assert(parts !== undefined, `The script has no turn for request ${requests.length}`);
      for await (const part of [parts].flat()) {
        if (part instanceof Error) throw part;
        if (typeof part === 'string') yield { type: 'text', text: part };
        else yield { type: 'call', call: { ...part, id: part.id ?? `scripted_${++calls}` } };
      }
    },
  };
}

function describe({ messages, tools }, signal) {
  return {
    messages,
    tools,
    signal,
    brief: messages[0].text,
    round: messages.filter(({ role }) => role === 'assistant').length,
    results: messages.findLast(({ role }) => role === 'tool')?.results.map(({ text }) => text) ?? [],
  };
}

function textOf({ messages, tools }) {
  const pieces = messages.flatMap(({ text = '', calls = [], results = [] }) => [
    text,
    ...calls.map(({ input }) => JSON.stringify(input)),
    ...results.map((result) => result.text),
  ]);
  return JSON.stringify(tools) + pieces.join('');
}

function checkHistory(messages) {
  assert.equal(messages[0]?.role, 'user', 'The history must start with the user');
  assert.notEqual(messages.at(-1).role, 'assistant', 'The history must not end with the model');
  const ids = new Set();
  let awaited = [];
  for (const { role, text, calls = [], results = [] } of messages) {
    const answered = results.map(({ callId }) => callId);
    assert.deepEqual(answered, awaited, 'Each call needs exactly one result, in the next message');
    assert(text?.trim() || calls.length || results.length, `An empty ${role} message`);
    assert(
      results.every((result) => result.text),
      'An empty result',
    );
    for (const { id, name, input } of calls) {
      assert(id && !ids.has(id), `The call id "${id}" is empty or repeated`);
      assert.match(name, /^[\w-]{1,64}$/);
      assert(input?.constructor === Object, 'Arguments must be an object');
      ids.add(id);
    }
    awaited = calls.map(({ id }) => id);
  }
}
