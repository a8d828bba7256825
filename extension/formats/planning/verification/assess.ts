/** What follows from the checks of code, the verifier's verdicts and the user's waivers. */
import type { Place } from '../../../model/planning/basics';
import type { Verification, Waiver } from '../../../model/planning/documents';
import { groupBy, unique } from '../../../model/lists';
import { waiverOf } from './read';

export interface MustHaveCheck {
  kind: string;
  target: string;
  passed: boolean;
  /** A miss that is a gap whatever the verifier says. Any other miss is a doubt, which it must settle. */
  blocking: boolean;
  detail: string;
  /** The files that it is about, where there are any. */
  files?: string[];
}

export interface Verdict {
  truth: string;
  verdict: 'verified' | 'failed' | 'human';
  reason: string;
  evidence: Place[];
  /** Where it answers a doubt: the `checkName` of that check. */
  doubt?: string;
}

/** One line of the report. */
export interface Result {
  truth: string;
  state: Verdict['verdict'] | 'waived';
  reason: string;
  evidence: Place[];
  files: string[];
}

export interface Assessment {
  status: Exclude<Verification['status'], 'unknown'>;
  checks: (Result & Pick<MustHaveCheck, 'kind' | 'target'>)[];
  truths: Result[];
  gaps: Pick<Result, 'truth' | 'reason' | 'files'>[];
  human: Result[];
  waivers: readonly Waiver[];
}

/** A waiver finds its gap by this name, so it holds nothing that changes between runs. */
export function checkName({ target, kind }: MustHaveCheck): string {
  return `${target} (${kind})`;
}

export function isDoubt({ passed, blocking }: MustHaveCheck): boolean {
  return !passed && !blocking;
}

/** One failed check or truth that is not waived is a gap, whatever else passed. */
export function assess(
  allChecks: readonly MustHaveCheck[],
  verdicts: readonly Verdict[],
  waivers: readonly Waiver[],
): Assessment {
  const withWaiver = <T extends Result>(result: T): T =>
    result.state !== 'verified' && waiverOf(result.truth, waivers) ? { ...result, state: 'waived' } : result;
  const checks = allChecks
    .map((check) => ({ ...checkResult(check, verdicts), kind: check.kind, target: check.target }))
    .map(withWaiver);
  const truths = verdicts
    .filter(({ doubt }) => doubt === undefined)
    .map(truthResult)
    .map(withWaiver);

  const failed = [...checks, ...truths].filter(({ state }) => state === 'failed');
  const gaps = [...groupBy(failed, ({ truth }) => truth)].map(([truth, results]) => ({
    truth,
    reason: unique(results.map(({ reason }) => reason)).join(' '),
    files: unique(results.flatMap(({ files }) => files)),
  }));
  const human = truths.filter(({ state }) => state === 'human');
  const withoutGaps = human.length || truths.length === 0 ? 'human_needed' : 'passed';
  return { status: gaps.length ? 'gaps_found' : withoutGaps, checks, truths, gaps, human, waivers };
}

function truthResult({ truth, verdict, reason, evidence }: Verdict): Result {
  return { truth, state: verdict, reason, evidence, files: evidence.map(({ path }) => path) };
}

function checkResult(check: MustHaveCheck, verdicts: readonly Verdict[]): Result {
  const { passed, detail, files = [] } = check;
  const truth = checkName(check);
  if (!isDoubt(check))
    return { truth, state: passed ? 'verified' : 'failed', reason: detail, evidence: [], files };

  const answers = verdicts.filter(({ doubt }) => doubt === truth);
  const answer = answers.find(({ verdict }) => verdict !== 'verified') ?? answers[0];
  return {
    truth,
    state: answer?.verdict === 'verified' ? 'verified' : 'failed',
    reason: `${detail} ${answer?.reason ?? 'The verifier did not judge it.'}`,
    evidence: answer?.evidence ?? [],
    files,
  };
}
