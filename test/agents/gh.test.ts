import { execFile } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folder, writeFiles } from '../support/files';
import { commitAll, git } from '../support/git';
import { plan, roadmap, summary, verification } from '../support/planning';
import { project } from '../support/workflow';
import { mockGitHub } from './support/github';
import { PROGRAMS } from './support/programs';

const CLI = join(import.meta.dirname, '../../dist/cli.js');
const TOKEN = 'made-up-token';
const TEAM = 'https://github.com/team/notes.git';
const FORK = 'git@github.com:ada/notes.git';
const ENTERPRISE = 'code.example.invalid';

/** A verified phase on the branch `work`, whose pushes to `origin` land in a bare repository. */
async function shippable(origin, signIn = { GH_TOKEN: TOKEN }) {
  const github = await mockGitHub(TOKEN);
  const app = project({
    ...roadmap('### Phase 1: Search', '**Goal**: Find notes'),
    ...plan('01-01'),
    ...summary('01-01'),
    ...verification('01', 'passed'),
  });
  const { root } = app;
  const pushes = bareRepository('main');
  git(root, 'remote', 'add', 'origin', origin);
  git(root, 'remote', 'set-url', '--push', 'origin', pushes);
  git(root, 'switch', '-c', 'work');

  const home = folder({ '.config/gh/config.yml': `http_unix_socket: ${github.socket}\n` });
  const bin = folder();
  symlinkSync(PROGRAMS.gh[0], join(bin, 'gh'));
  const PATH = [bin, process.env.PATH].join(delimiter);
  const env = { HOME: home, PATH, GIT_CONFIG_NOSYSTEM: '1', GIT_ALLOW_PROTOCOL: 'file', ...signIn };
  const run = (file, ...args) =>
    new Promise((resolve) =>
      execFile(file, args, { cwd: root, env }, (error, out, err) =>
        resolve({ code: error?.code ?? 0, out, text: out + err }),
      ),
    );
  return {
    github,
    root,
    home,
    gh: (...args) => run(join(bin, 'gh'), ...args),
    cli: (...args) => run(process.execPath, CLI, ...args),
    ship: (...flags) => run(process.execPath, CLI, 'run', 'ship', '1', '--yes', ...flags),
    /** What a person is asked, which `--yes` does not print. */
    question: async () => (await app.run('ship 1', [], { answers: [[/^Push/, false]] })).asked.at(-1).text,
    isPushed: () => git(pushes, 'for-each-ref', '--format=%(objectname)') === git(root, 'rev-parse', 'HEAD'),
  };
}

function bareRepository(defaultBranch) {
  const path = folder();
  git(path, 'init', '--bare', '-b', defaultBranch);
  return path;
}

async function fork(origin = FORK) {
  const app = await shippable(origin);
  git(app.root, 'remote', 'add', 'upstream', TEAM);
  return app;
}

const ended = (code, words) => ({ code, text: expect.stringContaining(words) });
const IN_TEAM = { repository: 'github.com/team/notes', base: 'main', owner: 'team', branch: 'work' };

describe.skipIf(!PROGRAMS.gh)('ship, with the real gh', () => {
  it('runs the pinned version', async () => {
    expect(await (await shippable(TEAM)).gh('--version')).toMatchObject(ended(0, 'gh version 2.23.0'));
  });

  it.each([TEAM, 'git@github.com:team/notes.git', 'ssh://git@ssh.github.com:443/team/notes'])(
    'opens the pull request of %s',
    async (origin) => {
      const app = await shippable(origin);
      expect(await app.ship()).toMatchObject(ended(0, 'Opened https://github.com/team/notes/pull/1'));
      const { out: body } = await app.cli('pr-body', '1');
      expect(app.github.pullRequests).toMatchObject([
        { ...IN_TEAM, title: 'Phase 1: Search', body, draft: false },
      ]);
      expect(app.isPushed()).toBe(true);
    },
  );

  it('opens a draft', async () => {
    const app = await shippable(TEAM);
    await app.ship('--draft');
    expect(app.github.pullRequests).toMatchObject([{ draft: true }]);
  });

  describe('with an earlier pull request', () => {
    it('pushes to the open one, and gives its link', async () => {
      const app = await shippable(TEAM);
      await app.ship();
      commitAll(app.root);
      expect(await app.ship()).toMatchObject(ended(0, 'already open: https://github.com/team/notes/pull/1'));
      expect([app.github.pullRequests.length, app.isPushed()]).toEqual([1, true]);
    });

    it.each([FORK, 'git@github.com:Ada/notes.git'])(
      "finds that of %s among other people's",
      async (origin) => {
        const app = await fork(origin);
        app.github.add({ ...IN_TEAM, owner: 'bob' });
        const link = app.github.add({ ...IN_TEAM, owner: 'ada' });
        expect(await app.ship()).toMatchObject(ended(0, `already open: ${link}`));
      },
    );

    it.each([{ state: 'CLOSED' }, { state: 'MERGED' }, { base: 'release' }, { owner: 'bob' }])(
      'opens a new one beside %j',
      async (difference) => {
        const app = await shippable(TEAM);
        app.github.add({ ...IN_TEAM, ...difference });
        expect(await app.ship()).toMatchObject(ended(0, 'Opened https://github.com/team/notes/pull/2'));
      },
    );

    it('reads its link where gh is told to write for a terminal', async () => {
      const app = await shippable(TEAM, { GH_TOKEN: TOKEN, GH_FORCE_TTY: '1', CLICOLOR_FORCE: '1' });
      const link = app.github.add(IN_TEAM);
      expect(await app.ship()).toMatchObject(ended(0, `already open: ${link}\n`));
    });
  });

  describe('from a fork', () => {
    it('goes where the confirmation says, with the owner in the head', async () => {
      const app = await fork();
      expect(await app.question()).toContain('from ada:work into main of github.com/team/notes?');
      expect(await app.ship()).toMatchObject({ code: 0 });
      expect(app.github.pullRequests).toMatchObject([{ ...IN_TEAM, owner: 'ada' }]);
    });

    it("goes into the upstream's default branch", async () => {
      const app = await fork();
      const upstream = bareRepository('develop');
      git(app.root, 'push', upstream, 'main:develop');
      git(app.root, 'config', `url.${upstream}.insteadOf`, TEAM);
      expect(await app.question()).toContain('into develop of github.com/team/notes?');
      expect(await app.ship()).toMatchObject({ code: 0 });
      expect(app.github.pullRequests).toMatchObject([{ ...IN_TEAM, owner: 'ada', base: 'develop' }]);
    });

    it('stays in the fork after gh repo set-default', async () => {
      const app = await fork();
      expect(await app.gh('repo', 'set-default', 'ada/notes')).toMatchObject({ code: 0 });
      expect(await app.question()).toContain('request into main of github.com/ada/notes?');
      expect(await app.ship()).toMatchObject({ code: 0 });
      expect(app.github.pullRequests).toMatchObject([{ repository: 'github.com/ada/notes', owner: 'ada' }]);
    });

    it('is not turned aside by GH_REPO, GH_HOST or a remote named github', async () => {
      const app = await shippable(TEAM, { GH_TOKEN: TOKEN, GH_REPO: 'bob/other', GH_HOST: ENTERPRISE });
      git(app.root, 'remote', 'add', 'github', 'https://github.com/bob/mirror.git');
      expect(await app.question()).toContain('into main of github.com/team/notes?');
      expect(await app.ship()).toMatchObject({ code: 0 });
      expect(app.github.pullRequests).toMatchObject([IN_TEAM]);
    });
  });

  describe('falls back to the compare page', () => {
    it.each([
      ['signed out', {}, 'gh is signed out'],
      ['with a token that has expired', { GH_TOKEN: 'expired' }, 'sign-in was rejected'],
      [
        'signed in to another host only',
        { GH_HOST: ENTERPRISE, GH_ENTERPRISE_TOKEN: TOKEN },
        'gh auth login',
      ],
    ])('%s', async (_, signIn, why) => {
      const app = await shippable(FORK, signIn);
      git(app.root, 'remote', 'add', 'upstream', TEAM);
      const result = await app.ship();
      expect(result).toMatchObject(
        ended(0, 'https://github.com/team/notes/compare/main...ada:work?expand=1'),
      );
      expect(result.text).toContain(why);
      expect([app.github.pullRequests, app.isPushed()]).toEqual([[], true]);
    });

    it.each([{}, { GH_TOKEN: TOKEN }, { GH_ENTERPRISE_TOKEN: TOKEN }])(
      'on GitLab, which is sent no request, with %j',
      async (signIn) => {
        const app = await shippable('git@gitlab.com:team/notes.git', signIn);
        git(app.root, 'remote', 'add', 'upstream', TEAM);
        expect(await app.ship()).toMatchObject(
          ended(0, 'https://gitlab.com/team/notes/-/merge_requests/new?'),
        );
        expect([app.github.hosts, app.isPushed()]).toEqual([[], true]);
      },
    );

    it('or to no page, for a remote that is a folder', async () => {
      const app = await shippable(bareRepository('main'));
      expect(await app.ship()).toMatchObject(ended(0, 'not on GitHub, so open the pull request yourself'));
    });
  });

  describe('on GitHub Enterprise', () => {
    async function signedIn() {
      const app = await shippable(`git@${ENTERPRISE}:team/notes.git`, {});
      writeFiles(app.home, { '.config/gh/hosts.yml': `${ENTERPRISE}:\n  oauth_token: ${TOKEN}\n` });
      return app;
    }

    it('opens the pull request there', async () => {
      const app = await signedIn();
      expect(await app.ship()).toMatchObject(ended(0, `Opened https://${ENTERPRISE}/team/notes/pull/1`));
      expect(new Set(app.github.hosts)).toEqual(new Set([ENTERPRISE]));
    });

    it('does not take an outage for being signed out', async () => {
      const app = await signedIn();
      app.github.outage = 502;
      expect(await app.ship()).toMatchObject(ended(2, 'gh failed: HTTP 502'));
    });
  });

  describe('fails in the words of gh', () => {
    it('when GitHub refuses', async () => {
      const app = await shippable(TEAM);
      app.github.refusal = 'Draft pull requests are not supported in this repository.';
      expect(await app.ship('--draft')).toMatchObject(ended(2, app.github.refusal));
    });

    it('when GitHub is down', async () => {
      const app = await shippable(TEAM);
      app.github.outage = 502;
      expect(await app.ship()).toMatchObject(ended(2, 'gh failed: HTTP 502'));
    });

    it.each([TEAM, `https://${ENTERPRISE}/team/notes`])(
      'when its settings are broken, for %s',
      async (origin) => {
        const app = await shippable(origin);
        writeFiles(app.home, { '.config/gh/hosts.yml': '[' });
        expect(await app.ship()).toMatchObject(ended(2, 'hosts.yml'));
      },
    );
  });
});
