import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { chooseModel } from '../../../extension/agents/modelChoice';
import { configuredModel } from '../../../extension/agents/modelProfiles';
import { failureOf } from '../../../extension/agents/outside/failures';
import { agentsOnPath, findAgent } from '../../../extension/agents/outside/findAgent';
import { cli } from '../../support/cli';
import { folder } from '../../support/files';
import { repository } from '../../support/git';
import { config, load, plan } from '../../support/planning';

/** A folder of executables, each of which fails with its own name. */
function executables(...paths) {
  const root = folder(
    Object.fromEntries(paths.map((path) => [path, `#!/bin/sh\necho "I am ${path}" >&2\nexit 1\n`])),
  );
  for (const path of paths) chmodSync(join(root, path), 0o755);
  return root;
}

describe('the agent', () => {
  const ask = async (PATH, ...flags) => {
    const { err } = await cli(repository(plan('01-01')), ['run', 'ask', 'Why?', '--json-errors', ...flags], {
      PATH,
    });
    return JSON.parse(err);
  };

  test.each([
    [['opencode', 'copilot', 'claude'], [], 'claude'],
    [['opencode', 'gemini'], [], 'gemini'],
    [['claude', 'codex-acp'], ['--agent', 'codex'], 'codex-acp'],
    [['claude', 'mine'], ['--agent', 'acp', '--agent-command', 'mine serve'], 'mine'],
  ])('of %j on PATH, with %j, is %s', async (names, flags, expected) => {
    expect((await ask(executables(...names), ...flags)).message).toContain(`I am ${expected}`);
  });

  test.each([
    [[], 'model_unavailable', /No agent was found[^]*@anthropic-ai\/claude-code[^]*opencode-ai/],
    [['--agent', 'copilot'], 'model_unavailable', /npm install -g @github\/copilot/],
    [['--agent', 'acp'], 'usage', /needs the command/],
    [['--agent', 'nope'], 'usage', /claude-code/],
  ])('that is missing with %j is a %s that says how to get one', async (flags, reason, message) => {
    expect(await ask(folder(), ...flags)).toMatchObject({ reason, message: expect.stringMatching(message) });
  });

  test('is never one that the repository brings', () => {
    const top = executables('node_modules/.bin/claude', 'app/bin/copilot', 'app/gemini', 'tools/opencode');
    const project = join(top, 'app');
    const PATH = [join(top, 'node_modules/.bin'), join(project, 'bin'), '.', '', join(top, 'tools')].join(
      ':',
    );
    const search = { env: { PATH }, projects: [project] };

    expect(agentsOnPath(search).map(({ name }) => name)).toEqual(['opencode']);
    expect(() => findAgent({ name: 'gemini', command: './gemini' }, search)).toThrow(/was not found/);
  });

  test.each([
    ["You've hit your 5-hour limit · resets 5pm", 'model_quota'],
    ['{"error":{"code":429,"message":"Quota exceeded for this project"}}', 'model_quota'],
    ['429 Too Many Requests', 'model_rate_limited'],
    ['Invalid API key · Please run /login', 'model_no_permission'],
    ['The catalog index is damaged', 'model_failed'],
  ])('that says %j has the reason %s', (said, reason) => {
    const error = failureOf({ label: 'It', signIn: '' }, said);
    expect([error.reason, error.message]).toEqual([reason, expect.not.stringContaining('{')]);
  });
});

describe('the model', () => {
  test.each([
    [{}, 'planner', undefined],
    [{ model_profile: 'inherit' }, 'planner', undefined],
    [{ model_profile: 'best' }, 'planner', undefined],
    [{ model_profile: 'balanced' }, 'planner', 'opus'],
    [{ model_profile: 'budget' }, 'verifier', 'haiku'],
    [{ model_profile: 'budget', models: { execution: 'opus' } }, 'fixer', 'opus'],
    [{ models: { execution: 'opus' }, model_overrides: { 'gsd-executor': 'o3' } }, 'executor', 'o3'],
    [{ model_overrides: { guide: 'haiku' } }, 'guide', 'haiku'],
    [{ model_profile: 'quality', model_overrides: { 'gsd-planner': 'inherit' } }, 'planner', undefined],
  ])('that %j asks of the %s is %s', async (values, role, expected) => {
    expect(configuredModel((await load(config(values))).config, role)).toBe(expected);
  });

  const OPTIONS = [
    'claude-opus-4-20250514',
    'claude-opus-4.8-fast',
    'claude-opus-4.8',
    'claude-sonnet-4.5',
    'claude-sonnet-5',
    'other/claude-opus-5',
    'gemini-3-flash',
    'gemini-3.5-flash-lite',
    'gpt-5-mini',
    'ollama/qwen',
  ].map((id) => ({ id, names: [] }));

  test.each([
    ['opus', 'claude-sonnet-5', 'claude-opus-4.8'],
    ['sonnet', 'claude-sonnet-4.5', 'claude-sonnet-4.5'],
    ['sonnet', 'auto', 'claude-sonnet-5'],
    ['sonnet', 'gemini-2.5-pro', 'gemini-3-flash'],
    ['haiku', 'gpt-5', 'gpt-5-mini'],
    ['haiku', 'claude-sonnet-5', 'claude-sonnet-5'],
    ['opus', 'ollama/qwen', 'ollama/qwen'],
    ['gpt-5-mini', 'claude-sonnet-5', 'gpt-5-mini'],
  ])('for %s, where the user has %s, is %s', (configured, current, expected) => {
    expect(chooseModel({ named: undefined, configured }, OPTIONS, current).id).toBe(expected);
  });

  test("of the user's settings comes first and must exist, while that of a project may be missing", () => {
    expect(chooseModel({ named: 'ollama/qwen', configured: 'opus' }, OPTIONS, 'auto').id).toBe('ollama/qwen');
    expect(() => chooseModel({ named: 'o3', configured: undefined }, OPTIONS, 'auto')).toThrow(/names "o3"/);
    expect(chooseModel({ named: undefined, configured: 'o3' }, OPTIONS, 'auto')).toEqual({
      id: 'auto',
      note: expect.stringContaining('"o3"'),
    });
  });
});
