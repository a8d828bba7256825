import type { ListTask } from '../planning/documents';
import { groupBy } from '../lists';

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

/** The tasks of a task graph, each in its wave. */
export function taskWaves(tasks: readonly ListTask[]): (ListTask & { id: string; wave: number })[] {
  const nodes = tasks.map((task) => ({ ...task, id: task.id ?? `line ${task.line}` }));
  const { waves } = schedule(nodes);
  return nodes.map((node) => ({ ...node, wave: waves.get(node.id) ?? 1 }));
}
