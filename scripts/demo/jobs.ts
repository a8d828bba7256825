/** The work that the script knows, and which of it a prompt asks for. */
import { insertBefore } from './change';
import { dataIn } from './conversation';
import { FIXES } from './fixes';
import { type Order, PHASE_3, sortedAisles } from './phase3';
import type { Job } from './work';

const QUESTION = 'Within an aisle, should the items be listed by name or by shop order?';

const solutionFor = (paths: string[]) =>
  Object.fromEntries(Object.entries(PHASE_3).filter(([path]) => paths.includes(path)));

const planTask = (reads: string[], writes: string[], summary: string): Job => ({
  reads,
  changes: solutionFor(writes),
  status: 'done',
  summary,
});

/** By the task's name. */
const TASKS: Record<string, Job> = {
  'Set a minimum': planTask(
    ['src/stock.js'],
    ['src/levels.js', 'test/levels.test.js'],
    'An item can be given a minimum.',
  ),
  'Work out shortfalls': planTask(
    ['src/dates.js'],
    ['src/shortfalls.js', 'test/shortfalls.test.js'],
    'Shortfalls say how many to buy.',
  ),
  'Print a checklist': planTask(
    ['src/expiry.js'],
    ['src/checklist.js', 'test/checklist.test.js'],
    'Aisles print as a checklist.',
  ),
  'Build the shopping list': planTask(
    ['src/shortfalls.js', 'src/aisles.js'],
    ['src/shopping.js', 'test/shopping.test.js'],
    'A stock turns into a shopping list.',
  ),
  'Add the keep and shop commands': planTask(
    ['src/shopping.js'],
    ['src/commands.js', 'test/commands.test.js'],
    'The keep and shop commands work.',
  ),
  'Document the commands': planTask(
    ['src/commands.js'],
    ['README.md', 'test/readme.test.js'],
    'The README has a row for every command.',
  ),
  'Print the use-by date': {
    changes: {
      'src/label.js': [
        insertBefore('  return lines', '  if (item.useBy) lines.push(`Use by ${item.useBy}`);\n'),
      ],
    },
    status: 'done',
    summary: 'A label shows the use-by date under the name.',
  },
};

export function findJob(prompt: string): Job | undefined {
  const finding = dataIn(prompt, 'The finding');
  if (finding) return namedIn(finding, FIXES);
  const task = dataIn(prompt, /^Task \(/) ?? '';
  if (task.includes('Group by aisle')) return groupByAisle(dataIn(prompt, "The user's answer"));
  return namedIn(task, TASKS);
}

function namedIn(text: string, jobs: Record<string, Job>): Job | undefined {
  return Object.entries(jobs).find(([name]) => text.includes(name))?.[1];
}

/** The one task that stops half done, to ask the user. */
function groupByAisle(answer: string | undefined): Job {
  if (answer === undefined)
    return { ...planTask(['src/stock.js'], ['src/aisles.js'], QUESTION), status: 'blocked' };

  const chosen = orderIn(answer);
  const order = chosen ?? 'by shop order';
  const reason = chosen ? 'as you asked' : 'since I know only that and by name';
  return {
    reads: ['src/aisles.js'],
    changes: sortedAisles(order),
    status: 'done',
    summary: `Items are grouped by aisle and listed ${order}, ${reason}.`,
  };
}

/** The order that is named first wins, as in "By name, not by shop order". */
function orderIn(answer: string): Order | undefined {
  const word = /name|alphabet|shop/.exec(answer.toLowerCase())?.[0];
  if (!word) return undefined;
  return word === 'shop' ? 'by shop order' : 'by name';
}
