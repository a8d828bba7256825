import { UsageLimitError } from '../../agents/usageLimit';
import { GsdError } from '../../model/errors';
import { either } from '../../model/patterns';
import { resetTimeIn } from './resetTime';

// A provider that takes the user's own key passes on its service's words, in a plain error.
const SAYS_QUOTA = either(
  [
    // "You exceeded your current quota", "Quota exceeded for metric"
    /exceeded your (current )?quota|quota exceeded|insufficient_quota/,
    // "Your credit balance is too low"
    /credit balance is too low/,
  ],
  'i',
);
// "429 Too Many Requests", "rate_limit_error", "RESOURCE_EXHAUSTED"
const SAYS_RATE_LIMIT = /\brate[ _-]limit|too many requests|resource_exhausted/i;

/** For when `selectChatModels` finds none. */
export function noModelError(): GsdError {
  return new GsdError('model_unavailable', 'No language model is available.');
}

/** Reads errors by shape, since they cross from the provider's extension and lose their classes. */
export function toModelError(cause: unknown, model: string): GsdError {
  if (cause instanceof GsdError) return cause;
  const is = (kind: string) =>
    [cause, field(cause, 'cause')].some(
      (error) => field(error, 'name') === kind || field(error, 'code') === kind,
    );
  const failure = (reason: GsdError['reason'], message: string) => new GsdError(reason, message, { cause });
  const detail = describe(cause);
  const limit = (reason: 'model_quota' | 'model_rate_limited', what: string) =>
    new UsageLimitError(reason, what, resetTimeIn(detail), { cause });

  if (is('Canceled') || is('AbortError')) return failure('cancelled', 'Cancelled.');
  if (is('NotFound')) {
    return failure(
      'model_unavailable',
      `${model} is no longer available. Choose another model and try again.`,
    );
  }
  if (is('NoPermissions')) {
    return failure(
      'model_no_permission',
      `GSD Workbench is not allowed to use ${model}. Try again and choose Allow, or grant it under "Manage Language Model Access" in the Accounts menu.`,
    );
  }
  if (is('ChatQuotaExceeded')) {
    return limit(
      'model_quota',
      `Your quota for ${model} is used up. Choose another model, or wait until it renews.`,
    );
  }
  if (is('ChatRateLimited')) {
    return limit(
      'model_rate_limited',
      `${model} is getting too many requests. Wait a while and try again, or choose another model.`,
    );
  }
  // VS Code documents this code as the one for an exceeded quota.
  if (is('Blocked')) {
    return limit(
      'model_quota',
      `The provider of ${model} blocked the request (${detail}). Check your quota, try again later, or choose another model.`,
    );
  }
  if (SAYS_QUOTA.test(detail)) return limit('model_quota', `${model} has reached a quota (${detail}).`);
  if (SAYS_RATE_LIMIT.test(detail))
    return limit('model_rate_limited', `${model} has reached a rate limit (${detail}).`);
  return failure('model_failed', `${model} failed (${detail}). Try again, or choose another model.`);
}

function describe(error: unknown): string {
  const candidates = [field(error, 'message'), field(field(error, 'cause'), 'message'), error];
  return (
    candidates.find((text): text is string => typeof text === 'string' && text !== '') ?? 'no reason given'
  );
}

function field(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
}
