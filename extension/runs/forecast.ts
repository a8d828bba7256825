/** About how many requests some work will take, said before it starts. Some providers bill each one. */
import type { Role } from '../agents/agent';
import type { Run } from '../model/journal/runs';
import { count } from '../model/lists';
import type { RunContext } from './context';
import { recordedRuns } from './journalFile';

/** The roles that will be put to work, one entry for each time. */
export type Turns = readonly Role[];

/** Our guess for a role that this project has not used: a quarter of the rounds that it may take. */
const GUESSED_SHARE = 0.25;
const RUNS_RECALLED = 20;

export function times(amount: number, role: Role): Role[] {
  return Array.from({ length: amount }, () => role);
}

/** A sentence or two, or none where no model will be asked. */
export async function forecast({ agent, journal, budget }: RunContext, turns: Turns): Promise<string[]> {
  if (turns.length === 0) return [];
  const allowed = budget.allowance.requests;
  const withBudget = (text: string, most: number) => [
    allowed > 0 && allowed < most ? `${text} It asks before going past ${allowed}.` : text,
  ];
  if (agent.requestsPerTurn === 'one')
    return withBudget(`${about(turns.length)}, and one more for each retry.`, turns.length);

  const runs = (await recordedRuns(journal.storage, RUNS_RECALLED)).map(({ run }) => run);
  const averages = new Map([...new Set(turns)].map((role) => [role, averageOf(role, runs)]));
  const likely = sum(turns.map((role) => averages.get(role) ?? role.maxRounds * GUESSED_SHARE));
  const most = sum(turns.map(({ maxRounds }) => maxRounds));
  const expected = Math.min(Math.round(likely), most);
  const text = `${about(expected)}, ${basisOf([...averages.values()])}. At most ${most}, unless something is retried.`;
  return withBudget(text, most);
}

/** For work that starts without a confirmation. */
export async function showForecast(context: RunContext, turns: Turns): Promise<void> {
  for (const text of await forecast(context, turns)) context.user.show({ kind: 'text', text });
}

function about(requests: number): string {
  return `About ${count(requests, 'request')} to the model`;
}

/** The requests that one turn of a role has taken. Null where it has had none. */
function averageOf({ name }: Role, runs: readonly Run[]): number | null {
  const used = runs.flatMap(({ byRole }) => byRole[name] ?? []);
  const turns = sum(used.map((one) => one.turns));
  return turns > 0 ? sum(used.map((one) => one.requests)) / turns : null;
}

function basisOf(averages: readonly (number | null)[]): string {
  if (averages.every((average) => average === null)) return 'at a guess';
  return `going ${averages.includes(null) ? 'partly ' : ''}by this project's earlier runs`;
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
