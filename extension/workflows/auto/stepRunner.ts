import { setTimeout as sleep } from 'node:timers/promises';
import { UsageLimitError } from '../../agents/usageLimit';
import { GsdError, isUsageLimit, type Reason, toGsdError } from '../../model/errors';
import type { RunContext } from '../../runs/context';
import type { Question, User } from '../../runs/user';
import { unlessCancelled } from '../../system/cancellation';
import { runWorkflow } from '../shared/runWorkflow';
import type { Outcome, Workflow } from '../shared/workflow';

const MINUTE_MS = 60_000;
/** Where the agent does not say when its limit resets, it is asked again this often. */
const RETRY_MS = 15 * MINUTE_MS;
const MAX_WAITS = 24;
/** These concern one phase. Any other failure would meet every later step too. */
const OF_ONE_PHASE: Reason[] = [
  'sdk_fail_fast',
  'model_failed',
  'security_scan_failed',
  'file_changed',
  'unknown',
];

/** Runs other workflows for `auto`, each as a run of its own, with nobody to ask. */
export class StepRunner {
  constructor(
    private readonly context: RunContext,
    private readonly trustsNewCommands: boolean,
  ) {}

  /** Waits out a usage limit, and then goes on where that stopped it. */
  async run(lane: string, workflow: Workflow, args: string[]): Promise<Outcome> {
    const { budget } = this.context;
    for (let waits = 0; ; waits++) {
      const outcome = await this.runOnce(lane, workflow, args);
      const { obstacle } = budget;
      if (!obstacle) return outcome;
      if (!isUsageLimit(obstacle) || waits === MAX_WAITS) throw obstacle;
      await this.waitForReset(lane, obstacle, waits);
      budget.lift();
    }
  }

  private async runOnce(lane: string, workflow: Workflow, args: string[]): Promise<Outcome> {
    const { context, trustsNewCommands } = this;
    const request = { args, resuming: true as const, approved: [...context.approvedCommands] };
    try {
      return await runWorkflow(workflow, request, {
        ...context,
        user: this.absentUser(lane),
        unattended: { trustsNewCommands },
      });
    } catch (thrown) {
      const error = toGsdError(thrown);
      if (!OF_ONE_PHASE.includes(error.reason) && !isUsageLimit(error)) throw thrown;
      return { status: 'failed', message: error.message };
    }
  }

  private async waitForReset(lane: string, limit: GsdError, waits: number): Promise<void> {
    const { journal, user, signal } = this.context;
    const resetsAt = limit instanceof UsageLimitError ? limit.resetsAt : null;
    // A limit that outlasts its own time is not asked about in a tight loop.
    const soonest = Date.now() + Math.min(RETRY_MS, 1000 * 4 ** waits);
    const until = Math.max(soonest, resetsAt?.getTime() ?? Date.now() + RETRY_MS);
    const note = `${limit.message} The run waits, and then goes on.`;
    journal.lane(lane, 'running', note);
    user.progress(note);
    await journal.during(lane, 'waiting', async () => {
      // In slices, since a timer stands still while the machine sleeps.
      while (Date.now() < until)
        await unlessCancelled(
          sleep(Math.min(MINUTE_MS, until - Date.now()), null, { signal }).catch(() => null),
          signal,
        );
    });
  }

  /** Takes what is recommended, and notes each such choice. What only a person may answer stops that step. */
  private absentUser(lane: string): User {
    const { journal, user } = this.context;
    const recommended = async <T extends string>({ text, recommended: value, choices }: Question<T>) => {
      if (value === null) throw new GsdError('needs_person', `It waits for an answer: ${text}`);
      const label = choices.find((choice) => choice.value === value)?.label ?? value;
      await journal.step(`${ASSUMED}${lane}: ${text.replace(/^\(\d+\/\d+\) /, '')} ${label}`, () => true);
      return value;
    };
    return {
      choose: recommended,
      ask: recommended,
      confirm: (confirmation) => Promise.resolve(confirmation.recommended),
      progress: (text) => user.progress(`${lane}: ${text}`),
      show: () => undefined,
    };
  }
}

/** What the keys of the journal's steps begin with that each hold a choice made for the user. */
export const ASSUMED = 'assumed/';
