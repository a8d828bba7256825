import { z } from 'zod';
import { groupBy, unique } from '../../model/lists';
import type { Place } from '../../model/planning/basics';
import type { Block } from '../../runs/user';
import { Citation } from '../shared/citations';
import { NonEmptyText } from '../shared/interview';
import { ORDER, type RequestedTask } from './teams';

export const TeamReport = z.object({
  tasks: z.array(
    z.object({
      id: NonEmptyText,
      today: NonEmptyText.describe('How it stands in the code now.'),
      evidence: z.array(Citation).default([]),
      changes: z
        .array(z.object({ file: NonEmptyText, isNew: z.boolean().default(false), change: NonEmptyText }))
        .default([]),
      risks: z
        .array(NonEmptyText)
        .default([])
        .describe('What this change could break, or what is hard about it.'),
      check: z
        .string()
        .trim()
        .default('')
        .describe(
          'One shell command that fails now and passes once the task is done. Where none can, what a person should look at.',
        ),
      sure: z.boolean(),
    }),
  ),
  concerns: z.array(NonEmptyText).default([]).describe('What cuts across tasks.'),
});

/** An answer for one task, after our code has looked its citations up. An older journal has no risks or check. */
export interface CheckedAnswer {
  id: string;
  today: string;
  sure: boolean;
  found: Place[];
  notFound: string[];
  changes: { file: string; change: string }[];
  risks?: string[];
  check?: string;
}

/** Those that the investigators name, and each file that another task changes too. */
export function risksOf(id: string, answers: readonly CheckedAnswer[]): string[] {
  const own = answers.filter((answer) => answer.id === id);
  const shared = unique(own.flatMap(({ changes }) => changes.map(({ file }) => file))).flatMap((file) => {
    const others = answers.filter(
      (other) => other.id !== id && other.changes.some((one) => one.file === file),
    );
    return others.length
      ? `${file} is also changed by ${unique(others.map((other) => other.id)).join(', ')}.`
      : [];
  });
  return unique([...own.flatMap(({ risks = [] }) => risks), ...shared]);
}

export function checksOf(answers: readonly CheckedAnswer[]): string[] {
  return unique(answers.map(({ check = '' }) => check).filter(Boolean));
}

const rank = ({ domains }: RequestedTask) => Math.min(...domains.map((domain) => ORDER.indexOf(domain)));

/** Database first, then backend, frontend, and last tests and docs. */
export function workOrder(tasks: readonly RequestedTask[]): RequestedTask[] {
  return tasks.toSorted((a, b) => rank(a) - rank(b));
}

export function planBlocks(
  tasks: readonly RequestedTask[],
  answers: readonly CheckedAnswer[],
  concerns: readonly string[],
): Block[] {
  const byTask = groupBy(answers, ({ id }) => id);
  const light = (id: string) => {
    const own = byTask.get(id) ?? [];
    if (own.length === 0) return 'red';
    const allAreSure = own.every(({ sure, notFound }) => sure && !notFound.length);
    const hasEvidence = own.some(({ found }) => found.length);
    return allAreSure && hasEvidence ? 'green' : 'yellow';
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
      const labelled = (label: string, texts: string[]) =>
        (texts.length ? texts : ['none was named']).map((said) => ({ text: `${label}: ${said}` }));
      const risks = labelled('Risk', risksOf(id, answers));
      const checks = labelled('Suggested check', checksOf(byTask.get(id) ?? []));
      return [
        { kind: 'heading', text: `${id}: ${text}` },
        { kind: 'list', items: [...items, ...risks, ...checks] },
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
