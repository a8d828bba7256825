import { describe, expect, test } from 'vitest';
import { disagree } from '../../../extension/formats/specs/disagreements';
import { checkCitations } from '../../../extension/workflows/investigate/citations';
import { taskLines } from '../../../extension/workflows/orchestrate/savedPhase';
import { formTeams, tagTasks } from '../../../extension/workflows/orchestrate/teams';
import { joinArguments } from '../../../extension/workflows/shared/arguments';
import { json } from '../../support/cli';
import { finding } from '../../support/drafts';
import { folder, read } from '../../support/files';
import { git } from '../../support/git';
import { answer, call } from '../../support/scriptedModel';
import { barrier, project } from '../../support/workflow';

const FILES = {
  'TASKS.md': '## Phase 1: Old\n- [x] Done\n',
  'web/a.js': 'one\n',
  'web/package.json': '{"dependencies": {"react": "19"}}',
  'b.js': 'two\n',
};

describe('orchestrate', () => {
  const orchestrate = (...parts) => joinArguments(['orchestrate', parts.join('\n')]);
  const idsOf = (brief) => brief.match(/^T\d+(?=:)/gm);
  const looked = (id, path = 'b.js') => ({
    id,
    today: `${id} is missing.`,
    sure: true,
    evidence: [{ path, line: 1 }],
    changes: [{ file: path, change: `Do ${id}` }],
  });

  test('sends an investigator to each domain at once, sweeps twice, checks citations, and saves an ordered phase', async () => {
    const { root, run } = project(FILES);
    const together = barrier(4);
    const list = [
      '- Write the README',
      '- Add a button',
      '  for export',
      '* Add a table for the endpoint',
      '1. Document the rest',
    ];
    const { text, requests, next } = await run(orchestrate(...list), async ({ brief }) => {
      if (!brief.includes('sweep')) await together();
      if (/field">\nfrontend/.test(brief)) return new Error('Gone');
      return answer({
        tasks: idsOf(brief)
          .filter((id) => id !== 'T4')
          .map((id) => looked(id, id === 'T1' ? 'ghost.js' : 'b.js')),
        concerns: ['Mind the cache'],
      });
    });
    expect(requests.map(({ brief }) => idsOf(brief).join()).sort()).toEqual([
      'T1,T4',
      'T2',
      'T2,T4',
      'T3',
      'T3',
      'T4',
    ]);
    expect(text).toMatch(/T1 .*yellow\nT2 .*green\nT3 +database, backend +green\nT4 .*red\n/);
    expect(text).toMatch(
      /T1: Write.*not found: ghost\.js.*T2: Add a button for export.*b\.js: Do T3 \(T3\); Do T2 \(T2\).*Mind the cache.*T3, T2, T1.*UNRESOLVED\n- T4/s,
    );
    expect(git(root, 'status', '--short')).toBe('');

    await run(`save-tasks ${next[0].args[0]}`);
    expect(
      (await json(root, 'status')).projects[0].phases[1].tasks.map(({ name }) => name.slice(0, 2)),
    ).toEqual(['T3', 'T2', 'T1', 'T4']);
    expect(await json(root, 'check')).toEqual({ diagnostics: [] });
  });

  test('gives each task its risks and a check, which runs from the top once it is saved', async () => {
    const { root, run } = project(FILES);
    const first = { ...looked('T1', 'a.js'), risks: ['Old links break'], check: '`node a.js`' };
    const { text } = await run(orchestrate('target: web', '- Speed up', '- Tidy'), [
      answer({ tasks: [first, looked('T2', 'a.js')] }),
    ]);
    expect(text).toMatch(
      /T1: .*Risk: Old links break\n- Risk: web\/a\.js is also changed by T2\.\n- Suggested check: cd web && node a\.js.*T2: .*Suggested check: none/s,
    );
    await run('save-tasks');
    expect(read(root, 'TASKS.md')).toMatch(
      / {2}- Risk: Old links break\n.*\n {2}- Verify: `cd web && node a\.js`/,
    );
  });

  test.each(['Open the page, and look', 'npm run dev', 'rm -rf dist && npm test', 'wc -l a.js'])(
    'the suggested check "%s" is saved as a note',
    (check) => {
      expect(taskLines({ id: 'T1', text: 'Do', see: [], notes: [], checks: [check] }).slice(1)).toEqual([
        `  - Suggested check: ${check}`,
      ]);
    },
  );

  test('refuses no tasks and over forty, and asks about one', async () => {
    const { run } = project(FILES);
    await expect(run(orchestrate('Just prose'))).rejects.toMatchObject({ reason: 'usage' });
    await expect(run(orchestrate(...Array(41).fill('- Do')))).rejects.toThrow('batches');
    expect(await run(orchestrate('- Do'), [], { answers: [[/only one/, false]] })).toMatchObject({
      status: 'stopped',
      requests: [],
    });
  });

  test('a target narrows the folder and its stack, and named tools are lent only if the user agrees', async () => {
    const borrow = (name) => ({
      spec: { name, description: '', inputSchema: {} },
      allowedBy: () => true,
      prepare: () => ({ step: name, run: async () => ({ note: 'Found docs.' }) }),
    });
    const script = ({ round }) =>
      round
        ? answer({ tasks: [looked('T1', 'a.js'), looked('T2', 'a.js')] })
        : [call('list_files'), call('docs')];
    const request = orchestrate('target: web', 'tools: docs', '- Speed up', '- Tidy');
    const { requests, text } = await project(FILES).run(request, script, {
      borrow,
      answers: [[/these tools/, true]],
    });
    expect([requests[1].results[0].includes('b.js'), requests[1].results[1], text]).toEqual([
      false,
      'Found docs.',
      expect.stringMatching(/frontend.*web\/a\.js:1/s),
    ]);
    expect((await project(FILES).run(request, script, { borrow })).requests[1].results[1]).toContain(
      'no tool docs',
    );
  });

  test('teams split above eight tasks, and merge down to eight', () => {
    const teams = (bullets) => formTeams(tagTasks(bullets, { frameworks: [] }));
    expect(teams(Array(9).fill('api')).map(({ tasks }) => tasks.length)).toEqual([5, 4]);
    const crowded = teams([...Array(30).fill('api button'), 'sql', 'docker', 'xss', 'tests', 'readme']);
    expect([crowded.length, new Set(crowded.flatMap(({ tasks }) => tasks)).size]).toEqual([8, 35]);
  });
});

describe('investigate', () => {
  const investigate = (list, ...flags) =>
    joinArguments(['investigate', ...(list.length ? ['--investigation', ...list] : []), ...flags]);
  const FOLDER = '.tasks/parallel/2026-01-02-030405';
  const RUN = ['--run', '2026-01-02-030405'];

  test.each([
    [[], [], 'Name 2 to 5'],
    [['Why?'], [], 'Ask @gsd'],
    [[...'abcdef'], [], 'batches'],
    [['a', 'b'], ['--max', '6'], 'batches'],
    [['Who calls src/db/', 'Is src/db/pool.ts safe'], [], 'Join them'],
    [['Find the cause', 'Using the results of the first, weigh it'], [], 'Run that one first'],
  ])('refuses %j %j with the better route', async (list, flags, route) => {
    await expect(project(FILES).run(investigate(list, ...flags))).rejects.toMatchObject({
      reason: 'sdk_fail_fast',
      message: expect.stringContaining(route),
    });
  });

  const on = (action, file, part = '', text = 'Do so.') => ({
    priority: 'Important',
    action,
    file,
    part,
    text,
  });

  test.each([
    [on('keep', 'a.js', 'add'), on('change', 'a.js', 'use'), false],
    [on('keep', 'a.js:1-4'), on('remove', 'a.js:9'), false],
    [on('keep', 'a.js'), on('change', 'a.js'), false],
    [on('remove', 'a.js', '', 'Remove the unused import'), on('change', 'a.js'), false],
    [on('keep', 'a.js', 'use'), on('add', 'a.js', 'use'), false],
    [on('keep', 'a.js', 'use'), on('remove', 'b.js', 'use'), false],
    [on('keep', 'a.js:3', 'use()'), on('change', 'a.js:8', 'use'), true],
    [on('keep', 'a.js:1-4'), on('remove', 'a.js:4-9'), true],
    [on('remove', 'a.js', 'whole file'), on('add', 'a.js:2', 'use'), true],
    [on('remove', 'src/a.js', '', 'Delete `src/a.js`, as nothing imports it'), on('keep', 'src/a.js'), true],
  ])('a conflict needs one part of one file (%#)', (a, b, expected) => {
    expect([disagree(a, b), disagree(b, a)]).toEqual([expected, expected]);
  });

  test('every cited line is looked up, however it is written', async () => {
    const root = folder({ 'src/a.js': 'line\n'.repeat(14), 'src/empty.py': '' });
    const check = (cited) =>
      checkCitations(root, { findings: [], files: ['src/a.js'], recommendations: [], ...cited });
    const wrong = [
      'src/a.js:140',
      '`a.js:10-15`',
      'Line 140 of src/a.js',
      'src/a.js (line 140)',
      'src/a.js#L140',
    ];
    expect((await check({ findings: wrong })).findings).toEqual(
      wrong.map(() =>
        expect.stringMatching(/Unconfirmed: src\/a\.js:\S+ was cited, and the file has 14 lines/),
      ),
    );
    expect(await check({ recommendations: [on('change', 'src/a.js:140')] })).toMatchObject({
      isSound: false,
      recommendations: [{ file: 'src/a.js', text: expect.stringContaining('14 lines') }],
    });
    for (const cited of [{ files: ['src/a.js:140'] }, { findings: ['See src/ghost.js:1'] }])
      expect((await check(cited)).isSound).toBe(false);

    const honest = {
      findings: ['src/a.js:14 calls example.com:443 and http://localhost/a/b.js:80 at 10:30'],
      files: ['src/a.js', 'src', 'src/empty.py'],
      recommendations: [on('add', 'src/new.js'), on('keep', 'src/a.js:2-14')],
    };
    expect(await check(honest)).toEqual({ ...honest, isSound: true });
  });

  test('asks about wording that implies a change', async () => {
    expect(
      await project(FILES).run(investigate(['Fix the login', 'Why slow']), [], {
        answers: [[/implies a change/, false]],
      }),
    ).toMatchObject({ status: 'stopped', requests: [] });
  });

  test('runs at once, caps each result, retries nothing, and sums up from files and recommendations', async () => {
    const { root, run } = project({ ...FILES, 'list.md': '- Speed\n- Safety\n- Size\n' });
    const together = barrier(3);
    const advice = (priority, action, text) => ({ priority, action, file: 'b.js', text });
    const results = {
      Speed: finding({
        findings: Array(400).fill('A long finding that nobody needs again.'),
        files: ['b.js'],
        recommendations: [advice('Suggested', 'change', 'Cache it.')],
      }),
      Safety: finding({
        files: ['b.js:1', 'ghost.js'],
        recommendations: [
          advice('Critical', 'change', 'Cache it'),
          advice('Important', 'remove', 'Drop it.'),
        ],
      }),
    };
    const { requests, status, message } = await run(
      investigate([], '--from-file', 'list.md', ...RUN),
      async ({ brief }) => {
        await together();
        const result = results[/investigation">\n(\w+)/.exec(brief)[1]];
        return result ? answer(result) : new Error('Gone');
      },
    );
    const first = read(root, `${FOLDER}/investigation-1-result.md`);
    expect([status, requests.length, first.length <= 12_000, first.match(/^## .*/gm).length]).toEqual([
      'stopped',
      3,
      true,
      6,
    ]);
    const summary = read(root, `${FOLDER}/SUMMARY.md`);
    expect(summary).toMatch(
      /DONE\].*DONE_WITH_CONCERNS.*BLOCKED.*`b\.js` \(from 1, 2\).*### Critical\n\n- `b\.js`: Cache it\. \(from 1, 2\)\n\n### Important\n\n- `b\.js`: Drop it\. \(from 2\)\n\n## Conflicts.*1 would change it.*2 would remove it.*Investigation 3 is BLOCKED/s,
    );
    expect(summary).not.toContain('long finding');
    for (const text of [summary, message]) expect(text).toContain('1 critical, 1 important, 0 suggested');

    expect((await run(investigate([], ...RUN))).requests).toEqual([]);
    expect((await run(investigate([], ...RUN, '--force'), () => answer(finding()))).requests).toHaveLength(3);
    expect(await json(root, 'check')).toEqual({ diagnostics: [] });
  });
});
