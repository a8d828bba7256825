import { join } from 'node:path';
import { oneLine } from '../../agents/text';
import { currentBranch } from '../../git/commits';
import { FOR_HOOKS, tryGit } from '../../git/git';
import { pushRemote, unpublishedLines } from '../../git/remote';
import { statusLabel } from '../../model/display/labels';
import type { Phase, Project } from '../../model/planning/project';
import { statusIn, uncommittedPaths } from '../../runs/change/unwatched';
import type { RunContext } from '../../runs/context';
import { WorkingCopy } from '../../runs/workingCopy';
import { writeAtomic } from '../../system/atomic';
import { staysInside } from '../../system/confine';
import { openPhase, refusal, subjectOf } from '../shared/preconditions';
import { workflow } from '../shared/workflow';
import { fullName } from './address';
import { prBody, requireNoSecret } from './body';
import { comparePage } from './comparePage';
import { type Destination, findDestination, headName, ownBaseBranch } from './destination';
import { createPullRequest } from './gh';
import { requireTestsPass, validationFault } from './tests';

export const ship = workflow({
  name: 'ship',
  title: 'Ship Phase',
  help: 'Push a verified phase and open its pull request',
  operands: 'PHASE',
  flags: { draft: { help: 'Open it as a draft' } },
  kinds: ['planning'],
  access: 'edits',
  async run([wanted], { draft = false }, context) {
    const { user, journal, signal } = context;
    const { project, phase } = await openPhase(context, wanted);
    const cwd = project.root;
    const destination = await readiness(context, project, phase);
    const { base, branch, remote } = destination;
    // A body that cannot be made should not cost a run of the tests.
    await prBody(project, phase, { base });
    for (const { path, text } of await unpublishedLines(cwd)) requireNoSecret(text, `the commits to ${path}`);
    const reservations = await requireTestsPass(context, project, phase);
    const body = await prBody(project, phase, { base, reservations });

    user.show({ kind: 'code', text: body });
    const text = question(destination, draft);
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
    const request = { title: oneLine(phase.title), bodyFile: file, draft };
    const answer = await createPullRequest(destination, request, { cwd, signal });
    if (answer.kind === 'opened') return { status: 'done', message: `Opened ${answer.link}` };
    if (answer.kind === 'exists') {
      const untouched = draft ? 'Its text and draft state were' : 'Its text was';
      return {
        status: 'done',
        message: `${branch} is pushed, and its pull request is already open: ${answer.link}\n${untouched} left unchanged. The new text is in ${file}`,
      };
    }

    const page = comparePage(destination, push.stderr);
    const byHand = `open the pull request ${draft ? 'as a draft ' : ''}${page ? `at ${page}` : 'yourself'}`;
    if (answer.kind === 'failed')
      return {
        status: 'failed',
        message: `${branch} is pushed, but gh failed: ${answer.why}\nShip again, or ${byHand}\nThe text is in ${file}`,
      };

    await user.handOver?.(body, page);
    const where = user.handOver ? 'on the clipboard' : `in ${file}`;
    return {
      status: 'done',
      message: `${branch} is pushed. ${answer.why}, so ${byHand}\nIts text is ${where}`,
    };
  },
});

function question(destination: Destination, draft: boolean): string {
  const { branch, remote, base, repositories } = destination;
  const kind = draft ? 'a draft pull request' : 'a pull request';
  const head = headName(destination);
  const from = head === branch ? '' : ` from ${head}`;
  const into = repositories ? `${base} of ${fullName(repositories.target)}` : base;
  return `Push ${branch} to ${remote}, and open ${kind}${from} into ${into}?`;
}

/** Refuses with all that stands in the way, and what to do about each. */
async function readiness(context: RunContext, project: Project, phase: Phase): Promise<Destination> {
  if (!context.journal.storage.repository)
    throw refusal('This folder is not in a git repository. Run git init, and commit the work.');
  const { root } = project;
  const checkout = new WorkingCopy(context, null);
  const dirty = uncommittedPaths(await statusIn(checkout), checkout).filter(staysInside);
  const branch = await currentBranch(root);
  const remote = await pushRemote(root, branch);
  const destination =
    branch && remote ? await findDestination(project, branch, remote, context.signal) : null;
  const bases = [destination?.base, await ownBaseBranch(project, remote)];
  const status = phase.verification?.status;
  const faults = [
    status !== 'passed' &&
      `${phase.title} has not passed verification (${status ? statusLabel(status) : 'none yet'}). Run verify ${phase.id}.`,
    validationFault(phase),
    dirty.length > 0 &&
      `There are uncommitted changes: ${dirty.slice(0, 5).join(', ')}. Commit or stash them.`,
    (!branch || bases.includes(branch)) &&
      `The work is on ${branch ?? 'no branch'}. Move it to a branch of its own: git switch -c NAME.`,
    !remote && 'There is no remote. Add one: git remote add origin URL.',
  ].filter(Boolean);
  if (faults.length || !destination) throw refusal(faults.join('\n'));
  return destination;
}
