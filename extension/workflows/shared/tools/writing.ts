import { z } from 'zod';
import { readVerification } from '../../../formats/checks/readCheck';
import { parseChecklist } from '../../../formats/taskLists/checklist';
import { insertLines } from '../../../formats/text/edits';
import { inline } from '../../../formats/text/render';
import { GsdError } from '../../../model/errors';
import { findPhase, phaseNotFound } from '../../../model/planning/lookup';
import { currentPhase } from '../../../model/progress/next';
import { sourceOf } from '../../../project/discover';
import { checkResult, provingText } from '../../../runs/checks';
import { prepareTask } from '../../run/preparedTask';
import { runnable } from '../../run/targets';
import { OptionalPhaseInput, projectsOf, taskOf, TaskInput } from './choosing';
import { tool, type ToolEnvironment } from './tool';

async function withCheck(input: z.infer<typeof TaskInput>, workplace: ToolEnvironment) {
  const { project, entry } = await taskOf(input, workplace);
  const { task } = runnable(entry);
  workplace.store(project).requireOwnership();
  const checks = (await prepareTask(project, entry)).check.commands.filter(({ canFail }) => canFail);
  return { project, task, checks, command: provingText(checks) };
}

export const WRITING_TOOLS = [
  tool({
    name: 'complete_task',
    title: 'Complete Task',
    description:
      "Runs the check that is written in a task, and ticks the task only if it passes. Call it once the task's work is done.",
    input: TaskInput,
    async effect(input, workplace) {
      const { task, command } = await withCheck(input, workplace);
      return command
        ? `Run this check, and tick "${task.name}" if it passes: ${command}`
        : `Tick "${task.name}". No check proves it.`;
    },
    async answer(input, workplace, signal) {
      const { project, task, checks, command } = await withCheck(input, workplace);
      for (const check of checks) {
        const { passed, output } = await checkResult(project, { cwd: project.root }, check.command, signal);
        if (!passed) return { done: false, check: check.command, output: output.slice(-3000) };
      }
      const store = workplace.store(project);
      await store.edit(store.taskEdit(task, 'done'));
      return { done: true, check: command };
    },
  }),
  tool({
    name: 'create_task',
    title: 'Create Task',
    description: 'Adds an open task to TASKS.md, at the end of the phase named or of the current one.',
    input: OptionalPhaseInput.extend({ name: z.string().trim().min(1).max(300) }),
    effect: ({ name }) => Promise.resolve(`Add the task "${name}" to TASKS.md.`),
    async answer(input, workplace) {
      const projects = await projectsOf(input, workplace);
      const store = workplace.store(
        projects.find(({ kind }) => kind === 'checklist') ??
          sourceOf(projects[0].root, 'checklist', 'TASKS.md'),
      );
      const list = await store.read();
      const phase =
        input.phase === undefined ? (currentPhase(list) ?? list.phases.at(-1)) : findPhase(list, input.phase);
      if (!phase && input.phase !== undefined) throw phaseNotFound(input.phase, [list]);

      const item = `- [ ] ${inline(input.name)}`;
      let line = 0;
      const change = (before: string | null) => {
        const text = before ?? '# Tasks\n';
        const lines = text.trimEnd().split('\n');
        const last = phase?.tasks.at(-1);
        let after = last?.line ?? phase?.line ?? lines.length;
        while (last && /^\s+\S/.test(lines[after] ?? '')) after++;
        line = after + (last ? 1 : 2);
        const changed = insertLines(text, after, last ? item : `\n${item}`);
        const added = parseChecklist(changed, list.path)
          .value.flatMap(({ tasks }) => tasks)
          .find((task) => task.line === line);
        if (!added)
          throw new GsdError(
            'file_changed',
            `${list.path}:${line}: a task here would not be read as one. Add it by hand.`,
          );
        // Otherwise this tool and the one above would run any command.
        if (added.tags.verify || readVerification(added.acceptance ?? null).commands.length)
          throw new GsdError('usage', 'A name cannot carry a check. Only the user writes those.');
        return changed;
      };
      await store.edit({ path: list.path, change });
      return { task: `${workplace.path(list, list.path)}:${line}` };
    },
  }),
];
