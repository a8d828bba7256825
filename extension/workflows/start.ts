import { toGsdError } from '../model/errors';
import type { Run, RunState } from '../model/runs';
import { Budget } from '../runs/budget';
import type { Means } from '../runs/consult';
import { homeOf } from '../runs/home';
import { Journal } from '../runs/journal';
import { PassedChecks } from '../runs/passedChecks';
import { parseArguments } from './arguments';
import { requireWorkflow } from './catalog';
import type { Outcome } from './workflow';

/** What a surface provides. */
export interface Environment extends Omit<Means, 'journal' | 'budget' | 'approvedCommands' | 'passedChecks'> {
  /** Estimated tokens for one run; 0 is no limit. */
  tokenBudget: number;
  onRun?: (run: Run) => void;
}

const CUT_OFF: Record<string, RunState | undefined> = {
  cancelled: 'cancelled',
  budget_spent: 'paused',
  needs_person: 'paused',
};

/** Runs a workflow, and whatever it hands over to. Every surface starts its workflows here. */
export async function start(name: string, args: string[], environment: Environment): Promise<Outcome> {
  const budget = new Budget(environment.tokenBudget, environment.user);
  let outcome = await runOne({ workflow: name, args }, environment, budget);
  while (outcome.onward) {
    environment.user.show(
      ...(outcome.message ? [{ kind: 'heading' as const, text: outcome.message }] : []),
      ...(outcome.details ?? []),
    );
    outcome = await runOne(outcome.onward, environment, budget);
  }
  return outcome;
}

async function runOne(
  { workflow: name, args, resuming }: NonNullable<Outcome['onward']>,
  environment: Environment,
  budget: Budget,
): Promise<Outcome> {
  const workflow = requireWorkflow(name);
  const { words, flags } = parseArguments(workflow, args);
  const { store, user, onRun } = environment;
  const mayCarryOn = async ({ subject }: Run) =>
    resuming ??
    user.confirm({
      text: `An earlier run on ${subject} was cut off. Go on from there?`,
      yes: 'Go On',
      recommended: true,
    });
  const home = await homeOf(store.source, workflow.reach !== 'reads');
  const journal = new Journal(home, { workflow: name, args, mayCarryOn, onChange: onRun });
  try {
    const forThisRun = {
      journal,
      budget,
      approvedCommands: new Set<string>(),
      passedChecks: new PassedChecks(),
    };
    const outcome = await workflow.run(words, flags, { ...environment, ...forThisRun });
    await journal.end(outcome.status, outcome.message);
    return { ...outcome, run: journal.begun ? journal.run.id : undefined };
  } catch (thrown) {
    const error = toGsdError(thrown);
    const state = CUT_OFF[error.reason] ?? (error.reason === 'sdk_fail_fast' ? 'failed' : 'interrupted');
    await journal.end(state, error.message);
    if (state !== 'paused') throw error;
    return {
      status: 'stopped',
      message: error.message,
      next: [{ label: 'Resume', workflow: 'resume', args: [] }],
    };
  }
}
