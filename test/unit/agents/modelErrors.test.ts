import { expect, test } from 'vitest';
import { noModelError, toModelError } from '../../../extension/editor/models/modelErrors';

const error = (fields) => Object.assign(new Error('details'), fields);

test.each([
  [{ code: 'NotFound' }, 'model_unavailable', /Choose another model/],
  [{ code: 'NoPermissions' }, 'model_no_permission', /choose Allow/],
  [{ code: 'Blocked' }, 'model_quota', /blocked the request \(details\)/],
  [{ name: 'ChatQuotaExceeded' }, 'model_quota', /quota for Fast is used up/],
  [{ name: 'ChatRateLimited', code: 'Blocked' }, 'model_rate_limited', /Wait a minute/],
  [{ code: 'Unknown', cause: { name: 'ChatRateLimited' } }, 'model_rate_limited', /Wait a minute/],
  [{ name: 'Canceled' }, 'cancelled', /Cancelled/],
  [{ code: 'Unknown' }, 'model_failed', /Fast failed \(details\)\. Try again/],
])('%j becomes %s', (fields, reason, advice) => {
  const mapped = toModelError(error(fields), 'Fast');
  expect(mapped.reason).toBe(reason);
  expect(mapped.message).toMatch(advice);
});

test('whatever else is thrown still gives advice', () => {
  expect(toModelError('overloaded', 'Fast').message).toMatch(/\(overloaded\)/);
  expect(toModelError(undefined, 'Fast').message).toMatch(/no reason given.*Try again/);
});

test('our own errors pass through', () => {
  const missing = noModelError();
  expect(toModelError(missing, 'Fast')).toBe(missing);
  expect(missing.reason).toBe('model_unavailable');
});
