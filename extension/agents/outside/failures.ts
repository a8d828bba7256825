/** Agents report trouble in words of their own. These are sorted by what the user should do about it. */
import { GsdError } from '../../model/errors';
import { either } from '../../model/patterns';
import { oneLine } from '../text';
import { UsageLimitError } from '../usageLimit';
import type { Program } from './catalog';

const USED_UP = either(
  [
    // "You've hit your 5-hour limit"
    /hit your .{0,30}limit|usage limit|(?<!rate )limit reached/,
    // "Quota exceeded", "Credit balance is too low", "402 Payment Required"
    /quota|credit balance|payment required|\b402\b/,
  ],
  'i',
);
// "429 rate_limit_error", "Too Many Requests"
const TOO_FAST = /rate.?limit|too many requests|\b429\b/i;
// "Please run /login", "Invalid API key", "401 Unauthorized"
const NOT_SIGNED_IN = /\blog ?in\b|\bsign ?in\b|api.?key|authenticat|unauthori[sz]ed|\b401\b/i;

// {"error":{"code":429,"message":"You have exceeded your quota"}}
const MESSAGE_IN_JSON = /"message":\s*"((?:[^"\\]|\\.)+)"/;

export function failureOf({ label, signIn }: Program, said: string, resetsAt: Date | null = null): GsdError {
  const detail =
    oneLine(MESSAGE_IN_JSON.exec(said)?.[1] ?? said, 300).replace(/\.$/, '') || 'it ended without an answer';
  // The agent's own words often tell when it resets, so they are kept.
  if (resetsAt !== null || USED_UP.test(said)) {
    return new UsageLimitError('model_quota', `${label} has reached its limit (${detail}).`, resetsAt);
  }
  if (TOO_FAST.test(said)) {
    return new UsageLimitError('model_rate_limited', `${label} is rate limited (${detail}).`, null);
  }
  if (NOT_SIGNED_IN.test(said)) {
    return new GsdError('model_no_permission', `${label} is not signed in (${detail}). ${signIn}`);
  }
  return new GsdError('model_failed', `${label} failed (${detail}).`);
}

export function outOfRounds({ label }: Program, rounds: number): GsdError {
  return new GsdError(
    'model_failed',
    `${label} did not finish in ${rounds} rounds. Split the task, or choose another model.`,
  );
}
