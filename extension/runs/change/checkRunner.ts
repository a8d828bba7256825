/** Installs what the work needs, and runs its checks. What they regenerate joins the work. */
import { join } from 'node:path';
import { testRanAndFailed } from '../../formats/code/testRuns';
import { isCheckOutput, isGeneratedPath, isManifest, isPlanningPath } from '../../model/files/pathKinds';
import type { CheckCommand } from '../../model/planning/documents';
import { permissionFor } from '../asking';
import { type CheckRun, distinctChecks, runCheck } from '../checks';
import { installCommands, needsInstall } from '../install';
import { Backup, type Change, stampOf } from './backup';
import type { ChangeContext } from './changeContext';
import { diffsOf } from './diffs';
import { whyForbidden } from './gates';
import { type Rejection, type AgentReport, retryableFailure, type FinishedWork } from './request';
import { isAmong } from './scope';

const KEPT_OUTPUT = 1500;

export class CheckRunner<T extends AgentReport> {
  /** Runs that need no repeating, because the tree is as it was then. They serve once. */
  known = new Map<string, CheckRun>();
  /** The manifests as they were when they were last installed. */
  private installedFor = '';
  private installOutput = '';

  constructor(private readonly change: ChangeContext<T>) {}

  /** Null where all is well. It fills in `work.runs`. */
  async objection(work: FinishedWork<T>): Promise<Rejection | null> {
    const { request, tracker, backup } = this.change;
    const runs: CheckRun[] = [];
    const installs = await this.neededInstalls(work.changes);
    const checks = distinctChecks(request.checks);
    const isAllKnown = checks.every(({ command }) => this.known.has(command));

    const check = async () => {
      await this.install(installs);
      if (work.accepted) return this.runForTheRecord(checks, runs);
      const failure = (await this.run(checks, runs)) ?? (await this.stillFailsAlone(work.changes));
      if (failure) return failure;
      const verdict = (await request.judge?.(work, backup)) ?? null;
      return typeof verdict === 'string' ? retryableFailure(verdict) : verdict;
    };
    const runsNothing = isAllKnown && installs.length === 0 && !request.judge;
    const objection = await (runsNothing
      ? check()
      : tracker.during('check', check, (changes) => this.regenerated(changes, runs)));

    this.known.clear();
    work.runs = runs.map((run) => ({ ...run, output: run.output.slice(-KEPT_OUTPUT) }));
    if (work.accepted) work.check = null;
    return objection;
  }

  /** The installs that make the user's packages match their manifests again, once `changes` are put back. */
  async installsToUndo(changes: readonly Change[]): Promise<string[]> {
    const { context, workingCopy, backup, tracker } = this.change;
    if (workingCopy.worktree || context.signal.aborted || !tracker.hasRunUnwatched) return [];
    const modified = changes.filter(({ path, kind }) => kind === 'modified' && isManifest(path));
    const manifests = (await diffsOf(modified, backup)).filter(needsInstall).map(({ path }) => path);
    return installCommands(workingCopy, manifests).filter((command) => context.approvedCommands.has(command));
  }

  private async neededInstalls(changes: readonly Change[]): Promise<string[]> {
    const { context, request, workingCopy, backup, tracker } = this.change;
    const byAgent = changes.filter(({ path }) => isManifest(path) && tracker.authorOf(path) !== 'check');
    const manifests = (await diffsOf(byAgent, backup)).filter(needsInstall);
    const state = JSON.stringify([request.toInstall, manifests.map(({ after }) => after)]);
    if (state === this.installedFor) return [];
    this.installedFor = state;

    const commands = installCommands(workingCopy, [
      ...(request.toInstall ?? []),
      ...manifests.map(({ path }) => path),
    ]);
    const approved: string[] = [];
    for (const command of commands) {
      const approval = { lane: request.lane, cwd: workingCopy.cwd, command };
      const { allow } = await permissionFor(
        context,
        approval,
        'The dependencies have changed. Install them?',
      );
      if (allow) approved.push(command);
      else this.change.notes.add(`The dependencies changed, and are not installed. Run: ${command}`);
    }
    for (const command of approved) context.approvedCommands.add(command);
    return approved;
  }

  /** A failure is not fatal by itself: the checks decide, and the model sees it if they fail. */
  async install(commands: readonly string[]): Promise<void> {
    const { context, request, workingCopy, notes } = this.change;
    for (const command of commands) {
      this.known.clear();
      const { passed, output } = await runCheck(context, request.project, request.lane, workingCopy, command);
      const note = `The install failed: ${command}`;
      this.installOutput = passed ? '' : `${note}\n${output}\n\n`;
      if (passed) notes.delete(note);
      else notes.add(note);
    }
  }

  private async runOne(check: CheckCommand): Promise<CheckRun> {
    const { context, request, workingCopy } = this.change;
    const result =
      this.known.get(check.command) ??
      (await runCheck(context, request.project, request.lane, workingCopy, check.command));
    return { ...result, ...check };
  }

  private async runForTheRecord(checks: readonly CheckCommand[], runs: CheckRun[]): Promise<null> {
    for (const check of checks) runs.push(await this.runOne(check));
    return null;
  }

  private async run(checks: readonly CheckCommand[], runs: CheckRun[]): Promise<Rejection | null> {
    if (this.change.request.mustFail && checks.length) return this.expectFailure(checks, runs);
    for (const check of checks) {
      const run = await this.runOne(check);
      runs.push(run);
      if (run.canFail && !run.passed)
        return retryableFailure(`The check failed: ${run.command}`, this.installOutput + run.output);
    }
    return null;
  }

  private async expectFailure(checks: readonly CheckCommand[], runs: CheckRun[]): Promise<Rejection | null> {
    const toBeBuilt = this.change.request.scope.declared ?? [];
    for (const check of checks.filter(({ canFail }) => canFail)) {
      const run = await this.runOne(check);
      runs.push(run);
      if (run.passed) continue;
      if (!run.timedOut && testRanAndFailed(run, toBeBuilt)) return null;
      return retryableFailure(
        `No test ran, so none has failed: ${run.command}`,
        this.installOutput + run.output,
      );
    }
    return retryableFailure(
      'The new test passes before its code exists, so it proves nothing.',
      runs.at(-1)?.output,
    );
  }

  /** A test may be mended, if it still shows what is missing once the rest of the work is set aside. */
  private async stillFailsAlone(changes: readonly Change[]): Promise<Rejection | null> {
    const { request, backup } = this.change;
    const { failingTests } = request;
    const paths = changes.map(({ path }) => path);
    const mended = paths.find((path) => failingTests?.paths.includes(path));
    if (!failingTests || !mended) return null;

    const code = paths.filter((path) => !failingTests.paths.includes(path));
    const aside = new Backup(backup.root, join(backup.folder, 'aside'));
    for (const path of code) await aside.keep(path);
    try {
      await backup.restore(code);
      const objection = await this.expectFailure(failingTests.checks, []);
      return (
        objection &&
        retryableFailure(`${mended} was changed, and no longer fails without the code. Put it back.`)
      );
    } finally {
      await aside.restore(code);
      await aside.dispose();
    }
  }

  /** What the checks wrote, of all that changed while they ran. */
  private async regenerated(changes: Change[], runs: readonly CheckRun[]): Promise<Change[]> {
    const { request, role, workingCopy, tracker } = this.change;
    const { scope } = request;
    const isWork = ({ path }: Change) => tracker.authorOf(path) !== undefined;
    const isListed = ({ path }: Change) => isAmong(path, scope.declared ?? []);
    const mayJoin = (change: Change) => {
      const { path, kind } = change;
      if (!role.policy.mayWrite || tracker.usersFiles.has(path) || tracker.leftOver.has(path)) return false;
      const anyFile = {
        ...role,
        policy: { ...role.policy, mayWrite: (other: string) => !isPlanningPath(other) },
      };
      const isLitter = kind === 'added' && isCheckOutput(path) && !isListed(change);
      return !isLitter && whyForbidden(change, anyFile, scope) === null;
    };
    const candidates = changes.filter((change) => isWork(change) || mayJoin(change));
    const isSure = (change: Change) =>
      workingCopy.worktree !== null || isWork(change) || isListed(change) || isGeneratedPath(change.path);
    const unsure = candidates.filter((change) => !isSure(change));
    return [...candidates.filter(isSure), ...(await this.writtenAgain(unsure, runs))];
  }

  /** The user may have saved a file while the checks ran. Only one that a second run writes again is surely the checks'. */
  private async writtenAgain(changes: Change[], runs: readonly CheckRun[]): Promise<Change[]> {
    const { context, backup, notes } = this.change;
    if (changes.length === 0 || context.signal.aborted) return [];
    const stamps = () =>
      Promise.all(changes.map(({ path }) => backup.stats(path).then((stats) => stats && stampOf(stats))));
    const before = await stamps();
    this.known.clear();
    for (const run of runs) if (!run.timedOut) await this.runOne(run);
    const after = await stamps();

    const again = changes.filter((_, index) => before[index] !== after[index]);
    for (const { path } of changes.filter((change) => !again.includes(change)))
      notes.add(`${path} changed while the check ran. It may be your own edit, so it was left uncommitted.`);
    return again;
  }
}
