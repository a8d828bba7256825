import { z } from 'zod';
import type { Place } from '../../model/basics';
import { groupBy, unique } from '../../model/lists';
import { placeText } from '../../model/lookup';
import type { Block } from '../../runs/user';
import { Citation } from '../evidence';
import { Words } from '../interview';
import { ORDER, type Wanted } from './teams';

export const Survey = z.object({
  tasks: z.array(
    z.object({
      id: Words,
      today: Words.describe('How it stands in the code now.'),
      evidence: z.array(Citation).default([]),
      changes: z
        .array(z.object({ file: Words, isNew: z.boolean().default(false), change: Words }))
        .default([]),
      sure: z.boolean(),
    }),
  ),
  concerns: z.array(Words).default([]).describe('What cuts across tasks.'),
});

/** An answer for one task, after our code has looked its citations up. */
export interface Checked {
  id: string;
  today: string;
  sure: boolean;
  found: Place[];
  notFound: string[];
  changes: { file: string; change: string }[];
}

const rank = ({ domains }: Wanted) => Math.min(...domains.map((domain) => ORDER.indexOf(domain)));

/** Database first, then backend, frontend, and last tests and docs. */
function workOrder(tasks: readonly Wanted[]): Wanted[] {
  return tasks.toSorted((a, b) => rank(a) - rank(b));
}

export function planBlocks(
  tasks: readonly Wanted[],
  answers: readonly Checked[],
  concerns: readonly string[],
): Block[] {
  const byTask = groupBy(answers, ({ id }) => id);
  const light = (id: string) => {
    const own = byTask.get(id) ?? [];
    return own.length === 0
      ? 'red'
      : own.every(({ sure, notFound }) => sure && !notFound.length) && own.some(({ found }) => found.length)
        ? 'green'
        : 'yellow';
  };
  const list = (title: string, texts: string[]): Block[] =>
    texts.length
      ? [
          { kind: 'heading', text: title },
          { kind: 'list', items: texts.map((text) => ({ text })) },
        ]
      : [];
  const changes = answers.flatMap(({ id, changes }) => changes.map((change) => ({ id, ...change })));
  const answered = tasks.filter(({ id }) => byTask.has(id));
  return [
    {
      kind: 'table',
      headers: ['Task', 'Domains', 'Coverage'],
      rows: tasks.map(({ id, domains }) => [id, domains.join(', '), light(id)]),
    },
    ...answered.flatMap(({ id, text }): Block[] => {
      const items = (byTask.get(id) ?? []).flatMap(({ today, found, notFound }) => [
        { text: today },
        ...found.map((place) => ({ text: 'See', place })),
        ...notFound.map((cited) => ({ text: `Cited, but not found: ${cited}` })),
      ]);
      return [
        { kind: 'heading', text: `${id}: ${text}` },
        { kind: 'list', items },
      ];
    }),
    ...list(
      'Changes by file',
      [...groupBy(changes, ({ file }) => file)].map(
        ([file, own]) => `${file}: ${unique(own.map(({ id, change }) => `${change} (${id})`)).join('; ')}`,
      ),
    ),
    ...list('Cross-cutting concerns', unique(concerns)),
    ...list(
      'Order',
      answered.length
        ? [
            workOrder(answered)
              .map(({ id }) => id)
              .join(', '),
          ]
        : [],
    ),
    ...list(
      'UNRESOLVED',
      tasks.filter(({ id }) => !byTask.has(id)).map(({ id, text }) => `${id}: ${text}`),
    ),
  ];
}

/** What a saved task keeps: its words, the files to read, and the changes to make. */
export function savedTasks(tasks: readonly Wanted[], answers: readonly Checked[]) {
  return workOrder(tasks).map(({ id, text }) => {
    const own = answers.filter((answer) => answer.id === id);
    const notes = own.length
      ? own.flatMap(({ changes }) => changes.map(({ file, change }) => `${file}: ${change}`))
      : ['Unresolved: nobody looked into this.'];
    return { id, text, see: unique(own.flatMap(({ found }) => found.map(placeText))), notes: unique(notes) };
  });
}
