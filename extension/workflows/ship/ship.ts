import { join } from 'node:path';
import { oneLine } from '../../agents/text';
import { currentBranch } from '../../git/commits';
import { FOR_HOOKS, tryGit } from '../../git/git';
import { comparePage, defaultRemote, unpublishedLines } from '../../git/remote';
import { toGsdError } from '../../model/errors';
import { statusLabel } from '../../model/labels';
import type { Phase, Project } from '../../model/project';
import { statusIn, uncommittedPaths } from '../../runs/change/unwatched';
import { Workplace } from '../../runs/workplace';
import { writeAtomic } from '../../system/atomic';
import { staysInside } from '../../system/confine';
import { runProcess } from '../../system/process';
import { openPhase, refusal, subjectOf } from '../gates';
import { type Context, workflow } from '../workflow';
import { baseBranch, prBody, requireNoSecret } from './body';
import { requireTestsPass, validationFault } from './tests';

export const ship = workflow({
  name: 'ship',
  title: 'Ship Phase',
  help: 'Push a verified phase and open its pull request',
  operands: 'PHASE',
  flags: { draft: { help: 'Open it as a draft' } },
  kinds: ['planning'],
  reach: 'edits',
  async run([wanted], { draft }, context) {
    const { user, journal, signal } = context;
    const { project, phase } = await openPhase(context, wanted);
    const cwd = project.root;
    const { base, branch, remote } = await readiness(context, project, phase);
    // A body that cannot be made should not cost a run of the tests.
    await prBody(project, phase);
    for (const { path, text } of await unpublishedLines(cwd)) requireNoSecret(text, `the commits to ${path}`);
    const body = await prBody(project, phase, await requireTestsPass(context, project, phase));

    user.show({ kind: 'code', text: body });
    const text = `Push ${branch} to ${remote}, and open a pull request into ${base}?`;
    if (!(await user.confirm({ text, detail: body, yes: 'Ship', recommended: true })))
      return { status: 'stopped', message: 'Nothing was pushed.' };
    await journal.begin(subjectOf(phase));

    user.progress(`Pushing ${branch}`);
    const push = await tryGit(cwd, ['push', '--set-upstream', '--', remote, `refs/heads/${branch}`], {
      signal,
      env: FOR_HOOKS,
    });
    if (push.code !== 0)
      return {
        status: 'failed',
        message: `The push failed. Settle this, and ship again: ${push.stderr.trim()}`,
      };

    const file = join(journal.folder, 'pull-request.md');
    await writeAtomic(file, body);
    const args = [
      'pr',
      'create',
      '--title',
      oneLine(phase.title),
      '--body-file',
      file,
      '--base',
      base,
      '--head',
      branch,
      ...(draft ? ['--draft'] : []),
    ];
    const result = await runProcess('gh', args, { cwd, signal, timeoutMs: 120_000 }).catch(
      (error: unknown) => {
        if (toGsdError(error).reason === 'cancelled') throw error;
        return null;
      },
    );
    if (result?.code === 0)
      return {
        status: 'done',
        message: `Opened ${result.stdout.trim().split('\n').at(-1) || 'the pull request'}`,
      };
    if (result)
      return {
        status: 'failed',
        message: `${branch} is pushed, but gh failed: ${result.stderr.trim()}\nThe text is in ${file}`,
      };

    const page = await comparePage(cwd, remote, base, branch);
    await user.handOver?.(body, page);
    const where = user.handOver ? 'on the clipboard' : `in ${file}`;
    return {
      status: 'done',
      message: `${branch} is pushed. gh is not installed, so open the pull request ${page ? `at ${page}` : 'yourself'}. Its text is ${where}`,
    };
  },
});

/** Refuses with all that stands in the way, and what to do about each. */
async function readiness(context: Context, project: Project, phase: Phase) {
  if (!context.journal.home.repository)
    throw refusal('This folder is not in a git repository. Run git init, and commit the work.');
  const { root } = project;
  const checkout = new Workplace(context, null);
  const [base, branch, remote, dirty] = [
    await baseBranch(project),
    await currentBranch(root),
    await defaultRemote(root),
    uncommittedPaths(await statusIn(checkout), checkout).filter(staysInside),
  ];
  const status = phase.verification?.status;
  const faults = [
    status !== 'passed' &&
      `${phase.title} has not passed verification (${status ? statusLabel(status) : 'none yet'}). Run verify ${phase.id}.`,
    validationFault(phase),
    dirty.length > 0 &&
      `There are uncommitted changes: ${dirty.slice(0, 5).join(', ')}. Commit or stash them.`,
    (!branch || branch === base) &&
      `The work is on ${branch ?? 'no branch'}. Move it to a branch of its own: git switch -c NAME.`,
    !remote && 'There is no remote. Add one: git remote add origin URL.',
  ].filter(Boolean);
  if (faults.length || !branch || !remote) throw refusal(faults.join('\n'));
  return { base, branch, remote };
}
