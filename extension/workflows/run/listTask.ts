import { z } from 'zod';
import type { PromptSection, Role } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { clip } from '../../agents/text';
import { isTestPath } from '../../model/files/pathKinds';
import type { CheckCommand, ListTask } from '../../model/planning/documents';
import type { Phase, Project } from '../../model/planning/project';
import { guardedChange } from '../../runs/change/guardedChange';
import {
  AgentReport,
  type ChangeRequest,
  type ChangeResult,
  type FinishedWork,
  type Rejection,
} from '../../runs/change/request';
import type { RunContext } from '../../runs/context';
import { times } from '../../runs/forecast';
import { put } from '../../runs/records';
import { runAgentOnce } from '../../runs/runAgent';
import { WorkingCopy } from '../../runs/workingCopy';
import { briefText, buildBrief, MAX_BRIEF } from '../shared/briefs/taskBrief';
import { scratchEdit } from '../shared/scratch';
import { BorrowedCheck, ListReport } from './borrowedCheck';

const FINISHERS: Record<string, string | undefined> = {
  harden: 'make it hold up under long, empty, missing and wrong data',
  animate: 'add motion where it explains a change, and honour reduced-motion settings',
  clarify: 'make its labels, hints and errors say plainly what to do',
  typeset: 'settle its type sizes, weights and line lengths',
  arrange: 'settle its spacing, alignment and grouping',
};
const SNAPSHOT =
  'The task is built. Now add a snapshot test of what it shows, in the way that the project tests its views.';

interface ListTaskRequest extends Pick<
  ChangeRequest<AgentReport>,
  'key' | 'lane' | 'slot' | 'finish' | 'unchanged'
> {
  workingCopy: WorkingCopy;
  /** Null for a task with a check of its own. */
  borrowed: BorrowedCheck | null;
  /** The last word, once every check has had its say. */
  judge: (work: FinishedWork<AgentReport>) => Promise<Rejection | null>;
}

const Research = z.object({ notes: z.string().min(1) });

/** Each finisher and a snapshot get an agent of their own. */
export function turnsOfListTask({ tags, isGroup }: ListTask): Role[] {
  if (isGroup) return [];
  const passes = 1 + (tags.finishers?.length ?? 0) + (tags.snapshot ? 1 : 0);
  return [...(tags.research === null ? [] : [ROLES.researcher]), ...times(passes, ROLES.executor)];
}

export async function runListTask(
  context: RunContext,
  project: Project,
  { phase, task }: { phase: Phase; task: ListTask },
  checks: readonly CheckCommand[],
  { workingCopy, borrowed, judge, ...request }: ListTaskRequest,
): Promise<ChangeResult<AgentReport>> {
  const { key, lane } = request;
  const entry = { phase, plan: null, task };
  const { research, finishers, snapshot } = task.tags;
  const notes: PromptSection[] = [];
  if (research !== null) {
    const question = {
      lane,
      instruction: 'Find out what building this task needs.',
      data: await buildBrief(project, entry),
    };
    notes.push({
      label: 'Research',
      text: (await runAgentOnce(context, `${key}-research`, ROLES.researcher, question, Research)).notes,
    });
  }
  const data = await buildBrief(project, entry, notes);
  const number = /\d+(?:\.\d+)*[a-z]?$/.exec(task.id ?? '')?.[0] ?? phase.tasks.indexOf(task) + 1;
  await context.store.edit(
    scratchEdit(),
    put(`.tasks/phase-${phase.id}/task-${number}-context.md`, clip(briefText(data), MAX_BRIEF - 1)),
  );

  // Only finishers that we know become instructions. The tag itself reaches the model as data.
  const passes = (finishers ?? []).map(
    (name) => FINISHERS[name.toLowerCase()] ?? 'apply the other finishers that the task names',
  );
  return guardedChange(context, {
    ...request,
    project,
    data,
    worktree: workingCopy.worktree,
    role: ROLES.executor,
    schema: ListReport,
    instructions: [
      ['Carry out the task.', borrowed?.instruction].filter(Boolean).join(' '),
      ...passes.map((pass) => `The task is built. Go over it once more: ${pass}.`),
      ...(snapshot ? [SNAPSHOT] : []),
    ],
    scope: { declared: null, taskFiles: [], action: task.name, text: task.text },
    checks,
    ifChecksPass: task.isOnlyCheck && !borrowed ? { status: 'done', summary: 'The tests pass.' } : undefined,
    alwaysHold: true,
    async judge(work) {
      const { changes } = work;
      if (snapshot && changes.length > 0 && !changes.some(({ path }) => isTestPath(path)))
        return 'The task asks for a snapshot test, and no test was written.';
      return (await borrowed?.judge(work, workingCopy)) ?? judge(work);
    },
  });
}
