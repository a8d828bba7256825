import { testFile } from './change';
import type { Job } from './work';

/** A fix and a test for each open finding of the example, by its title. */
export const FIXES: Record<string, Job> = {
  'Restocking hides the older use-by date': {
    changes: {
      'src/stock.js': [
        {
          from: '  const restocked = { ...known, count: known.count + count, useBy: useBy ?? known.useBy };',
          to: `  const dates = known.count > 0 ? [known.useBy, useBy] : [useBy];
  const [earliest] = dates.filter(Boolean).sort();
  const restocked = { ...known, count: known.count + count, useBy: earliest };`,
        },
      ],
      'test/restock.test.js': testFile(
        `import { add } from '../src/stock.js';`,
        'restocking keeps the earlier date while old stock is left',
        `const restock = (count) => add([{ name: 'milk', count, useBy: '2026-03-01' }], 'milk', 1, '2026-03-09');
  assert.equal(restock(1)[0].useBy, '2026-03-01');
  assert.equal(restock(0)[0].useBy, '2026-03-09');`,
      ),
    },
    status: 'done',
    summary: 'Restocking keeps the earlier date while old stock is left.',
  },

  'Today is taken in UTC': {
    changes: {
      'src/dates.js': [
        {
          from: 'export const today = () => new Date().toISOString().slice(0, 10);',
          to: `export function today(now = new Date()) {
  const parts = [now.getFullYear(), now.getMonth() + 1, now.getDate()];
  return parts.map((part) => String(part).padStart(2, '0')).join('-');
}`,
        },
      ],
      'test/today.test.js': testFile(
        `import { today } from '../src/dates.js';`,
        'today is the local date, late in the evening too',
        `process.env.TZ = 'America/Chicago';
  assert.equal(today(new Date(2026, 2, 4, 23, 30)), '2026-03-04');`,
      ),
    },
    status: 'done',
    summary: 'Today is the local date.',
  },

  'A mistyped number of days hides every warning': {
    changes: {
      'src/commands.js': [
        { from: 'today, Number(days))', to: 'today, checkDays(days))' },
        {
          from: 'export function run(',
          to: `function checkDays(days) {
  if (!/^\\d+$/.test(days)) throw new Error('The days must be a whole number.');
  return Number(days);
}

export function run(`,
        },
      ],
      'test/days.test.js': testFile(
        `import { run } from '../src/commands.js';`,
        'a mistyped number of days is refused',
        `assert.throws(() => run([], ['expiring', 'week'], '2026-03-10'), /whole number/);`,
      ),
    },
    status: 'done',
    summary: 'Anything but a whole number of days is refused.',
  },

  'One day is printed as "1 days left"': {
    changes: {
      'src/expiry.js': [
        {
          from: '  return daysLeft === 0',
          to: '  if (daysLeft === 1) return `${name}: tomorrow`;\n  return daysLeft === 0',
        },
      ],
      'test/tomorrow.test.js': testFile(
        `import { describeExpiry } from '../src/expiry.js';`,
        'one day left is tomorrow',
        `assert.equal(describeExpiry({ name: 'milk', daysLeft: 1 }), 'milk: tomorrow');`,
      ),
    },
    status: 'done',
    summary: 'One day left is printed as "tomorrow".',
  },
};
