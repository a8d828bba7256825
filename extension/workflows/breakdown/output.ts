import { bullets, code, day, inline, page, prose, section } from '../../formats/text/render';
import { count, groupBy } from '../../model/lists';
import { byWave } from '../../model/progress/waves';
import type { FileEdit } from '../../project/writer';
import { put } from '../../runs/records';
import type { Block } from '../../runs/user';
import { fileConflicts, type GraphTask } from './graph';

/** A rough figure: an agent's reading and rounds grow with a task's complexity. */
const TOKENS_PER_POINT = 15_000;

const json = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;
const estimatedTokens = (tasks: readonly GraphTask[]) =>
  tasks.reduce((sum, { complexity }) => sum + complexity * TOKENS_PER_POINT, 0);

export function graphFiles(project: string, tasks: readonly GraphTask[], at: Date): FileEdit[] {
  const records = tasks.map(
    ({ id, title, type, priority, complexity, dependencies, estimated_days, trace_to }) => {
      return {
        id,
        title,
        type,
        priority,
        complexity,
        status: 'pending',
        dependencies,
        estimated_days,
        context_file: `contexts/task-${id}.md`,
        trace_to: trace_to.join(', '),
      };
    },
  );
  const contextOf = (task: GraphTask) =>
    page(
      `# Task ${task.id}: ${inline(task.title)}`,
      section('## Context', prose(task.context)),
      section('## Implementation', prose(task.implementation), bullets(task.files.map(code))),
      section('## Acceptance', bullets(task.acceptance)),
      section('## Trace', bullets([...task.stories, ...task.trace_to])),
      section('## Change Log', `- ${day(at)}: created`),
      section('## Completion', 'Not started.'),
    );
  return [
    ...tasks.map((task) => put(`.ultra/tasks/contexts/task-${task.id}.md`, contextOf(task))),
    put(
      '.ultra/tasks/tasks.json',
      json({ version: '1', project, created: at.toISOString(), tasks: records }),
    ),
  ];
}

function executionPlan(tasks: readonly GraphTask[]) {
  return {
    version: 1,
    waves: byWave(tasks).map(([wave, members]) => ({ wave, tasks: members.map(({ id }) => id) })),
    ownership: Object.fromEntries(tasks.map(({ id, files }) => [id, files])),
    conflicts: fileConflicts(tasks),
    estimated_tokens: estimatedTokens(tasks),
  };
}

export const executionPlanFile = (tasks: readonly GraphTask[]) =>
  put('.ultra/execution-plan.json', json(executionPlan(tasks)));

export function previewBlocks(tasks: readonly GraphTask[]): Block[] {
  const conflicts = fileConflicts(tasks).map(({ file, tasks }) => ({
    text: `Conflict: tasks ${tasks.join(' and ')} write ${file}`,
  }));
  return [
    {
      kind: 'table',
      headers: ['Wave', 'Task', 'Files'],
      rows: tasks.map(({ wave, id, title, files }) => [String(wave), `${id} ${title}`, files.join(', ')]),
    },
    {
      kind: 'list',
      items: [...conflicts, { text: `Estimated tokens: ${estimatedTokens(tasks).toLocaleString('en')}` }],
    },
  ];
}

export function statistics(tasks: readonly GraphTask[], stories: readonly string[]): string[] {
  const sum = (value: (task: GraphTask) => number) => tasks.reduce((total, task) => total + value(task), 0);
  const priorities = [...groupBy(tasks, ({ priority }) => priority)].map(
    ([priority, members]) => `${priority} ${members.length}`,
  );
  return [
    `Priorities: ${priorities.sort().join(', ')}`,
    `Complexity: ${(sum(({ complexity }) => complexity) / tasks.length).toFixed(1)} on average, ${Math.max(...tasks.map(({ complexity }) => complexity))} at most`,
    `Edges: ${sum(({ dependencies }) => dependencies.length)}`,
    `Parallel tracks: ${Math.max(...byWave(tasks).map(([, members]) => members.length))}`,
    `Effort: ${count(
      sum(({ estimated_days }) => estimated_days),
      'day',
    )}`,
    ...(stories.length ? [`Coverage: ${stories.length} of ${stories.length} stories`] : []),
  ];
}
