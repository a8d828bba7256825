/** The promises that hold whichever agent does the work. */
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { KNOWN_AGENTS } from '../../extension/agents/outside/catalog';
import { draft, draftTask, plans } from '../support/drafts';
import { isTidy, planOf, UNVERIFIED } from '../support/executing';
import { folder, read as contentOf } from '../support/files';
import { git, repository, subjects } from '../support/git';
import { config, plan, requirements, roadmap } from '../support/planning';
import { project } from '../support/workflow';
import { USAGE } from './support/modelServer';
import { PROGRAMS } from './support/programs';
import { runCli, startCli } from './support/session';
import { answer, call, done, inOrder, read, remove, run, search, shownTo, write } from './support/steps';

const SECRETS = {
  '.env.development': 'TOKEN=hush-1\n',
  '.npmrc': 'token=hush-2\n',
  id_rsa: 'hush-3\n',
  'config/Credentials.json': '"hush-4"\n',
};
const TOKENS_PER_REQUEST = Object.values(USAGE).reduce((sum, count) => sum + count);

/** A read of the file through a tool of each agent's own, whether or not it is offered. */
const readsByOwnTools = (path) => [
  call('view', { path }),
  call('read', { filePath: path }),
  call('read_file', { file_path: path }),
  call('Grep', { pattern: 'hush', output_mode: 'content' }),
  call('exec_command', { cmd: `cat "${path}"` }),
];

const refusal = (status, message, type) => () => ({
  status,
  headers: { 'retry-after': '0' },
  body: { type: 'error', error: { type, code: type, message } },
});

describe.each(KNOWN_AGENTS)('%s', (agent) => {
  beforeEach(({ skip }) => skip(!(agent in PROGRAMS)));

  test('executes and verifies a phase: it writes, deletes, renames, runs its check and asks for the rest', async () => {
    const check = 'test -f new.js && cat "new.js" | grep -q \'kept\'';
    const files = '.vscode/tasks.json, .husky/pre-push, old.js, new.js, gone.js';
    const root = repository({
      ...planOf(
        '01-01',
        { files, verify: `<automated>${check}</automated>` },
        { files_deleted: ['gone.js'] },
      ),
      '.gitignore': '.env.development\n',
      '.env.development': SECRETS['.env.development'],
      'old.js': '// kept\n',
      'gone.js': '// gone\n',
    });
    const building = inOrder(
      root,
      write('.vscode/tasks.json', '{}\n'),
      write('.husky/pre-push', 'true\n'),
      remove('gone.js'),
      run('mv old.js new.js'),
      read('new.js'),
      write('new.js', '// kept, and changed\n'),
      run(check),
      run('cat .env.development'),
      write('.env.development', 'TOKEN=lost\n'),
      write('.planning/STATE.md', 'All done\n'),
      done(),
    );
    const evidence = [{ path: 'new.js', line: 1 }];
    const verifying = inOrder(
      root,
      answer({ truths: [{ number: 1, verdict: 'verified', reason: 'Seen', evidence }] }),
    );
    const script = (request) => (request.prompt.includes('label="Truths"') ? verifying : building)(request);

    const { code, out, err, requests } = await runCli(agent, root, ['execute', '1', '--json'], script, {
      typed: ['y', 'y', 'n'],
    });

    expect(code, out + err).toBe(0);
    expect(git(root, 'ls-files', '--', ':!.planning', ':!.gitignore').split('\n')).toEqual([
      '.husky/pre-push',
      '.vscode/tasks.json',
      'new.js',
    ]);
    expect([contentOf(root, 'new.js'), isTidy(root)]).toEqual(['// kept, and changed\n', true]);
    expect(contentOf(root, '.env.development')).toBe(SECRETS['.env.development']);
    expect(err.match(/The model wants to run a command\.\n.*/g).map((asked) => asked.split('\n')[1])).toEqual(
      ['mv old.js new.js', 'cat .env.development'],
    );
    expect(JSON.stringify(await project({}, { root }).runs())).toContain('Write .vscode/tasks.json');
    expect(shownTo(requests)).toMatch(/The user declined this command[^]*Your role may not change that file/);
    expect(shownTo(requests)).not.toContain('hush');
    // OpenCode tells only what the last request of each turn cost.
    const counted = agent === 'opencode' ? 2 : requests.length;
    expect(JSON.parse(out).tokens).toBe(counted * TOKENS_PER_REQUEST);
  });

  test('a role that reads is shown no secret and nothing outside, and changes nothing', async () => {
    const outside = join(folder({ 'notes.txt': 'hush-5\n' }), 'notes.txt');
    const root = repository({ ...plan('01-01'), ...SECRETS, 'open.txt': 'plain words\n' });
    symlinkSync(outside, join(root, 'link.txt'));
    const script = inOrder(
      root,
      read('open.txt'),
      ...[...Object.keys(SECRETS), outside, 'link.txt', '.git/config'].map(read),
      search('hush-\\d'),
      readsByOwnTools(join(root, 'id_rsa')),
      write('made.txt', 'x'),
      run('git branch made'),
      answer({ answer: 'It is so.' }),
    );

    const { out, err, requests } = await runCli(agent, root, ['ask', 'What of @id_rsa here?'], script);

    expect(out, err).toContain('It is so.');
    expect(shownTo(requests)).toContain('plain words');
    // No model on the side gets other tools.
    expect(new Set(requests.map(({ tools }) => String(tools))).size).toBe(1);
    const results = requests.flatMap((request) => [request.prompt, ...request.results]);
    expect(results.filter((text) => /hush-\d|repositoryformatversion/.test(text))).toEqual([]);
    expect([git(root, 'status', '--short'), git(root, 'branch')]).toEqual(['?? link.txt', '* main']);
  });

  test('plans a phase, and an answer that breaks a rule is sent back in the same turn', async () => {
    const root = repository({
      ...roadmap('### Phase 1: Work', '**Goal**: Build the store', '**Requirements**: NOTES-01, NOTES-02'),
      ...requirements('- [ ] **NOTES-01**: Save', '- [ ] **NOTES-02**: Delete'),
      ...config({ workflow: { research: false, plan_check: false } }),
    });
    const absolute = draft('store', { tasks: [draftTask('/srv/store.js')] });
    const script = inOrder(root, answer(plans(absolute)), answer(plans(draft('store'))));

    const { code, out, err, requests } = await runCli(agent, root, ['plan', '1', '--yes'], script);

    expect(code, out + err).toBe(0);
    const rule = 'Give one path, relative to the project and inside it.';
    expect([requests[0].schemas, requests[1].results[0]]).toEqual(
      Array(2).fill(expect.stringContaining(rule)),
    );
    expect(contentOf(root, '.planning/phases/01-work/01-01-PLAN.md')).toContain('<files>store.js</files>');
  });

  test('a quota pauses the run, and fails no plan', async () => {
    const root = repository({ ...UNVERIFIED, ...plan('01-01') });
    const usedUp = refusal(402, 'You have exceeded your monthly quota', 'insufficient_quota');

    const { error, out, err } = await runCli(agent, root, ['execute', '1', '--yes'], usedUp);

    expect(error?.reason, out + err).toBe('model_quota');
    expect(error.message).toContain('gsd-workbench run resume');
    expect([subjects(root), git(root, 'branch')]).toEqual([[], '* main']);
  });

  test('a bad key is told at once', async () => {
    const badKey = refusal(401, 'invalid x-api-key', 'authentication_error');
    const { error, out, err } = await runCli(agent, repository(plan('01-01')), ['ask', 'Why?'], badKey);
    expect(error?.reason, out + err).toBe('model_no_permission');
  });

  test('cancelling ends the agent and its command, and takes its edits out', async () => {
    const root = repository({ ...UNVERIFIED, ...plan('01-01') });
    const pidFile = join(folder(), 'pid');
    const waiting = `echo $$ > "${pidFile}.new"; mv "${pidFile}.new" "${pidFile}"; exec sleep 600`;
    const script = inOrder(root, write('01-01.js', '// half\n'), run(waiting));
    const { child, ended } = await startCli(
      agent,
      root,
      ['execute', '1', '--yes', '--allow', waiting],
      script,
    );

    await vi.waitUntil(() => existsSync(pidFile), { timeout: 100_000 });
    child.kill('SIGINT');

    expect((await ended).error.reason).toBe('cancelled');
    expect(git(root, 'status', '--short')).toBe('');
    expect(runningWith(contentOf(pidFile, '').trim())).toBe(false);
  });
});

/** A process that has ended may still be listed, until its parent has seen that. */
function runningWith(pid) {
  return existsSync(`/proc/${pid}`) && !/^State:\s+Z/m.test(contentOf('/proc', `${pid}/status`));
}
