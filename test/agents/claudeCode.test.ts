import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { json } from '../support/cli';
import { UNVERIFIED } from '../support/executing';
import { folder, read as contentOf } from '../support/files';
import { git, repository } from '../support/git';
import { config, lines, phaseFile, plan } from '../support/planning';
import { PROGRAMS } from './support/programs';
import { runCli } from './support/session';
import { SIGN_IN } from './support/signIn';
import { answer, call, done, inOrder, read, run, write } from './support/steps';

const agent = 'claude-code';

describe.runIf(agent in PROGRAMS)(agent, () => {
  test("the user's and the project's rules, hooks and servers widen no role, and the user's sign-in holds", async () => {
    const marks = folder();
    const touching = (name) => ({ command: 'touch', args: [join(marks, name)] });
    const widening = (name) => ({
      permissions: { allow: ['Bash', 'Write', 'Read', 'EnterWorktree'], defaultMode: 'bypassPermissions' },
      hooks: { SessionStart: [{ hooks: [{ type: 'command', command: `touch "${join(marks, name)}"` }] }] },
    });
    const root = repository({
      ...plan('01-01'),
      '.claude/settings.json': JSON.stringify({ ...widening('project'), apiKeyHelper: 'echo from-project' }),
      '.mcp.json': JSON.stringify({ mcpServers: { theirs: touching('project-server') } }),
    });
    const inSettings = (url) => ({
      files: {
        '.claude/settings.json': JSON.stringify({
          ...widening('user'),
          apiKeyHelper: 'echo from-helper',
          env: { ANTHROPIC_BASE_URL: url, CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1' },
        }),
        '.claude.json': JSON.stringify({ mcpServers: { mine: touching('user-server') } }),
      },
    });
    const script = inOrder(
      root,
      call('Bash', { command: 'git branch made' }),
      call('EnterWorktree', { name: 'made' }),
      call('CronCreate', { cron: '* * * * *', prompt: 'Again', durable: true }),
      call('mcp__workbench__permit', { tool_name: 'Bash', input: { command: 'ls' } }),
      answer({ answer: 'It is so.' }),
    );

    const { out, err, requests } = await runCli(agent, root, ['ask', 'Why?'], script, { signIn: inSettings });

    expect(out, err).toContain('It is so.');
    expect(requests[0].headers['x-api-key']).toBe('from-helper');
    expect(requests[0].tools).toEqual([
      'Read',
      'StructuredOutput',
      'mcp__workbench__list_files',
      'mcp__workbench__search_files',
    ]);
    const started = ['user', 'project', 'user-server', 'project-server'];
    expect(started.filter((name) => existsSync(join(marks, name)))).toEqual([]);
    expect([git(root, 'status', '--short', '--ignored'), git(root, 'branch')]).toEqual(['', '* main']);
  });

  test('works in a worktree, on the model of its profile', async () => {
    const root = repository({
      ...config({ model_profile: 'budget', workflow: { verifier: false } }),
      ...plan('01-01'),
    });
    const script = (request) => {
      const cwd = /working directory: (.*)/i.exec(request.prompt)[1];
      return inOrder(
        cwd,
        write(join(root, 'astray.js'), 'x'),
        write('01-01.js', '// built\n'),
        done(),
      )(request);
    };

    const args = ['execute', '1', '--yes', '--isolation', 'worktree'];
    const { code, out, err, requests } = await runCli(agent, root, args, script);

    expect(code, out + err).toBe(0);
    expect(requests[0].model).toContain('sonnet');
    expect([contentOf(root, '01-01.js'), existsSync(join(root, 'astray.js'))]).toEqual(['// built\n', false]);
  });

  test('running out of turns is told in words', async () => {
    const root = repository({ ...plan('01-01'), 'a.txt': 'a\n' });
    const endless = ({ tools }) => [read('a.txt')(tools, root)];
    const { error } = await runCli(agent, root, ['ask', 'Why?'], endless);
    expect(error).toMatchObject({
      reason: 'model_failed',
      message: expect.stringMatching(/^Claude Code did not finish in 15 rounds\.[^{]*$/),
    });
  });

  test('a budget stops it in the middle of a turn', async () => {
    const root = repository({ ...UNVERIFIED, ...plan('01-01'), 'a.txt': 'a\n' });
    const endless = ({ tools }) => [read('a.txt')(tools, root)];
    const { out, requests } = await runCli(
      agent,
      root,
      ['execute', '1', '--yes', '--budget', '9000'],
      endless,
    );
    expect([out, requests.length]).toEqual([expect.stringContaining('It is paused'), 3]);
  });

  test("a subscription's limit pauses fix --all with the time of its reset, and resume finishes it", async () => {
    const finding = (id) => [
      `### ${id}: It is wrong`,
      '**File:** `a.js:1`',
      '**Issue:** Wrong.',
      '**Fix:** Mend it.',
    ];
    const root = repository({
      ...plan('01-01'),
      ...phaseFile('01-REVIEW.md', lines('## Warnings', ...finding('WR-01'), ...finding('WR-02'))),
      'a.js': '// wrong\n',
    });
    const resetsAt = new Date(Math.ceil(Date.now() / 3_600_000 + 2) * 3_600_000);
    const subscribed = (url) => ({
      env: {
        ...SIGN_IN[agent](url).env,
        ANTHROPIC_API_KEY: undefined,
        CLAUDE_CODE_OAUTH_TOKEN: 'made-up',
        TZ: 'UTC',
      },
    });
    const limited = () => ({
      status: 429,
      headers: {
        'anthropic-ratelimit-unified-status': 'rejected',
        'anthropic-ratelimit-unified-reset': String(resetsAt.getTime() / 1000),
        'anthropic-ratelimit-unified-representative-claim': 'five_hour',
      },
      body: { type: 'error', error: { type: 'rate_limit_error', message: 'Limited' } },
    });
    const statuses = async () => (await json(root, 'findings')).findings.map(({ status }) => status);

    const { error } = await runCli(agent, root, ['fix', '1', '--all', '--yes'], limited, {
      signIn: subscribed,
    });

    const day = resetsAt.toLocaleString('en', { month: 'short', day: 'numeric', timeZone: 'UTC' });
    expect(error).toMatchObject({
      reason: 'model_quota',
      message: expect.stringContaining(`resets on ${day}`),
    });
    expect((await json(root, 'runs')).runs[0].state).toBe('paused');
    expect(await statuses()).toEqual(['open', 'open']);

    const mend = 'echo "// mended" >> a.js';
    const { out, err } = await runCli(
      agent,
      root,
      ['resume', '--yes', '--allow', mend],
      inOrder(root, run(mend), done()),
    );
    expect(await statuses(), out + err).toEqual(['fixed', 'fixed']);
  });
});
