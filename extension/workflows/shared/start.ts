import { withConfiguredModels } from '../../agents/modelProfiles';
import { Budget } from '../../runs/budget';
import type { RunContext } from '../../runs/context';
import { requireWorkflow } from '../catalog';
import { runWorkflow } from './runWorkflow';
import type { Outcome } from './workflow';

/** What a surface provides. */
export interface Environment extends Omit<
  RunContext,
  'journal' | 'budget' | 'approvedCommands' | 'passedChecks' | 'decisions' | 'isAgreed' | 'unattended'
> {
  /** Estimated tokens for one run; 0 is no limit. */
  tokenBudget: number;
  /** Requests to the model for one run; 0 is no limit. */
  requestBudget?: number;
}

/** Runs a workflow, and whatever it hands over to. Every surface starts its workflows here. */
export async function start(name: string, args: string[], environment: Environment): Promise<Outcome> {
  const { tokenBudget, requestBudget = 0, user } = environment;
  const budget = new Budget({ tokens: tokenBudget, requests: requestBudget }, user);
  const { store } = environment;
  const agent = withConfiguredModels(environment.agent, async () => (await store.read()).config);
  const run = (request: NonNullable<Outcome['onward']>) =>
    runWorkflow(requireWorkflow(request.workflow), request, { ...environment, agent, budget });
  let outcome = await run({ workflow: name, args });
  while (outcome.onward) {
    user.show(
      ...(outcome.message ? [{ kind: 'heading' as const, text: outcome.message }] : []),
      ...(outcome.details ?? []),
    );
    outcome = await run(outcome.onward);
  }
  return budget.spent.requests > 0 ? { ...outcome, cost: budget.spent } : outcome;
}
