import { describe, expect, test } from 'vitest';
import { widthOf } from '../../../extension/cli/live/fit';
import { laneLines } from '../../../extension/cli/live/laneLines';
import { LiveUser } from '../../../extension/cli/live/liveUser';
import { openSurface } from '../../../extension/cli/surface';
import { cli, fakeScreen, json, KEYS } from '../../support/cli';
import { repository, subjects } from '../../support/git';
import { plan } from '../../support/planning';
import { diligentClaude } from '../../support/standIn';

const { enter, up, down, ctrlC } = KEYS;
const lane = (name, more = {}) => ({
  name,
  title: '',
  state: 'running',
  note: '',
  calls: 0,
  spans: [],
  ...more,
});
const question = (text, more = {}) => ({
  text,
  choices: [
    { value: 'name', label: 'By name' },
    { value: 'shop', label: 'By shop' },
  ],
  recommended: 'shop',
  ...more,
});
const approval = { lane: '03-01', cwd: '/shop', command: 'npm run build' };

function person(...size) {
  const terminal = fakeScreen(...size);
  const interruption = new AbortController();
  return { ...terminal, interruption, user: new LiveUser(terminal.screen, interruption.signal) };
}

describe('the line of a plan', () => {
  test('has its title, activity, requests and note', () => {
    const spans = [{ activity: 'check', from: 0, to: null }];
    const lanes = [
      lane('03-01', { title: 'Levels', calls: 2, note: 'Count', spans }),
      lane('03-02', { title: 'List', state: 'waiting' }),
    ];
    expect(laneLines(lanes, 80, 10)).toEqual([
      '03-01  Levels  running: checking  2 requests  Count',
      '03-02  List    waiting',
    ]);
  });

  test.each([1, 10, 40])('is one inert line within %i cells', (width) => {
    const text = `\x1b[2J漢字\n\u202e${'🍎'.repeat(50)}`;
    const [line] = laneLines([lane(text, { title: text, note: text })], width, 10);
    expect(widthOf(line)).toBeLessThanOrEqual(width);
    expect(line).toMatch(/^[^\p{Cc}\u202e]*…$/u);
  });

  test('goes to those at work where the window is low', () => {
    const states = ['done', 'done', 'failed', 'waiting', 'running'];
    const lanes = states.map((state, index) => lane(`0${index}`, { state }));
    expect(laneLines(lanes, 80, 3)).toEqual(['02  failed', '04  running', 'and 3 more: 1 waiting, 2 done']);
  });
});

test('live lines are replaced in place, and step aside for a prompt', async () => {
  const { user, shows, text, answer } = person();
  user.showRun({ lanes: [lane('03-01', { note: 'First' })] });
  await shows('First');
  user.showRun({ lanes: [lane('03-01', { note: 'Second' })] });
  user.progress('Reading');
  await shows('Reading');
  expect(text()).toBe('03-01  running  Second\nReading');

  const chosen = user.choose(question('Which order?'));
  await shows('Which order?');
  user.show({ kind: 'text', text: 'Meanwhile' });
  expect(text()).not.toMatch(/Second|Meanwhile/);
  await answer('Which order?', enter);
  expect(await chosen).toBe('shop');
  await user.close();
  expect(text()).toMatch(/By shop \(recommended\)\nMeanwhile\n03-01 {2}running {2}Second$/);
});

test('questions of parallel plans take turns, and name their plans', async () => {
  const { user, shows, text, answer } = person();
  const answers = Promise.all([
    user.choose(question('Which order?', { lane: '03-01' })),
    user.ask(question('And here?', { lane: '03-02' })),
  ]);
  await shows('03-01: Which order?');
  expect(text()).not.toContain('And here?');
  await answer('03-01: Which order?', up, enter);
  await answer('03-02: And here?', down, enter);
  await answer('Your answer', 'By price', enter);
  expect(await answers).toEqual(['name', 'By price']);
});

describe('an approval', () => {
  test.each([
    ['once', [up, up]],
    ['run', [up]],
  ])('can allow: %s', async (allow, keys) => {
    const { user, answer, text } = person();
    const permission = user.approve(approval);
    await answer('03-01: May the model run', ...keys, enter);
    expect(await permission).toEqual({ allow });
    expect(text()).toMatch(/Folder: +\/shop\n.*Command: npm run build/);
  });

  test.each(['Use the cache', ''])('is declined by Enter, here with the reason %j', async (reason) => {
    const { user, answer } = person();
    const permission = user.approve(approval);
    await answer('May the model run', enter);
    await answer('Why not?', reason, enter);
    expect(await permission).toEqual({ allow: false, reason });
  });

  test('hides no part of the command, and takes no key that was typed before it', async () => {
    const { user, screen, answer, text, written } = person();
    screen.input.write(up + enter);
    const permission = user.approve({ ...approval, command: 'ls \x1b]0;; touch x\x07' });
    await answer('May the model run', enter);
    await answer('Why not?', enter);
    expect(await permission).toMatchObject({ allow: false });
    expect(text()).toContain('ls \\u001b]0;; touch x\\u0007');
    expect(written()).not.toContain('\x07');
  });
});

test.each([
  ['Ctrl+C', ({ screen }) => screen.input.write(ctrlC)],
  ['a signal', ({ interruption }) => interruption.abort()],
])('%s in a prompt cancels the run, and the questions that wait', async (_, cancel) => {
  const at = person();
  const answers = Promise.allSettled([at.user.choose(question('First?')), at.user.approve(approval)]);
  await at.shows('First?');
  cancel(at);
  expect((await answers).map(({ reason }) => reason.reason)).toEqual(['cancelled', 'cancelled']);
  expect(at.user.signal.aborted).toBe(true);
  expect(at.text()).not.toContain('npm run build');
});

test.each([
  ['a terminal', { interactive: true, env: {} }, false, true],
  ['--yes', { interactive: true, env: {} }, true, false],
  ['a pipe', { interactive: false, env: {} }, false, false],
  ['TERM=dumb', { interactive: true, env: { TERM: 'dumb' } }, false, false],
])('only a person at a terminal is asked through approve: %s', async (_, kind, yes, approves) => {
  const terminal = { ...kind, screen: () => fakeScreen().screen, interruption: () => AbortSignal.any([]) };
  expect('approve' in (await openSurface(terminal, yes)).user).toBe(approves);
});

describe('a phase', () => {
  const execute = (root, screen, env = {}, input = []) =>
    cli(
      root,
      ['execute', '1', '--json', '--json-errors', '--agent-command', diligentClaude()],
      env,
      input,
      screen,
    );

  test('is confirmed in a prompt, and leaves a line for each plan', async () => {
    const { screen, answer, text } = fakeScreen();
    const ended = execute(repository(plan('01-01')), screen);
    await answer('/ ○ No', enter);
    expect(JSON.parse((await ended).out)).toMatchObject({ status: 'done', held: [] });
    expect(text().match(/^01-01 .*done +1 request$/gm)).toHaveLength(1);
  });

  test('is cancelled by Ctrl+C in that prompt', async () => {
    const root = repository(plan('01-01'));
    const { screen, answer } = fakeScreen();
    const ended = execute(root, screen);
    await answer('/ ○ No', ctrlC);
    expect(JSON.parse((await ended).err).reason).toBe('cancelled');
    expect(subjects(root)).toEqual([]);
    expect((await json(root, 'runs')).runs.map(({ state }) => state)).not.toContain('running');
  });

  test('is asked about in plain lines with TERM=dumb', async () => {
    const { screen, written } = fakeScreen();
    const { code, err } = await execute(repository(plan('01-01')), screen, { TERM: 'dumb' }, ['y']);
    expect([code, err, written()]).toEqual([0, expect.stringContaining('2. No'), '']);
  });
});
