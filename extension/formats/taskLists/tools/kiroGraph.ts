/** The block of JSON with which a Kiro `tasks.md` may end: `{"waves": [{"id": 0, "tasks": ["1.1"]}]}`. */
import { findNodeAtLocation } from 'jsonc-parser';
import { unique } from '../../../model/lists';
import type { ListTask, Problem } from '../../../model/planning/documents';
import { isOpen } from '../../../model/planning/lookup';
import { readJson } from '../../text/json';
import { type Box, subtasksOf } from './boxes';

/** There are no waves where the block is missing or broken. Once no task is open, nothing is said about it. */
export function readWaveGraph(
  text: string,
  boxes: readonly Box[],
): { waves: string[][]; problems: Problem[] } {
  const parts = text.split(/^ *```.*$/m);
  const at = parts.findLastIndex((part) => /^\s*\{\s*"waves"/.test(part));
  const block = parts[at];
  if (block === undefined) return { waves: [], problems: [] };
  const linesAbove = parts.slice(0, at).join('').split('\n').length - 1;
  const { tree, problem, span } = readJson(block, 'tasks-invalid');
  const listed = (tree && !problem ? findNodeAtLocation(tree, ['waves'])?.children : undefined) ?? [];
  // A wave is an object with its tasks, or only their list.
  const entries = listed.map((wave) => (findNodeAtLocation(wave, ['tasks']) ?? wave).children ?? []);
  const idOf = ({ value }: { value?: unknown }) => String(value).replace(/\.$/, '');

  const known = new Set(boxes.map(({ task }) => task.id));
  const strangers = entries.flat().filter((entry) => !known.has(idOf(entry)));
  // Tasks are often deleted by the dozen and the graph left alone, so it is said once.
  const message = `The graph lists tasks that are not in this file: ${strangers.map(idOf).join(', ')}.`;
  const unknown = strangers.slice(0, 1).map((first): Problem => ({
    code: 'dependency-unknown',
    severity: 'warning',
    line: span(first).line,
    message,
  }));
  const isFinished = !boxes.some(({ task }) => isOpen(task) && !task.isOptional);
  const problems = isFinished ? [] : [...(problem ? [problem] : []), ...unknown];
  return {
    waves: entries.map((wave) => wave.map(idOf)),
    problems: problems.map((one) => ({ ...one, line: one.line + linesAbove })),
  };
}

/** So small that the tasks between two listed waves never reach the next. */
const STEP = 2 ** -20;

/** A task that the graph leaves out, such as a checkpoint, runs alone, after those that stand above it. */
export function inGraphOrder(boxes: readonly Box[], waves: readonly string[][]): ListTask[] {
  const tasks = boxes.map(({ task }) => task);
  const listed = new Map<string | null, number>(
    waves.flatMap((ids, index) => ids.map((id) => [id, index + 1] as const)),
  );
  const ranks = new Map<ListTask, number>();
  let latest = 0;
  for (const [index, task] of tasks.entries()) {
    const subtasks = subtasksOf(tasks, index);
    const own = listed.get(task.id);
    // The subtasks of a listed task take turns in its wave.
    if (own !== undefined)
      for (const [turn, { id }] of subtasks.entries())
        if (!listed.has(id)) listed.set(id, own + turn * STEP + (task.isGroup ? 0 : STEP));
    if (task.isGroup) continue;
    const firstSubtask = Math.min(...subtasks.map(({ id }) => listed.get(id) ?? Infinity));
    const rank = own ?? Math.min(latest + STEP, firstSubtask - STEP);
    ranks.set(task, rank);
    latest = Math.max(latest, rank);
  }
  const numbers = new Map(
    unique(ranks.values())
      .sort((a, b) => a - b)
      .map((rank, index) => [rank, index + 1]),
  );
  return tasks.map((task) =>
    task.isGroup
      ? task
      : { ...task, wave: numbers.get(ranks.get(task) ?? 0), isParallel: listed.has(task.id) },
  );
}
