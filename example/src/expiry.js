import { daysBetween } from './dates.js';

/** Items to use within `days`, the most urgent first. */
export function expiring(stock, today, days) {
  return stock
    .filter((item) => item.count > 0 && item.useBy)
    .map((item) => ({ ...item, daysLeft: daysBetween(today, item.useBy) }))
    .filter((item) => item.daysLeft <= days)
    .sort((a, b) => a.daysLeft - b.daysLeft);
}

export function describeExpiry({ name, daysLeft }) {
  if (daysLeft < 0) return `${name}: expired`;
  return daysLeft === 0 ? `${name}: today` : `${name}: ${daysLeft} days left`;
}
