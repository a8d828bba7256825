import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { cli } from '../../support/cli';
import { outline } from '../../support/drafts';
import { folder, read, writeFiles } from '../../support/files';
import { commitAll, git } from '../../support/git';
import { onPath } from '../../support/ownPath';
import { config, plan, requirements, roadmap, summary, verification } from '../../support/planning';
import { byRole, project, scriptedUser } from '../../support/workflow';

const FILES = {
  ...roadmap('### Phase 1: Use {base_branch} $(x)', '**Goal**: Find notes', '**Requirements**: FIND-01'),
  ...requirements('- [x] **FIND-01**: Notes can be found'),
  ...plan('01-01', { requirements: ['FIND-01'], body: '## Risks\n\nIt may be slow.\n' }),
  ...summary('01-01', { 'key-files': { created: ['a.js'] }, 'key-decisions': ['Use an index'] }),
  ...verification('01', 'passed'),
};
const sections = (...entries) => config({ ship: { pr_body_sections: entries } });

/** How gh 2.23 fails: its exit code, and its standard error. */
const GH_SAYS = {
  exists: [
    1,
    'a pull request for branch "work" into branch "main" already exists:\nhttps://github.com/team/notes/pull/3',
  ],
  existsUnseen: [1, 'pull request create failed: GraphQL: A pull request already exists for ada:work.'],
  signedOut: [4, 'To get started with GitHub CLI, please run:  gh auth login'],
  expired: [
    1,
    'HTTP 401: Bad credentials (https://api.github.com/graphql)\nTry authenticating with:  gh auth login',
  ],
  noRemote: [
    1,
    'none of the git remotes configured for this repository point to a known GitHub host. To tell gh about a new GitHub host, please use `gh auth login`',
  ],
  refused: [1, 'pull request create failed: GraphQL: No commits between main and work (createPullRequest)'],
  down: [1, 'HTTP 502: Server Error (https://api.github.com/graphql)'],
};

/** Puts on PATH a gh that is signed in to `hosts`, lists `open`, and opens number 7 unless it `fails`. */
function withGh({ fails = undefined, hosts = ['github.com'], open = [] } = {}, others = {}) {
  const log = join(folder(), 'log');
  const gh = `const { log, fails, hosts, open } = ${JSON.stringify({ log, fails, hosts, open })};
    const flag = (name) => args[args.indexOf(name) + 1];
    const end = (code, words) => { console.error(words); process.exit(code); };
    if (args[0] === 'auth') {
      const host = flag('--hostname');
      if (hosts.includes(host)) end(0, host + '\\n  ✓ Logged in to ' + host + ' as ada');
      end(1, 'Hostname "' + host + '" not found among authenticated GitHub hosts');
    }
    if (args[1] === 'list') { print(open); process.exit(0); }
    fs.writeFileSync(log, JSON.stringify({ args, body: fs.readFileSync(flag('--body-file'), 'utf8') }));
    if (fails) end(...fails);
    console.log('https://' + flag('--repo') + '/pull/7');`;
  onPath({ gh, ...others });
  /** What `pr create` was given, or null if it was not run. */
  const created = () => (existsSync(log) ? JSON.parse(read(log, '')) : null);
  const where = () => created().args.slice(created().args.indexOf('--base')).join(' ');
  return { created, where };
}
afterEach(() => vi.unstubAllEnvs());

const TEAM = 'https://github.com/team/notes.git';
const FORK = 'git@github.com:ada/notes.git';

function bareRepository(defaultBranch = 'main') {
  const path = folder();
  git(path, 'init', '--bare', '-b', defaultBranch);
  return path;
}

/** A verified phase on the branch `work`. Whatever the URL of a remote, pushes to it land in one bare repository. */
function shippable(remotes = { origin: TEAM }, files = {}) {
  const app = project({ ...FILES, ...files });
  const remote = bareRepository();
  git(app.root, 'branch', '-M', 'main');
  for (const [name, url] of Object.entries(remotes)) {
    git(app.root, 'remote', 'add', name, url);
    git(app.root, 'remote', 'set-url', '--push', name, remote);
  }
  git(app.root, 'push', Object.keys(remotes)[0], 'main');
  git(app.root, 'switch', '-c', 'work');
  return { ...app, remote, pushed: () => git(remote, 'branch').includes('work') };
}

/** Ships as the editor does, where there is a clipboard and a browser. */
async function shipInEditor(app, line = 'ship 1') {
  const user = { ...scriptedUser(), handOver: vi.fn() };
  const { status, message } = await app.run(line, [], { user });
  const [copied, page] = user.handOver.mock.calls[0] ?? [];
  return { status, message, copied, page, question: user.asked.at(-1).text };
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
    const gh = withGh();
    const app = shippable();
    expect([(await app.run('ship 1', [], { answers: [[/^Push/, false]] })).status, app.pushed()]).toEqual([
      'stopped',
      false,
    ]);
    const outcome = await app.run('ship 1');
    expect([outcome.message, app.pushed(), outcome.requests]).toEqual([
      'Opened https://github.com/team/notes/pull/7',
      true,
      [],
    ]);
    const { args, body } = gh.created();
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
      '--repo',
      'github.com/team/notes',
    ]);
    expect(body).toBe((await cli(app.root, ['pr-body', '1'])).out);
  });

  it('says that it will open a draft, and does', async () => {
    const gh = withGh();
    const { question } = await shipInEditor(shippable(), 'ship 1 --draft');
    expect(question).toBe(
      'Push work to origin, and open a draft pull request into main of github.com/team/notes?',
    );
    expect(gh.created().args).toContain('--draft');
  });

  it('opens it on a GitHub Enterprise that gh is signed in to', async () => {
    withGh({ hosts: ['code.example.invalid'] });
    const { message } = await shippable({ origin: 'git@code.example.invalid:team/notes.git' }).run('ship 1');
    expect(message).toBe('Opened https://code.example.invalid/team/notes/pull/7');
  });

  it('takes an open pull request for a success, with its link', async () => {
    withGh({ fails: GH_SAYS.exists });
    const app = shippable();
    const { status, message, page } = await shipInEditor(app);
    expect([status, page, app.pushed()]).toEqual(['done', undefined, true]);
    expect(message).toContain('already open: https://github.com/team/notes/pull/3\n');
  });

  it('looks up an open pull request that GitHub names without a link', async () => {
    const open = [null, { login: 'bob' }, { login: 'ada' }].map((headRepositoryOwner, index) => ({
      url: `https://github.com/team/notes/pull/${index}`,
      headRepositoryOwner,
    }));
    withGh({ fails: GH_SAYS.existsUnseen, open });
    const app = shippable({ origin: 'git@github.com:Ada/notes.git', upstream: TEAM });
    expect((await app.run('ship 1')).message).toContain(`already open: ${open[2].url}`);
  });

  it.each([GH_SAYS.refused, GH_SAYS.down, GH_SAYS.existsUnseen])(
    'fails in the words of gh: %i, %s',
    async (code, words) => {
      withGh({ fails: [code, words] });
      const { status, message, page } = await shipInEditor(shippable());
      expect([status, page]).toEqual(['failed', undefined]);
      expect(message).toContain(words);
      expect(message).toContain('https://github.com/team/notes/compare/main...work');
    },
  );

  it('fails where gh ends without a word', async () => {
    onPath({ gh: 'process.exit(3);' });
    const { status, message } = await shippable({ origin: 'https://code.example.invalid/team/notes' }).run(
      'ship 1',
    );
    expect([status, message]).toEqual(['failed', expect.stringContaining('code 3')]);
  });

  it('does not take a gh that cannot be started for one that is not installed', async () => {
    writeFileSync(join(onPath(), 'gh'), '', { mode: 0o644 });
    const { status, message } = await shippable().run('ship 1');
    expect([status, message]).toEqual(['failed', expect.stringContaining('EACCES')]);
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

describe('where the pull request goes', () => {
  const FROM_FORK = '--base main --head ada:work --repo github.com/team/notes';
  const IN_FORK = '--base main --head work --repo github.com/ada/notes';

  it('names the upstream, and gives the head its owner', async () => {
    const gh = withGh();
    const { question } = await shipInEditor(shippable({ origin: FORK, upstream: TEAM }));
    expect(question).toBe(
      'Push work to origin, and open a pull request from ada:work into main of github.com/team/notes?',
    );
    expect(gh.where()).toBe(FROM_FORK);
  });

  it.each([
    [
      'an upstream that is the same repository',
      { origin: FORK, upstream: 'https://github.com/ADA/notes' },
      {},
      '--base main --head work --repo github.com/ADA/notes',
    ],
    ['an upstream on another host', { origin: FORK, upstream: 'https://gitlab.com/team/notes' }, {}, IN_FORK],
    [
      'a default set with gh',
      { origin: FORK, upstream: TEAM },
      { 'remote.origin.gh-resolved': 'base' },
      IN_FORK,
    ],
    [
      'a default that has no remote',
      { origin: FORK },
      { 'remote.origin.gh-resolved': 'team/notes' },
      FROM_FORK,
    ],
    ['a fork that is not called origin', { work: FORK, upstream: TEAM }, {}, FROM_FORK],
    ['remote.pushDefault', { origin: TEAM, mine: FORK }, { 'remote.pushDefault': 'mine' }, FROM_FORK],
    [
      "the branch's pushRemote",
      { origin: TEAM, mine: FORK },
      { 'branch.work.pushRemote': 'mine' },
      FROM_FORK,
    ],
    [
      'a URL shortened by insteadOf',
      { origin: 'hub:ada/notes' },
      { 'url.https://github.com/.insteadOf': 'hub:' },
      IN_FORK,
    ],
  ])('follows %s', async (_, remotes, settings, expected) => {
    const gh = withGh();
    const app = shippable(remotes);
    for (const [key, value] of Object.entries(settings)) git(app.root, 'config', key, value);
    const { question } = await shipInEditor(app);
    expect(gh.where()).toBe(expected);
    expect(question).toContain(`into main of ${expected.split(' ').at(-1)}?`);
  });

  it('takes the head from the push URL', async () => {
    const gh = withGh();
    const app = shippable();
    git(app.root, 'remote', 'set-url', '--push', 'origin', FORK);
    git(app.root, 'config', `url.${app.remote}.insteadOf`, FORK);
    await app.run('ship 1');
    expect(gh.where()).toBe(FROM_FORK);
  });

  it.each(['work', 'github.com-work'])('asks ssh what the alias %s stands for', async (alias) => {
    const ssh = `if (args.join(' ') === '-G ${alias}') console.log('user git\\nhostname github.com\\nport 22');`;
    const gh = withGh({}, { ssh });
    await shippable({ origin: `git@${alias}:ada/notes.git`, upstream: TEAM }).run('ship 1');
    expect(gh.where()).toBe(FROM_FORK);
  });

  describe('the base branch', () => {
    const BASE_IN_BODY = sections({ heading: 'Base', template: 'Into {base_branch}' });

    function forkOfDevelop(files) {
      const app = shippable({ origin: FORK, upstream: TEAM }, files);
      const upstream = bareRepository('develop');
      git(app.root, 'push', upstream, 'main:develop');
      git(app.root, 'config', `url.${upstream}.insteadOf`, TEAM);
      return app;
    }

    it("is the upstream's default, in the text too", async () => {
      const gh = withGh();
      const { question } = await shipInEditor(forkOfDevelop(BASE_IN_BODY));
      expect(question).toContain('into develop of');
      expect(gh.where()).toContain('--base develop');
      expect(gh.created().body).toContain('Into develop');
    });

    it('is the configured one before that', async () => {
      const gh = withGh();
      await forkOfDevelop(config({ git: { base_branch: 'release' } })).run('ship 1');
      expect(gh.where()).toContain('--base release');
    });

    it('is what was last fetched from an upstream that does not answer, as in pr-body', async () => {
      const gh = withGh();
      const app = shippable({ origin: FORK, upstream: TEAM }, BASE_IN_BODY);
      git(app.root, 'update-ref', 'refs/remotes/upstream/master', 'HEAD');
      await app.run('ship 1');
      expect(gh.where()).toContain('--base master');
      expect((await cli(app.root, ['pr-body', '1'])).out).toContain('Into master');
    });

    it.each(['main', 'develop'])('is never pushed to, in the fork or the upstream: %s', async (branch) => {
      withGh();
      const app = forkOfDevelop({});
      git(app.root, 'switch', '-C', branch);
      await expect(app.run('ship 1')).rejects.toMatchObject({
        reason: 'sdk_fail_fast',
        message: expect.stringContaining('git switch'),
      });
    });
  });
});

describe('the compare page', () => {
  const GITLAB_QUERY =
    'merge_requests/new?merge_request%5Bsource_branch%5D=work&merge_request%5Btarget_branch%5D=main';
  const AZURE = 'https://dev.azure.com/team/apps/_git/notes/pullrequestcreate?sourceRef=work&targetRef=main';

  it.each([
    [
      'https://name:word@forge.invalid/team/notes.git',
      'https://forge.invalid/team/notes/compare/main...work?expand=1',
    ],
    [
      'http://forge.invalid:3000/team/notes/',
      'http://forge.invalid:3000/team/notes/compare/main...work?expand=1',
    ],
    [
      'ssh://git@forge.invalid:2222/team/notes.git',
      'https://forge.invalid/team/notes/compare/main...work?expand=1',
    ],
    ['git@gitlab.com:team/apps/notes.git', `https://gitlab.com/team/apps/notes/-/${GITLAB_QUERY}`],
    [
      'git@bitbucket.org:team/notes.git',
      'https://bitbucket.org/team/notes/pull-requests/new?source=work&dest=main',
    ],
    ['https://team@dev.azure.com/team/apps/_git/notes', AZURE],
    ['git@ssh.dev.azure.com:v3/team/apps/notes', AZURE],
    ['C:/team/notes.git', null],
    ['git@server:team/notes.git', null],
  ])('of %s is opened without gh, and the body copied', async (origin, page) => {
    onPath();
    expect(await shipInEditor(shippable({ origin }))).toMatchObject({
      status: 'done',
      message: expect.stringContaining('gh is not installed'),
      copied: expect.stringContaining('## Summary'),
      page,
    });
  });

  it.each([
    ['signed out', GH_SAYS.signedOut],
    ['holding a token that has expired', GH_SAYS.expired],
  ])('is printed, across forks, with gh %s', async (_, fails) => {
    withGh({ fails });
    const { status, message } = await shippable({ origin: FORK, upstream: TEAM }).run('ship 1 --draft');
    expect(status).toBe('done');
    expect(message).toContain('gh auth login');
    expect(message).toContain(
      'as a draft at https://github.com/team/notes/compare/main...ada:work?expand=1\n',
    );
    expect(read(/Its text is in (.+)/.exec(message)[1], '')).toContain('## Summary');
  });

  it.each([
    [
      'git@gitlab.com:ada/notes',
      'git@gitlab.com:team/notes',
      `https://gitlab.com/ada/notes/-/${GITLAB_QUERY}`,
    ],
    [
      'git@bitbucket.org:ada/notes',
      'git@bitbucket.org:team/notes',
      'https://bitbucket.org/ada/notes/pull-requests/new?source=work&dest=team/notes::main',
    ],
    [
      'git@github.com:team/copy',
      TEAM,
      'https://github.com/team/notes/compare/main...team:copy:work?expand=1',
    ],
    ['../a folder', TEAM, null],
  ])('takes the place of gh from %s to %s', async (origin, upstream, page) => {
    const gh = withGh();
    expect(await shipInEditor(shippable({ origin, upstream }))).toMatchObject({ status: 'done', page });
    expect(gh.created()).toBeNull();
  });

  it('is none where gh too finds no host in the only remote', async () => {
    withGh({ fails: GH_SAYS.noRemote });
    expect(await shipInEditor(shippable({ origin: '../a folder' }))).toMatchObject({
      status: 'done',
      page: null,
    });
  });

  it("is GitLab's where the host answers the push as GitLab does", async () => {
    onPath();
    const app = shippable({ origin: 'git@code.example.invalid:team/notes.git' });
    const hint = 'https://code.example.invalid/team/notes/-/merge_requests/new';
    writeFileSync(join(app.remote, 'hooks/post-receive'), `#!/bin/sh\necho ${hint}\n`, { mode: 0o755 });
    expect((await shipInEditor(app)).page).toBe(`https://code.example.invalid/team/notes/-/${GITLAB_QUERY}`);
  });

  it('encodes the name of the branch', async () => {
    onPath();
    const app = shippable();
    git(app.root, 'branch', '-m', 'fix/#7');
    expect((await shipInEditor(app)).page).toBe(
      'https://github.com/team/notes/compare/main...fix/%237?expand=1',
    );
  });
});
