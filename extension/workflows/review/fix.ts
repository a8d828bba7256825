import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import { FrontMatter } from '../../formats/frontMatter';
import { type FixOutcome, withFixes, withOutcome } from '../../formats/reviewRender';
import { currentBranch } from '../../git/commits';
import type { ReviewFinding } from '../../model/documents';
import { GsdError } from '../../model/errors';
import { padded } from '../../model/ids';
import { count, unique, worstFirst } from '../../model/lists';
import type { Phase, Project } from '../../model/project';
import { runCommits } from '../../runs/commit';
import { guardedChange, Report } from '../../runs/guardedChange';
import { Isolation } from '../../runs/isolation';
import { phaseFile, put, record } from '../../runs/records';
import { houseRules } from '../background';
import { openPhase, refusal, subjectOf } from '../gates';
import { type Context, workflow } from '../workflow';
import { mark, recover, unmark } from './recovery';
import { reviewFiles } from './review';
import { newSyntaxError } from './syntax';

const ROUNDS = 3;

const Fixed = Report.extend({
  logic: z.boolean().default(true).describe('False only where behaviour cannot have changed.'),
});

export const fix = workflow({
  name: 'fix',
  title: 'Fix Findings',
  help: "Fix a review's findings, one commit each",
  operands: 'PHASE [ID…]',
  flags: {
    all: { help: 'Take info findings too' },
    auto: { help: 'Review the same files again and repeat, three rounds at most' },
  },
  kinds: ['planning'],
  reach: 'changes',
  async run([wanted, ...ids], { all, auto }, context) {
    const { journal, store } = context;
    const first = (await openPhase(context, wanted)).phase;
    const reviewPath = first.folder?.review?.path;
    if (!reviewPath) throw refusal(`${first.title} has no review. Review it first.`);
    const named = (await journal.cutOffSteps()).size ? ids : namedFindings(first, ids).map(({ id }) => id);
    if (!journal.home.repository || !(await currentBranch(store.root)))
      throw refusal('Fixes need a git branch to land on. Check one out first.');
    await journal.begin(subjectOf(first));
    await recover(context, first);

    const outcomes: FixOutcome[] = [];
    for (let round = 1; round <= (auto ? ROUNDS : 1); round++) {
      const { project, phase } = await openPhase(context, first.key);
      const isWanted = ({ id, status, severity }: ReviewFinding) =>
        round === 1 && named.length
          ? named.includes(id) && status !== 'fixed'
          : (status === 'open' || status === 'unknown') && (all === true || severity !== 'info');
      const findings = await journal.step(`Fix ${round}/findings`, () =>
        worstFirst(phase.findings.filter(isWanted)),
      );
      if (findings.length === 0) break;
      const results = await fixRound(context, project, phase, findings, round);
      outcomes.push(...results);
      if (!auto || round === ROUNDS || results.every((result) => !result.fix)) break;

      const earlier = new FrontMatter((await store.text(reviewPath)) ?? '');
      const scope = unique([
        ...earlier.list('files_reviewed_list'),
        ...findings.flatMap(({ locations }) => locations.map(({ file }) => file)),
      ]);
      await reviewFiles(context, project, (await openPhase(context, first.key)).phase, {
        key: `review ${round}`,
        scope,
        depth: earlier.word('depth') ?? 'standard',
      });
    }

    if (outcomes.length === 0) return { status: 'done', message: 'There is nothing to fix.' };
    const fixed = outcomes.filter((outcome) => outcome.fix).length;
    const items = outcomes.map(({ id, fix, note }) => ({
      text: `${id} ${fix ? `fixed${fix.isLogic ? ', and needs your check' : ''}` : 'skipped'}: ${note}`,
    }));
    return {
      status: fixed === outcomes.length ? 'done' : 'failed',
      message: `${fixed} of ${count(outcomes.length, 'finding')} fixed.`,
      details: [{ kind: 'list', items }],
    };
  },
});

export const dismiss = workflow({
  name: 'dismiss',
  title: 'Dismiss Finding',
  help: 'Record that findings will not be fixed',
  operands: 'PHASE ID…',
  flags: {},
  kinds: ['planning'],
  reach: 'edits',
  async run([wanted, ...ids], _flags, context) {
    const { project, phase } = await openPhase(context, wanted);
    const outcomes = namedFindings(phase, ids)
      .filter(({ status }) => status !== 'fixed' && status !== 'skipped')
      .map(({ id, title }) => ({ id, title, fix: null, note: 'Dismissed by the user.' }));
    const change = (text: string | null) =>
      text === null
        ? withFixes(null, phase.folder?.review?.path ?? '', outcomes, 1, new Date())
        : outcomes.reduce(withOutcome, text);
    await context.journal.begin(subjectOf(phase));
    const edits = outcomes.length ? [{ path: phaseFile(phase, project, 'REVIEW-FIX'), change }] : [];
    await record(context, {
      key: 'dismiss',
      edits,
      subject: `docs(${padded(phase.id)}): dismiss ${outcomes.map(({ id }) => id).join(', ')}`,
    });
    return { status: 'done', message: `${count(outcomes.length, 'finding')} dismissed.` };
  },
});

function namedFindings({ findings, title }: Phase, ids: readonly string[]): ReviewFinding[] {
  return ids.map((id) => {
    const finding = findings.find((one) => one.id.toUpperCase() === id.toUpperCase());
    if (!finding)
      throw new GsdError(
        'usage',
        `${title} has no finding ${id}. It has ${findings.map((one) => one.id).join(', ') || 'none'}.`,
      );
    return finding;
  });
}

async function fixRound(
  context: Context,
  project: Project,
  phase: Phase,
  findings: ReviewFinding[],
  round: number,
): Promise<FixOutcome[]> {
  const { journal, store } = context;
  const lane = `Fix ${round}`;
  const isolation = await Isolation.of(context, lane);
  const { worktree } = isolation;
  if (!journal.has(`${lane}/merged`)) {
    await mark(context, phase, isolation);
    await isolation.open();
    await worktree.linkDependencies();
  }
  const attempts: FixOutcome[] = [];
  for (const finding of findings)
    attempts.push(
      await journal.step(`${lane}/${finding.id} outcome`, () =>
        fixOne(context, project, phase, finding, isolation, lane),
      ),
    );

  // In this order, a crash at any point leaves the fixes on a branch, and the recovery file to say so.
  await journal.step(`${lane}/merged`, async () => {
    const trouble = await isolation.merge();
    if (trouble) throw new GsdError('needs_person', trouble);
  });
  await journal.step(`${lane}/removed`, () => worktree.remove(isolation.leftovers));
  await journal.step(`${lane}/deleted`, () => worktree.deleteBranchIfMerged());

  const outcomes = await Promise.all(
    attempts.map(async (outcome) => {
      const [commit] = await runCommits(store.root, journal.run.id, `${lane}/${outcome.id};`);
      return {
        ...outcome,
        fix: outcome.fix && { ...outcome.fix, commit: commit?.hash.slice(0, 10) ?? 'none was needed' },
      };
    }),
  );
  const path = phaseFile(phase, project, 'REVIEW-FIX');
  const report = await journal.step(`${lane}/report`, async () =>
    withFixes(await store.text(path), phase.folder?.review?.path ?? '', outcomes, round, new Date()),
  );
  await record(context, {
    key: lane,
    edits: [put(path, report)],
    subject: `docs(${padded(phase.id)}): add code review fix report`,
  });
  await journal.step(`${lane}/unmarked`, () => unmark(context, phase));
  return outcomes;
}

async function fixOne(
  context: Context,
  project: Project,
  phase: Phase,
  { id, title, text }: ReviewFinding,
  { worktree }: Isolation,
  lane: string,
): Promise<FixOutcome> {
  context.journal.lane(id, 'running', title);
  const result = await guardedChange(context, {
    key: `${lane}/${id}`,
    lane: id,
    project,
    worktree,
    role: ROLES.fixer,
    schema: Fixed,
    instructions: ['Fix this finding.'],
    data: [{ label: 'The finding', text: `${id}: ${title}\n\n${text}` }, ...(await houseRules(project))],
    declared: null,
    deletable: [],
    check: null,
    judge: ({ changes }, backup) => newSyntaxError(changes, backup),
    finish: () => Promise.resolve({ subject: `fix(${padded(phase.id)}): ${id} ${title}` }),
  });
  context.journal.lane(id, result.status, result.status === 'done' ? title : result.why);
  if (result.status !== 'done') return { id, title, fix: null, note: result.why };
  return {
    id,
    title,
    note: result.answer.summary,
    fix: { files: result.changes.map(({ path }) => path), commit: '', isLogic: result.answer.logic },
  };
}
