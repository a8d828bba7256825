import { expect, test } from 'vitest';
import { noModelError, toModelError } from '../../../extension/editor/models/modelErrors';
import { resetTimeIn } from '../../../extension/editor/models/resetTime';

const error = (fields) => Object.assign(new Error('details'), fields);

test.each([
  [{ code: 'NotFound' }, 'model_unavailable', /Choose another model/],
  [{ code: 'NoPermissions' }, 'model_no_permission', /choose Allow/],
  [{ code: 'Blocked' }, 'model_quota', /blocked the request \(details\)/],
  [{ name: 'ChatQuotaExceeded' }, 'model_quota', /quota for Fast is used up/],
  [{ name: 'ChatRateLimited', code: 'Blocked' }, 'model_rate_limited', /Wait a while/],
  [{ code: 'Unknown', cause: { name: 'ChatRateLimited' } }, 'model_rate_limited', /Wait a while/],
  [{ message: 'You exceeded your current quota' }, 'model_quota', /reached a quota/],
  [{ message: '429 {"type":"rate_limit_error"}' }, 'model_rate_limited', /reached a rate limit/],
  [{ name: 'Canceled' }, 'cancelled', /Cancelled/],
  [{ code: 'Unknown' }, 'model_failed', /Fast failed \(details\)\. Try again/],
])('%j becomes %s', (fields, reason, advice) => {
  const mapped = toModelError(error(fields), 'Fast');
  expect(mapped.reason).toBe(reason);
  expect(mapped.message).toMatch(advice);
});

const NOW = Date.parse('2029-12-31T12:00:00Z');

test.each([
  ['Please wait 2 hours 5 minutes before trying again.', new Date(NOW + 7_500_000)],
  ['Please try again in 1m30.5s.', new Date(NOW + 90_500)],
  ['Please retry in 250ms', new Date(NOW + 250)],
  ['Wait until your credits reset on January 15, 2030 at 9:00\u202fPM.', new Date(2030, 0, 15, 21)],
  ['Wait until your credits reset on 15 January 2030 at 21:00.', new Date(2030, 0, 15, 21)],
  ['It resets at 2030-01-15T09:00:00Z.', new Date('2030-01-15T09:00:00Z')],
  ['It resets on January 15, 2020.', null],
  ['Wait 2 months, or wait for your allowance to renew.', null],
])('the reset time of %j', (message, expected) => {
  expect(resetTimeIn(message, NOW)).toEqual(expected);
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
