/** What proves a task that has no check of its own: the project's tests, or else a check that the model proposes. */
import { z } from 'zod';
import { readCheck } from '../../formats/checks/readCheck';
import { isTestPath } from '../../model/files/pathKinds';
import type { Project } from '../../model/planning/project';
import { permissionFor } from '../../runs/asking';
import { AgentReport, type FinishedWork, type Rejection, retryableFailure } from '../../runs/change/request';
import { provingText, runCheck } from '../../runs/checks';
import type { RunContext } from '../../runs/context';
import type { TestRun } from '../../runs/projectTests';
import { WorkingCopy } from '../../runs/workingCopy';

export const ListReport = AgentReport.extend({
  check: z
    .string()
    .optional()
    .describe(
      'Only where you are asked for one: a shell command that fails without your change, and passes with it.',
    ),
});
export type ListReport = z.infer<typeof ListReport>;

/** What the keys of the journal's steps begin with that say whether the tests passed after a task. */
const AFTER_TASK = 'tests pass/';

export function areTestsPassing({ journal }: RunContext): boolean {
  const latest = journal.keys(AFTER_TASK).at(-1);
  return (
    (latest ? journal.result<boolean>(latest) : journal.result<TestRun>('tests/before')?.passed) ?? false
  );
}

export class BorrowedCheck {
  /** Why the work is unproven, where there is something to say. */
  remark = '';
  private readonly werePassing: boolean;
  private arePassing: boolean | null = null;

  /** `tests` is the project's test command, which the user has approved. */
  constructor(
    private readonly context: RunContext,
    private readonly project: Project,
    private readonly lane: string,
    private readonly tests: string | null,
  ) {
    this.werePassing = areTestsPassing(context);
  }

  get instruction(): string {
    return this.werePassing
      ? `The project's tests (${this.tests ?? ''}) will check it.`
      : 'It has no check, so propose one in `check` if you can.';
  }

  /** Sets `work.check` to whatever proved the work. */
  async judge(work: FinishedWork<ListReport>, workingCopy: WorkingCopy): Promise<Rejection | null> {
    const { context, lane, tests } = this;
    const run = (command: string) => runCheck(context, this.project, lane, workingCopy, command);
    if (tests !== null) {
      const { passed, output } = await run(tests);
      this.arePassing = passed;
      if (passed) {
        work.check = tests;
        return null;
      }
      if (work.changes.length > 0 && work.changes.every(({ path }) => isTestPath(path))) {
        this.remark =
          "The project's tests fail with it, as they may until the code for these tests is written.";
        return null;
      }
      if (this.werePassing)
        return retryableFailure(`The project's tests passed before, and now fail: ${tests}`, output);
    }

    const command = provingText(readCheck(work.answer.check ?? null).commands);
    if (command === null) return null;
    const { allow } = await permissionFor(
      context,
      { lane, cwd: workingCopy.cwd, command },
      'The model proposes this check for its task. Run it?',
    );
    if (!allow) return null;
    context.approvedCommands.add(command);
    const { passed, output } = await run(command);
    if (!passed) return retryableFailure(`The check failed: ${command}`, output);
    work.check = command;
    return null;
  }

  /** Call once the work is accepted, so that the next task is held to the tests only if they pass. */
  async noteTests(key: string): Promise<void> {
    const { arePassing } = this;
    if (arePassing !== null) await this.context.journal.step(AFTER_TASK + key, () => arePassing);
  }
}
