import { groupBy } from '../lists';
import type { Conflict } from '../planning/basics';
import type { ListTask } from '../planning/documents';
import { isOpen } from '../planning/lookup';
import type { Phase } from '../planning/project';

export interface GraphNode {
  id: string;
  dependsOn: readonly string[];
  declaredWave?: number | null;
}

export interface Schedule {
  waves: Map<string, number>;
  /** Each is a chain that ends where it began. */
  cycles: string[][];
}

/** More than this many cycles say nothing new, and would cost quadratic time to spell out. */
const MAX_CYCLES = 20;

/**
 * Puts each node in the first wave after its dependencies, or in its declared wave where that is later.
 * The edge that closes a cycle is left out, so a broken graph still has waves.
 */
export function schedule(nodes: readonly GraphNode[]): Schedule {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const waves = new Map<string, number>();
  const cycles: string[][] = [];
  const depthOf = new Map<string, number>();

  for (const start of nodes) {
    const chain = waves.has(start.id) ? [] : [{ node: start, next: 0 }];
    for (let top = chain.at(-1); top; top = chain.at(-1)) {
      const { id, dependsOn, declaredWave } = top.node;
      depthOf.set(id, chain.length - 1);
      if (top.next === dependsOn.length) {
        const after = (wave: number, dependency: string) => Math.max(wave, (waves.get(dependency) ?? -1) + 1);
        waves.set(id, dependsOn.reduce(after, declaredWave ?? 1));
        chain.pop();
        continue;
      }
      const dependency = byId.get(dependsOn[top.next++] ?? '');
      if (!dependency || waves.has(dependency.id)) continue;
      const depth = depthOf.get(dependency.id);
      if (depth === undefined) chain.push({ node: dependency, next: 0 });
      else if (cycles.length < MAX_CYCLES)
        cycles.push([...chain.slice(depth).map((link) => link.node.id), dependency.id]);
    }
  }
  return { waves, cycles };
}

/** Earliest wave first. */
export function byWave<T extends { wave: number }>(items: readonly T[]): [number, T[]][] {
  return [...groupBy(items, (item) => item.wave)].sort(([a], [b]) => a - b);
}

/** A task without an id goes by its line. */
export const idOf = ({ id, line }: ListTask) => id ?? `line ${line}`;

/** The wave of each task of a list, by its id. */
export function waveNumbers({ tasks }: Pick<Phase, 'tasks'>): Map<string, number> {
  return schedule(
    tasks.map((task) => ({ id: idOf(task), dependsOn: task.dependsOn, declaredWave: task.wave })),
  ).waves;
}

/** The tasks of a list that has an order, each in its wave. A group has one only where tasks can depend on it. */
export function taskWaves(phase: Phase): (ListTask & { id: string; wave: number })[] {
  const order = phase.section?.order;
  if (!order) return [];
  const waves = waveNumbers(phase);
  return phase.tasks
    .filter(({ isGroup }) => !isGroup || order === 'dependencies')
    .map((task) => ({ ...task, id: idOf(task), wave: Math.max(task.wave ?? 1, waves.get(idOf(task)) ?? 1) }));
}

/** Open tasks of one wave that name the same file. */
export function taskConflicts(phase: Phase): Conflict[] {
  const uses = taskWaves(phase)
    .filter(isOpen)
    .flatMap(({ id, wave, files = [] }) => files.map((file) => ({ id, wave, file })));
  return [...groupBy(uses, ({ wave, file }) => `${wave} ${file}`).values()].flatMap(([first, ...others]) =>
    first && others.length ? { file: first.file, plans: [first, ...others].map(({ id }) => id) } : [],
  );
}
