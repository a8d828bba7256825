/** From the model's tasks to a graph with our ids, our order and our rules. */
import { z } from 'zod';
import { withRule } from '../../agents/rule';
import { unique } from '../../model/lists';
import { coveredBy } from '../../model/progress/conflicts';
import { schedule } from '../../model/progress/waves';
import { NonEmptyText } from '../shared/interview';

const Draft = z.object({
  key: NonEmptyText,
  title: NonEmptyText,
  type: z.enum(['architecture', 'feature', 'bugfix']),
  priority: z.enum(['P0', 'P1', 'P2', 'P3']),
  complexity: z.int().min(1).max(10),
  estimated_days: z.number().positive(),
  dependencies: z.array(NonEmptyText).default([]).describe('Keys.'),
  contracts: z
    .array(NonEmptyText)
    .default([])
    .describe('Keys of the contract tasks that this one is a side of.'),
  stories: z.array(NonEmptyText).default([]).describe('The US-NN ids that it delivers.'),
  trace_to: z
    .array(NonEmptyText)
    .min(1)
    .describe('A file that you were given, and its heading: product.md#checkout.'),
  files: z.array(NonEmptyText).default([]),
  context: NonEmptyText,
  implementation: NonEmptyText,
  acceptance: z
    .array(NonEmptyText)
    .min(1)
    .describe('Where a command proves one, name it in backticks. It will be run.'),
});
type Draft = z.infer<typeof Draft>;

export const GraphDraft = withRule(
  z.object({
    skeleton: Draft.describe('The thinnest path through every layer.'),
    tasks: z.array(Draft).max(100),
  }),
  'No two tasks may have one key.',
  ({ skeleton, tasks }) => unique([skeleton, ...tasks].map(({ key }) => key)).length === tasks.length + 1,
);

export type GraphTask = Draft & { id: string; wave: number };

export function buildGraph({ skeleton, tasks }: z.infer<typeof GraphDraft>): {
  tasks: GraphTask[];
  blockers: string[];
} {
  const drafts = [
    { ...skeleton, type: 'architecture' as const, priority: 'P0' as const, dependencies: [] },
    ...tasks.map((task) => ({
      ...task,
      dependencies: unique([
        ...(task.type === 'feature' ? [skeleton.key] : []),
        ...task.contracts,
        ...task.dependencies,
      ]),
    })),
  ];
  const wavesOf = (all: Draft[]) =>
    schedule(all.map(({ key, dependencies }) => ({ id: key, dependsOn: dependencies })));
  const { waves, cycles } = wavesOf(drafts);
  const ordered = withCheckpoints(
    drafts.toSorted((a, b) => (waves.get(a.key) ?? 0) - (waves.get(b.key) ?? 0)),
  );
  const ids = new Map(ordered.map(({ key }, index) => [key, String(index + 1)]));
  const final = wavesOf(ordered).waves;
  const unknown = drafts.flatMap(({ key, dependencies }) =>
    dependencies
      .filter((other) => !ids.has(other))
      .map((other) => `${key} depends on ${other}, which is no task.`),
  );
  return {
    tasks: ordered.map((task) => ({
      ...task,
      id: ids.get(task.key) ?? '',
      wave: final.get(task.key) ?? 1,
      dependencies: task.dependencies.flatMap((key) => ids.get(key) ?? []),
    })),
    blockers: [...cycles.map((cycle) => `These depend on each other: ${cycle.join(' → ')}.`), ...unknown],
  };
}

/** An integration checkpoint follows every three features, or four where one would be left over. */
function withCheckpoints(ordered: Draft[]): Draft[] {
  let left = ordered.filter(({ type }) => type === 'feature').length;
  let group: Draft[] = [];
  return ordered.flatMap((task) => {
    if (task.type !== 'feature') return task;
    group.push(task);
    left--;
    if (group.length < 3 || (group.length === 3 && left % 3 !== 0)) return task;
    const titles = group.map(({ title }) => title);
    const checkpoint: Draft = {
      key: `checkpoint after ${task.key}`,
      title: `Integration checkpoint: ${titles.join(', ')}`,
      type: 'architecture',
      priority: 'P1',
      complexity: 2,
      estimated_days: 0.5,
      dependencies: group.map(({ key }) => key),
      contracts: [],
      stories: [],
      trace_to: unique(group.flatMap(({ trace_to }) => trace_to)),
      files: [],
      context: 'These features were built apart. This proves that they work together.',
      implementation: 'Add one end-to-end test that passes through all of them, and mend what it finds.',
      acceptance: titles.map((title) => `The test covers: ${title}`),
    };
    group = [];
    return [task, checkpoint];
  });
}

export function fileConflicts(tasks: readonly GraphTask[]): { file: string; tasks: string[] }[] {
  return unique(tasks.map(({ wave }) => wave)).flatMap((wave) => {
    const together = tasks.filter((task) => task.wave === wave);
    return unique(together.flatMap(({ files }) => files))
      .map((file) => ({
        file,
        tasks: together
          .filter(({ files }) => files.some((owned) => coveredBy(owned)(file)))
          .map(({ id }) => id),
      }))
      .filter((conflict) => conflict.tasks.length > 1);
  });
}
