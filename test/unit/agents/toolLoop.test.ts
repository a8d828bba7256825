import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { GsdError } from '../../../extension/model/errors';
import { folder, read } from '../../support/files';
import { answer, call } from '../../support/scriptedModel';
import { done, READ_ONLY, start } from './harness';

const write = (path, content = 'x') => call('write_file', { path, content });
const never = new Promise(() => {});

describe('a run', () => {
  test('works through the tools, streams what happens and returns the answer', async () => {
    const cwd = folder({ 'a.js': 'let a = 1;\n' });
    const { result, events, requests } = start(
      [
        ['Let me ', 'look.', call('read_file', { path: 'a.js' })],
        call('edit_file', { path: 'a.js', old_text: '1', new_text: '2' }),
        done,
      ],
      { cwd },
    );
    expect(await result).toEqual({ summary: 'Done' });
    expect(read(cwd, 'a.js')).toBe('let a = 2;\n');
    expect(events.map((event) => event.text ?? event.summary ?? event.type)).toEqual([
      'Let me ',
      'look.',
      'call',
      'Read a.js',
      'call',
      'Edit a.js',
      'call',
    ]);
    expect(requests[1].messages[1].text).toBe('Let me look.');
    expect(events[2].promptBytes).toBeGreaterThan(JSON.stringify(requests[0].tools).length);
    expect(events[4].inputTokens).toBeGreaterThan(events[2].inputTokens);
  });

  test("offers only the role's tools", async () => {
    const { result, requests } = start([done], { policy: READ_ONLY });
    await result;
    expect(requests[0].tools.map(({ name }) => name)).toEqual([
      'list_files',
      'search_files',
      'read_file',
      'submit_answer',
    ]);
    expect(requests[0].tools.at(-1).inputSchema).toMatchObject({ type: 'object', required: ['summary'] });
  });

  test('runs the calls that come with an answer first', async () => {
    const cwd = folder();
    await start([[done, write('a.txt')]], { cwd }).result;
    expect(read(cwd, 'a.txt')).toBe('x');
  });

  test('does not accept an answer that came with a failed call', async () => {
    const { result, requests } = start([[done, write('.env')], answer({ summary: 'Blocked' })]);
    expect(await result).toEqual({ summary: 'Blocked' });
    expect(requests[1].results[0]).toMatch(/another call in this round failed/);
  });
});

describe('a misbehaving model', () => {
  test('is told what is wrong with its answer', async () => {
    const { result, requests } = start([answer({}), answer({ summary: 7 }), done]);
    expect(await result).toEqual({ summary: 'Done' });
    expect(requests[1].results[0]).toMatch(/None arrived/);
    expect(requests[2].results[0]).toMatch(/expected string[^]*summary/);
  });

  test('is nudged twice for prose or silence, and no more', async () => {
    expect(await start(['All done!', [], done]).result).toEqual({ summary: 'Done' });

    const { result, requests } = start(() => 'All done!');
    await expect(result).rejects.toThrow(/without submitting/);
    expect(requests).toHaveLength(3);
    expect(requests[1].messages.at(-1).text).toMatch(/call submit_answer/);
  });

  test('leaves a valid history despite repeated ids, odd names and odd arguments', async () => {
    const garbage = [
      call('list_files', {}, 'same'),
      call('no such.tool', {}, 'same'),
      call('read_file', null, ''),
      call('', ['x'], 'call_1'),
    ];
    const { result, requests } = start([garbage, garbage, done]);
    await result;
    expect(requests[2].results).toEqual([
      expect.stringMatching(/^No files/),
      expect.stringMatching(/no tool no_such_tool\. Use list_files/),
      expect.stringMatching(/do not fit[^]*path/),
      expect.stringMatching(/no tool/),
    ]);
  });

  test('is warned before its last round, and stopped after it', async () => {
    const { result, requests } = start(({ round }) => write(`${round}.txt`), { maxRounds: 4 });
    await expect(result).rejects.toThrow(/did not finish in 4 rounds/);
    expect(requests.map(({ messages }) => /last round/.test(messages.at(-1).text))).toEqual([
      false,
      false,
      false,
      true,
    ]);
  });

  test('is stopped early when it repeats itself', async () => {
    const { result, requests } = start(() => call('list_files'));
    await expect(result).rejects.toThrow(/kept repeating/);
    expect(requests).toHaveLength(5);
  });

  test('gets 25 calls a round', async () => {
    const cwd = folder();
    const { result, requests } = start([Array.from({ length: 27 }, (_, n) => write(`${n}.txt`)), done], {
      cwd,
    });
    await result;
    expect(readdirSync(cwd)).toHaveLength(25);
    expect(requests[1].results[26]).toMatch(/Not run/);
  });

  test.each([
    [new Error('socket hang up'), 'model_failed'],
    [new GsdError('model_quota', 'Used up.'), 'model_quota'],
  ])('changes nothing when its stream breaks with %s', async (error, reason) => {
    const cwd = folder();
    const failure = await start([['Writing', write('a.txt'), error]], { cwd }).result.catch((error) => error);
    expect(failure.reason).toBe(reason);
    expect(failure.message).toContain(error.message);
    expect(readdirSync(cwd)).toEqual([]);
  });
});

describe('cancelling', () => {
  test('before the start sends nothing', async () => {
    const { result, requests } = start([done], { signal: AbortSignal.abort() });
    await expect(result).rejects.toMatchObject({ reason: 'cancelled' });
    expect(requests).toEqual([]);
  });

  test.each([
    ['a stalled stream', ['Thinking', never], 'onEvent'],
    ['an unanswered approval', [call('run_command', { command: 'echo x > a.txt' }), done], 'approve'],
    ['a pending write', [write('a.txt'), done], 'beforeWrite'],
    ['a round that has yet to act', [write('a.txt'), done], 'onEvent'],
  ])('ends %s', async (_, turn, hook) => {
    const cwd = folder();
    const controller = new AbortController();
    const abort = () => {
      controller.abort();
      return never;
    };
    const { result } = start([turn], { cwd, signal: controller.signal, [hook]: abort });
    await expect(result).rejects.toMatchObject({ reason: 'cancelled' });
    expect(readdirSync(cwd)).toEqual([]);
  });

  test('ends a running command', async () => {
    const cwd = folder({
      'wait.cjs': 'require("fs").writeFileSync("started", ""); setInterval(() => {}, 1000)',
    });
    const controller = new AbortController();
    const { result } = start([call('run_command', { command: 'node wait.cjs' })], {
      cwd,
      signal: controller.signal,
    });
    await expect.poll(() => readdirSync(cwd), { timeout: 30_000 }).toContain('started');
    controller.abort();
    await expect(result).rejects.toMatchObject({ reason: 'cancelled' });
  });
});

// The scripted model refuses a request that is too large, so each run that ends also proves the fit.
describe('a small context', () => {
  const lines = (count) => 'a line of about forty characters in all\n'.repeat(count);
  const resultsOf = ({ messages }) => messages.flatMap(({ results = [] }) => results.map(({ text }) => text));

  test('loses the oldest results first', async () => {
    const cwd = folder({ a: lines(100), b: lines(100), c: lines(100) });
    const reads = ['a', 'b', 'c'].map((path) => call('read_file', { path }));
    const { result, requests } = start([...reads, done], { cwd, maxInputTokens: 4500 });
    await result;
    expect(resultsOf(requests[3]).map((text) => text.includes('removed to make room'))).toEqual([
      true,
      false,
      false,
    ]);
    expect(requests[3].brief).toBe(requests[0].brief);
  });

  test('loses whole rounds when the calls are large, and recalls what they did', async () => {
    const writes = ['a', 'b', 'c', 'd'].map((path) => write(path, lines(120)));
    const { result, requests } = start([...writes, done], { maxInputTokens: 4500 });
    await result;
    expect(requests[4].messages[1].text).toContain('Write a\nWrite b');
    expect(requests[4].messages.at(-2).calls[0].input.path).toBe('d');
  });

  test('asks for less when one result cannot fit', async () => {
    const cwd = folder({ big: lines(500), small: 'kept' });
    const reads = ['small', 'big'].map((path) => call('read_file', { path }));
    const { result, requests } = start([reads, done], { cwd, maxInputTokens: 3000 });
    await result;
    expect(requests[1].results).toEqual([
      expect.stringContaining('kept'),
      expect.stringMatching(/of 500.*Ask for less/),
    ]);
  });

  test.each([
    ['brief', { maxInputTokens: 3000, data: [{ label: 'plan', text: lines(500) }] }],
    ['tool schemas', { maxInputTokens: 500 }],
  ])('fails clearly when the %s cannot fit', async (_, options) => {
    const { result, requests } = start([done], options);
    await expect(result).rejects.toThrow(/need about \d+ tokens.*larger context/);
    expect(requests).toEqual([]);
  });
});
