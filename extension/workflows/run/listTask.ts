import { z } from 'zod';
import type { PromptSection, Role } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { clip } from '../../agents/text';
import { isTestPath } from '../../model/files/pathKinds';
import type { CheckCommand, ListTask } from '../../model/planning/documents';
import type { Phase, Project } from '../../model/planning/project';
import { guardedChange } from '../../runs/change/guardedChange';
import { type ChangeRequest, type ChangeResult, AgentReport } from '../../runs/change/request';
import type { RunContext } from '../../runs/context';
import { times } from '../../runs/forecast';
import { put } from '../../runs/records';
import { runAgentOnce } from '../../runs/runAgent';
import { briefText, buildBrief, MAX_BRIEF } from '../shared/briefs/taskBrief';
import { scratchEdit } from '../shared/scratch';

const FINISHERS: Record<string, string | undefined> = {
  harden: 'make it hold up under long, empty, missing and wrong data',
  animate: 'add motion where it explains a change, and honour reduced-motion settings',
  clarify: 'make its labels, hints and errors say plainly what to do',
  typeset: 'settle its type sizes, weights and line lengths',
  arrange: 'settle its spacing, alignment and grouping',
};
const SNAPSHOT =
  'The task is built. Now add a snapshot test of what it shows, in the way that the project tests its views.';

const Research = z.object({ notes: z.string().min(1) });

/** Each finisher and a snapshot get an agent of their own. */
export function turnsOfListTask({ tags }: ListTask): Role[] {
  const passes = 1 + (tags.finishers?.length ?? 0) + (tags.snapshot ? 1 : 0);
  return [...(tags.research === null ? [] : [ROLES.researcher]), ...times(passes, ROLES.executor)];
}

export async function runListTask(
  context: RunContext,
  project: Project,
  { phase, task }: { phase: Phase; task: ListTask },
  checks: readonly CheckCommand[],
  {
    key,
    lane,
    slot,
    finish,
    unchanged,
  }: Pick<ChangeRequest<AgentReport>, 'key' | 'lane' | 'slot' | 'finish' | 'unchanged'>,
): Promise<ChangeResult<AgentReport>> {
  const entry = { phase, plan: null, task };
  const { research, finishers, snapshot } = task.tags;
  const notes: PromptSection[] = [];
  if (research !== null) {
    const request = {
      lane,
      instruction: 'Find out what building this task needs.',
      data: await buildBrief(project, entry),
    };
    notes.push({
      label: 'Research',
      text: (await runAgentOnce(context, `${key}-research`, ROLES.researcher, request, Research)).notes,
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
    key,
    lane,
    project,
    data,
    finish,
    worktree: null,
    role: ROLES.executor,
    schema: AgentReport,
    instructions: [
      'Carry out the task.',
      ...passes.map((pass) => `The task is built. Go over it once more: ${pass}.`),
      ...(snapshot ? [SNAPSHOT] : []),
    ],
    scope: { declared: null, taskFiles: [], action: task.name, text: task.text },
    checks,
    slot,
    unchanged,
    alwaysHold: true,
    judge: ({ changes }) =>
      Promise.resolve(
        snapshot && changes.length > 0 && !changes.some(({ path }) => isTestPath(path))
          ? 'The task asks for a snapshot test, and no test was written.'
          : null,
      ),
  });
}
