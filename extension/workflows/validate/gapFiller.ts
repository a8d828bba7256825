/** Covers one requirement: the auditor cites a test or writes one, and code checks the citation. */
import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import type { CitedTest } from '../../formats/planning/validation/coveringTests';
import { decode } from '../../formats/text/encoding';
import { cleanPath } from '../../formats/text/references';
import { isTestPath } from '../../model/files/pathKinds';
import { unique } from '../../model/lists';
import { padded } from '../../model/planning/ids';
import type { Phase, Project } from '../../model/planning/project';
import { plannedFiles, withinRoot } from '../../model/progress/conflicts';
import { plansFor } from '../../model/progress/coverage';
import { readNamedFile } from '../../project/sourceFiles';
import type { Backup } from '../../runs/change/backup';
import { guardedChange } from '../../runs/change/guardedChange';
import { type Rejection, AgentReport, retryableFailure, type FinishedWork } from '../../runs/change/request';
import { scopeOfText } from '../../runs/change/scope';
import { type CheckResult, runCheck } from '../../runs/checks';
import type { RunContext } from '../../runs/context';
import { testCommand } from '../../runs/projectTests';
import { fileSections, projectInstructions } from '../shared/briefs/projectSections';
import { NonEmptyText } from '../shared/interview';
import { checkCitations, citeNewTests, type ReadFile, type RequirementUnderTest } from './citations';
import { canRun, type CoverageClaim, type CoverageGap, type GapKind, gapOf, testFilesIn } from './gaps';
import { lostAssertion } from './newTest';
import { proveRun, type RunCommand } from './proof';
import { runnerFor } from './runners';

const SHOWN_TEST_FILES = 5;

const Audited = AgentReport.extend({
  tests: z
    .array(
      z.object({
        file: NonEmptyText,
        name: NonEmptyText.describe('Its title or its function, as written in the file.'),
        source: NonEmptyText.describe("The file of the product's code that it exercises."),
        uses: NonEmptyText.describe('One function, route or command of that file, as the test writes it.'),
      }),
    )
    .optional()
    .describe('With `done`: the tests that show the requirement, old or new.'),
  type: z.enum(['unit', 'integration', 'smoke']).default('unit'),
  escalation: z
    .object({
      cause: z.enum(['implementation bug', 'broken environment']),
      expected: NonEmptyText,
      actual: NonEmptyText,
    })
    .optional()
    .describe('With `blocked`, where the fault is not in the test.'),
});
type Audited = z.infer<typeof Audited>;

/** Journals store this, so a field that was added later is optional. */
export interface Resolution {
  id: string;
  end: 'covered' | 'filled' | 'escalated' | 'skipped';
  gap: GapKind | null;
  /** The command that covers it, or the one that fails. */
  command: string | null;
  type: string;
  note: string;
  tests?: CitedTest[];
}

interface Proof {
  tests: CitedTest[];
  command: string;
}

export class GapFiller {
  private readonly subject: RequirementUnderTest;
  private readonly read: ReadFile;

  /** `runAsItIs` runs a command on the checkout before any test is written, and may remember the result. */
  constructor(
    private readonly context: RunContext,
    private readonly project: Project,
    private readonly phase: Phase,
    private readonly claim: CoverageClaim,
    private readonly runAsItIs: RunCommand,
  ) {
    this.read = (path) => readNamedFile(project.root, path);
    this.subject = {
      text: project.requirements.find(({ id }) => id === claim.id)?.text ?? '',
      files: unique(plansFor(claim.id, phase).flatMap(plannedFiles)),
    };
  }

  /** Tests that an earlier run recorded need no model, as long as they pass every check again. */
  async resolve(recorded: readonly CitedTest[]): Promise<Resolution> {
    const gap = await gapOf(this.runAsItIs, this.project, this.claim);
    const proof =
      gap.gap !== 'test_fails' && recorded.length > 0
        ? await this.prove(recorded, this.runAsItIs)
        : undefined;
    if (!proof || 'why' in proof) return this.askAuditor(gap);
    return { id: this.claim.id, end: 'covered', gap: null, type: 'automated', note: '', ...proof };
  }

  private async askAuditor(gap: CoverageGap): Promise<Resolution> {
    const { context, project, subject } = this;
    const { id, commands } = this.claim;
    const testFiles = unique([...commands.flatMap(testFilesIn), ...subject.files.filter(isTestPath)]);
    const result = await guardedChange(context, {
      key: id,
      lane: id,
      project,
      worktree: null,
      role: ROLES.auditor,
      schema: Audited,
      instructions: [
        'Cite the tests that show this requirement. Where there is none, write one, and cite that.',
      ],
      data: async () => [
        { label: `Requirement ${id}, and its files`, text: [subject.text, ...subject.files].join('\n') },
        ...(gap.output ? [{ label: 'Its existing test fails', text: gap.output }] : []),
        ...(await fileSections(project.root, testFiles, 6000)).slice(0, SHOWN_TEST_FILES),
        ...(await projectInstructions(project)),
      ],
      scope: scopeOfText(''),
      checks: [],
      unchanged: 'accept',
      judge: (work, backup) => this.judge(gap, work, backup),
      finish: () => Promise.resolve({ subject: `test(${padded(this.phase.id)}): cover ${id}` }),
    });

    const base = { id, gap: gap.gap, command: gap.command, type: 'automated' };
    if (result.status !== 'done') return { ...base, ...failureOf(result) };
    // A test that the user accepted unproven is committed, and covers nothing until it has been seen to pass.
    if (result.accepted) return { ...base, end: 'skipped', note: result.notes?.join(' ') ?? '' };
    const { type, summary, tests } = result.answer;
    const proven = { ...base, command: result.check, type, tests };
    return result.changes.length
      ? { ...proven, end: 'filled', note: summary }
      : { ...proven, end: 'covered', gap: null, note: '' };
  }

  private async judge(
    gap: CoverageGap,
    work: FinishedWork<Audited>,
    backup: Backup,
  ): Promise<string | Rejection | null> {
    const { root } = this.project;
    const inProject = (path: string) => withinRoot(cleanPath(path), root);
    const cited = (work.answer.tests ?? []).map((test) => ({
      ...test,
      file: inProject(test.file),
      source: inProject(test.source),
      uses: test.uses.replace(/\(\)$/, ''),
    }));
    const added: CitedTest[] = [];
    for (const { path } of work.changes) {
      const bytes = await backup.earlierBytes(path);
      const before = bytes ? decode(bytes).text : '';
      const now = ((await this.read(path)) ?? '').split('\n');
      const weakened = lostAssertion(path, before.split('\n'), now);
      if (weakened) return weakened;
      added.push(...(await citeNewTests(this.read, this.subject, path, before)));
    }
    const run = work.changes.length ? this.freshRuns() : this.runAsItIs;
    const proof = await this.prove(cited.length ? cited : added, run);
    if ('why' in proof) return proof;

    // A test that passes does not excuse another that fails, old or new.
    const ofAdded = await Promise.all(added.map(async (test) => (await runnerFor(root, test))?.command));
    const uncited = ofAdded.filter(
      (_, index) => !proof.tests.some(({ file }) => file === added[index]?.file),
    );
    const planned = this.claim.commands.filter((command) => canRun(this.project, command));
    for (const command of unique([gap.command, ...planned, ...uncited])) {
      const result = command ? await run(command) : null;
      if (result?.passed === false)
        return retryableFailure(`Expected ${command ?? ''} to pass, and it fails.`, result.output);
    }
    work.check = proof.command;
    work.answer = { ...work.answer, tests: proof.tests };
    return null;
  }

  private async prove(cited: readonly CitedTest[], run: RunCommand): Promise<Proof | Rejection> {
    const { project } = this;
    if (cited.length === 0) return retryableFailure('No test was cited, and no named test was written.');
    const checked = await checkCitations(this.read, this.subject, cited);
    if ('flaw' in checked) return retryableFailure(checked.flaw);

    const planned = this.claim.commands.filter((command) => canRun(project, command));
    const suite = await testCommand(project);
    const commands: string[] = [];
    for (const test of checked.tests) {
      const command = await proveRun(run, test, {
        runner: await runnerFor(project.root, test),
        planned,
        suite,
      });
      if (typeof command !== 'string') return command;
      commands.push(command);
    }
    const tests = checked.tests.map(({ file, name, source, uses }) => ({ file, name, source, uses }));
    return { tests, command: asOneCommand(unique(commands)) };
  }

  /** Runs each command once, on the files as they are now. */
  private freshRuns(): RunCommand {
    const { context, project, claim } = this;
    const results = new Map<string, CheckResult>();
    return async (command) => {
      const result =
        results.get(command) ?? (await runCheck(context, project, claim.id, { cwd: project.root }, command));
      results.set(command, result);
      return result;
    };
  }
}

function asOneCommand(commands: readonly string[]): string {
  const keepsFolder = (command: string) =>
    commands.length > 1 && /\bcd /.test(command) ? `(${command})` : command;
  return commands.map(keepsFolder).join(' && ');
}

function failureOf({ answer, why, output }: Rejection): Pick<Resolution, 'end' | 'note'> {
  const { escalation } = (answer ?? {}) as Partial<Audited>;
  if (escalation)
    return {
      end: 'escalated',
      note: `${escalation.cause}. Expected: ${escalation.expected} Actual: ${escalation.actual}`,
    };
  return output
    ? { end: 'escalated', note: `${why} Actual: ${output.trim().slice(-300)}` }
    : { end: 'skipped', note: why };
}
