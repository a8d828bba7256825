import { GsdError } from '../../model/errors';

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
    return failure(
      'model_quota',
      `Your quota for ${model} is used up. Choose another model, or wait until it renews.`,
    );
  }
  if (is('ChatRateLimited')) {
    return failure(
      'model_rate_limited',
      `${model} is getting too many requests. Wait a minute and try again, or choose another model.`,
    );
  }
  // VS Code documents this code as the one for an exceeded quota.
  if (is('Blocked')) {
    return failure(
      'model_quota',
      `The provider of ${model} blocked the request (${detail}). Check your quota, try again later, or choose another model.`,
    );
  }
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
