import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { cli } from '../../support/cli';
import { outline } from '../../support/drafts';
import { folder, read, writeFiles } from '../../support/files';
import { commitAll, git } from '../../support/git';
import { config, plan, requirements, roadmap, summary, verification } from '../../support/planning';
import { standIn } from '../../support/standIn';
import { byRole, project, scriptedUser } from '../../support/workflow';

const FILES = {
  ...roadmap('### Phase 1: Use {base_branch} $(x)', '**Goal**: Find notes', '**Requirements**: FIND-01'),
  ...requirements('- [x] **FIND-01**: Notes can be found'),
  ...plan('01-01', { requirements: ['FIND-01'], body: '## Risks\n\nIt may be slow.\n' }),
  ...summary('01-01', { 'key-files': { created: ['a.js'] }, 'key-decisions': ['Use an index'] }),
  ...verification('01', 'passed'),
};
const sections = (...entries) => config({ ship: { pr_body_sections: entries } });

/** A PATH with git and, if given, a stand-in, so that an installed gh can never start. */
function onPath(gh = undefined) {
  const bin = folder();
  symlinkSync(execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim(), join(bin, 'git'));
  vi.stubEnv('PATH', [bin, ...(gh ? [dirname(standIn('gh', gh))] : [])].join(delimiter));
}
afterEach(() => vi.unstubAllEnvs());

function shippable(files = {}) {
  const app = project({ ...FILES, ...files });
  const remote = folder();
  git(remote, 'init', '--bare');
  git(app.root, 'branch', '-M', 'main');
  git(app.root, 'remote', 'add', 'origin', remote);
  git(app.root, 'push', 'origin', 'main');
  git(app.root, 'switch', '-c', 'work');
  return { ...app, remote, pushed: () => git(remote, 'branch').includes('work') };
}

describe('pr-body', () => {
  it('has the five sections in order, and appends the configured ones', async () => {
    const root = folder({
      ...FILES,
      ...sections(
        { heading: 'Risks', source: 'STATE.md ## Blockers || PLAN.md ## Risks', template: 'No' },
        { heading: 'Off', enabled: false, fallback: 'No' },
        {
          heading: 'Tokens',
          source: 'PLAN.md ## Absent',
          template: '{padded_phase} {phase_name} {base_branch}',
          fallback: 'No',
        },
        { heading: 'Empty', source: 'CONTEXT.md ## Absent' },
        { heading: 'Last', source: 'PLAN.md ## Absent', fallback: '## Summary' },
      ),
    });
    const { out } = await cli(root, ['pr-body', '1']);
    expect(out.match(/(?<=^## ).*/gm)).toEqual([
      'Summary',
      'Changes',
      'Requirements Addressed',
      'Verification',
      'Key Decisions',
      'Risks',
      'Tokens',
      'Last',
    ]);
    for (const part of [
      '`a.js`',
      'FIND-01: Notes can be found',
      'Use an index',
      'It may be slow.\n\n## Tokens\n\n01 Use {base_branch} $(x) main\n',
    ])
      expect(out).toContain(part);
  });

  it.each([
    { heading: 'A\nB', fallback: 'x' },
    { heading: 'A' },
    { heading: 'A', fallback: 'x', enabled: 'yes' },
    { heading: 'A', fallback: 'x', colour: 'red' },
    { heading: 'A', source: 'README.md ## Use' },
    { heading: 'A', template: '{constructor}' },
    { heading: 'Summary', fallback: 'x' },
  ])('rejects %j, as config-set does', async (entry) => {
    const root = folder({ ...FILES, ...sections(entry) });
    for (const args of [
      ['pr-body', '1'],
      ['config-set', 'ship.pr_body_sections', JSON.stringify([entry])],
    ])
      expect(JSON.parse((await cli(root, [...args, '--json-errors'])).err).reason).toBe(
        'config_invalid_value',
      );
  });

  it('prints no secret', async () => {
    const root = folder({ ...FILES, ...sections({ heading: 'Key', fallback: `AKIA${'Q7'.repeat(8)}` }) });
    const { out, err } = await cli(root, ['pr-body', '1', '--json-errors']);
    expect([out, JSON.parse(err).reason]).toEqual(['', 'security_scan_failed']);
  });

  it('is offered four sections by new, which stores the unchosen as disabled', async () => {
    const app = project({ 'prd.md': 'Notes' });
    await app.run('new --prd prd.md', byRole({ roadmapper: outline() }), {
      answers: [
        [/^Add these/, 'some'],
        [/^Add "Risks/, 'all'],
      ],
    });
    expect(
      JSON.parse(read(app.root, '.planning/config.json')).ship.pr_body_sections.map(({ enabled }) => enabled),
    ).toEqual([false, true, false, false]);
    expect((await cli(app.root, ['pr-body', '1'])).out).toContain('## Risks & Dependencies');
  });
});

describe('ship', () => {
  it('pushes and opens the pull request, with the body as a file', async () => {
    const log = join(folder(), 'log');
    onPath(
      `fs.writeFileSync(${JSON.stringify(log)}, JSON.stringify({ args, body: fs.readFileSync(args[args.indexOf('--body-file') + 1], 'utf8') })); console.log('pull/7');`,
    );
    const app = shippable();
    expect([(await app.run('ship 1', [], { answers: [[/^Push/, false]] })).status, app.pushed()]).toEqual([
      'stopped',
      false,
    ]);
    const outcome = await app.run('ship 1');
    expect([outcome.message, app.pushed(), outcome.requests]).toEqual(['Opened pull/7', true, []]);
    const { args, body } = JSON.parse(read(log, ''));
    expect(args).toEqual([
      'pr',
      'create',
      '--title',
      'Phase 1: Use {base_branch} $(x)',
      '--body-file',
      expect.any(String),
      '--base',
      'main',
      '--head',
      'work',
    ]);
    expect(body).toBe((await cli(app.root, ['pr-body', '1'])).out);
  });

  it('copies the body and opens the compare page without gh', async () => {
    onPath();
    const app = shippable();
    git(app.root, 'remote', 'set-url', 'origin', 'https://name:word@forge.invalid/team/notes.git');
    git(app.root, 'remote', 'set-url', '--push', 'origin', app.remote);
    const user = { ...scriptedUser(), handOver: vi.fn() };
    await app.run('ship 1', [], { user });
    expect(user.handOver).toHaveBeenCalledWith(
      expect.stringContaining('## Summary'),
      'https://forge.invalid/team/notes/compare/main...work?expand=1',
    );
  });

  it('fails in the words of gh', async () => {
    onPath("console.error('not logged in'); process.exit(4);");
    expect(await shippable().run('ship 1')).toMatchObject({
      status: 'failed',
      message: expect.stringContaining('not logged in'),
    });
  });

  it('names all that stands in the way, with what to do', async () => {
    const app = project({ ...FILES, ...verification('01', 'gaps_found') });
    git(app.root, 'branch', '-M', 'main');
    writeFiles(app.root, { 'loose.txt': 'x' });
    await expect(app.run('ship 1')).rejects.toMatchObject({
      reason: 'sdk_fail_fast',
      message: expect.stringMatching(/Run verify 1[^]*loose\.txt[^]*git switch[^]*git remote add/),
    });
  });

  it('publishes no secret', async () => {
    onPath();
    const app = shippable();
    writeFiles(app.root, { 'b.js': `const key = 'AKIA${'Q7'.repeat(8)}';` });
    commitAll(app.root);
    await expect(app.run('ship 1')).rejects.toMatchObject({ reason: 'security_scan_failed' });
    expect(app.pushed()).toBe(false);
  });
});
