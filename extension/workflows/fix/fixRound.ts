/** One round of fixes: each finding is a guarded change, and the report is written once they have landed. */
import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import { type FixOutcome, withFixes } from '../../formats/planning/review/write';
import { head } from '../../git/commits';
import type { Worktree } from '../../git/worktree';
import { setting } from '../../model/config/config';
import { GsdError } from '../../model/errors';
import type { ReviewFinding } from '../../model/planning/documents';
import { padded } from '../../model/planning/ids';
import type { Phase, Project } from '../../model/planning/project';
import { forgetIfGone } from '../../runs/change/finishedWork';
import { guardedChange } from '../../runs/change/guardedChange';
import { type Rejection, AgentReport } from '../../runs/change/request';
import { scopeOfText } from '../../runs/change/scope';
import { statusIn, uncommittedPaths } from '../../runs/change/unwatched';
import { asDecidingCheck } from '../../runs/checks';
import { stepCommit } from '../../runs/commit';
import type { RunContext } from '../../runs/context';
import { isInUsersHands, releaseHeld } from '../../runs/held/waiting';
import { manifestsChangedSince } from '../../runs/install';
import { enterLane } from '../../runs/isolation/enter';
import { Isolation, whyNoWorktree } from '../../runs/isolation/isolation';
import { mergeLane } from '../../runs/isolation/merge';
import { phaseFile, put, record } from '../../runs/records';
import { WorkingCopy } from '../../runs/workingCopy';
import { projectInstructions } from '../shared/briefs/projectSections';
import { keepTestsGreen } from '../shared/keepTestsGreen';
import { phaseArgument } from '../shared/preconditions';
import { writeRecoveryMarker, removeRecoveryMarker } from './recovery';
import { newSyntaxError } from './syntax';

const Fixed = AgentReport.extend({
  logic: z.boolean().default(true).describe('False only where behaviour cannot have changed.'),
});

export interface Round {
  project: Project;
  phase: Phase;
  number: number;
  findings: ReviewFinding[];
  /** The branch that the fixes are for. */
  branch: string | null;
  /** The project's test command, where the tests passed before any fix. */
  tests: string | null;
}

export class FixRound {
  private readonly lane: string;
  private readonly isolation: Isolation;
  private readonly scope: string;

  constructor(
    private readonly context: RunContext,
    private readonly round: Round,
  ) {
    this.lane = `Fix ${round.number}`;
    this.isolation = new Isolation(context, this.lane);
    this.scope = padded(round.phase.id);
  }

  /** `broken` says why the tests fail in the user's checkout, with the fixes in it. */
  async run(): Promise<{ outcomes: FixOutcome[]; broken: Rejection | null }> {
    const { context, round, lane, isolation } = this;
    const { journal } = context;
    const start = await journal.step(`${lane}/start`, () => head(round.project.root));
    const workingCopy = await this.enter();
    const attempts: FixOutcome[] = [];
    for (const finding of round.findings) {
      const key = `${lane}/${finding.id}`;
      if (await forgetIfGone(context, workingCopy, key))
        for (const step of [`${key} outcome`, `${lane}/report`]) journal.forget(step);
      attempts.push(await journal.step(`${key} outcome`, () => this.fixOne(finding, workingCopy.worktree)));
    }

    // In this order, a crash at any point leaves the fixes on a branch, and the recovery file to say so.
    if (workingCopy.worktree) await this.merge(workingCopy.worktree, attempts);
    await journal.step(`${lane}/merged`, () => true);
    await isolation.close();
    const hasFixes = attempts.some(({ fix }) => fix);
    const broken = hasFixes ? await this.test(null, journal.has(`${lane}/fork`) ? start : null) : null;

    const outcomes = await Promise.all(attempts.map((outcome) => this.withCommit(outcome)));
    await this.report(outcomes);
    await releaseHeld(context, (held) => outcomes.some(({ id, fix }) => fix && id === held.lane));
    return { outcomes, broken };
  }

  /** A worktree lets the user go on working, so fixes get one wherever it can be faithful. */
  private async enter(): Promise<WorkingCopy> {
    const { context, round, isolation, lane } = this;
    const { project, phase, branch } = round;
    const wantsWorktree = !context.journal.has(`${lane}/merged`) && (await this.mayUseWorktree());
    if (wantsWorktree) await writeRecoveryMarker(context, phase, isolation.worktree, branch);
    const mendSubject = `fix(${this.scope}): keep the changes made by hand`;
    const workingCopy = await enterLane(isolation, { project, wantsWorktree, branch, mendSubject });
    if ('why' in workingCopy) throw new GsdError('needs_person', workingCopy.why);
    return workingCopy;
  }

  private async mayUseWorktree(): Promise<boolean> {
    const { context, round } = this;
    if (!setting(round.project.config, 'workflow.use_worktrees')) return false;
    if (round.findings.some(({ id }) => isInUsersHands(context, id))) return false;
    const checkout = new WorkingCopy(context, null);
    const dirty = uncommittedPaths(await statusIn(checkout), checkout);
    const isDirty = round.findings.some(({ locations }) =>
      locations.some(({ file }) => dirty.includes(file)),
    );
    return !isDirty && (await whyNoWorktree(context, round.project)) === null;
  }

  private async fixOne({ id, title, text }: ReviewFinding, worktree: Worktree | null): Promise<FixOutcome> {
    const { context, round } = this;
    const finding = `${id}: ${title}\n\n${text}`;
    context.journal.lane(id, 'running', '', title);
    const result = await guardedChange(context, {
      key: `${this.lane}/${id}`,
      lane: id,
      slot: id,
      again: { workflow: 'fix', args: [phaseArgument(round.phase, round.project), id] },
      project: round.project,
      worktree,
      role: ROLES.fixer,
      schema: Fixed,
      instructions: ['Fix this finding.'],
      data: [{ label: 'The finding', text: finding }, ...(await projectInstructions(round.project))],
      scope: scopeOfText(finding),
      checks: asDecidingCheck(round.tests),
      judge: ({ changes }, backup) => newSyntaxError(changes, backup),
      finish: () => Promise.resolve({ subject: `fix(${this.scope}): resolve ${id} ${title}` }),
    });
    context.journal.lane(id, result.status, result.status === 'done' ? '' : result.why);
    if (result.status !== 'done') return { id, title, fix: null, note: result.why };
    const files = result.changes.map(({ path }) => path);
    const note = [result.answer.summary, ...(result.notes ?? [])].join(' ');
    return { id, title, note, fix: { files, commit: '', isLogic: result.answer.logic } };
  }

  private async merge(worktree: Worktree, attempts: readonly FixOutcome[]): Promise<void> {
    const { isolation, round } = this;
    const rejection = await mergeLane(isolation, {
      branch: round.branch,
      checkAgain: () => this.test(worktree, isolation.fork.base),
      edited: attempts.flatMap(({ fix }) => fix?.files ?? []),
    });
    if (rejection) throw new GsdError('needs_person', rejection.why);
  }

  /** Manifests that have changed since the commit `installedAt` are installed first. */
  private async test(worktree: Worktree | null, installedAt: string | null): Promise<Rejection | null> {
    const { context, round } = this;
    const { project, phase, findings, tests } = round;
    const toInstall = installedAt
      ? await manifestsChangedSince(new WorkingCopy(context, worktree), installedAt)
      : [];
    if (tests === null && toInstall.length === 0) return null;
    const text = findings.map((finding) => `${finding.id}: ${finding.title}\n\n${finding.text}`).join('\n\n');
    const { rejection } = await keepTestsGreen(context, {
      project,
      phase,
      worktree,
      toInstall,
      command: tests,
      about: () => Promise.resolve([{ label: 'The findings that were fixed', text }]),
      scope: scopeOfText(text),
      subject: `fix(${this.scope}): make the project's tests pass again`,
    });
    return rejection;
  }

  private async withCommit(outcome: FixOutcome): Promise<FixOutcome> {
    if (!outcome.fix) return outcome;
    const commit = await stepCommit(
      this.context,
      new WorkingCopy(this.context, null),
      `${this.lane}/${outcome.id}`,
    );
    return { ...outcome, fix: { ...outcome.fix, commit: commit?.hash.slice(0, 10) ?? 'none was needed' } };
  }

  private async report(outcomes: FixOutcome[]): Promise<void> {
    const { context, lane } = this;
    const { project, phase, number } = this.round;
    const path = phaseFile(phase, project, 'REVIEW-FIX');
    const report = await context.journal.step(`${lane}/report`, async () =>
      withFixes(
        await context.store.text(path),
        phase.folder?.review?.path ?? '',
        outcomes,
        number,
        new Date(),
      ),
    );
    await record(context, {
      key: lane,
      edits: [put(path, report)],
      subject: `docs(${this.scope}): add code review fix report`,
    });
    await context.journal.step(`${lane}/unmarked`, () => removeRecoveryMarker(context, phase));
  }
}
