import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import { ROLES } from '../agents/roles';
import { checkCommand, checkText } from '../formats/checkCommand';
import { setting } from '../model/config';
import { GsdError } from '../model/errors';
import { findTask, parsePlace, placeText } from '../model/lookup';
import { isPlanningPath } from '../model/planningPaths';
import { Backup } from '../runs/backup';
import { consult } from '../runs/consult';
import { stateFolder } from '../runs/stateFolder';
import { runCommand } from '../system/shell';
import { buildBrief } from './brief';
import { ALL_KINDS, type Outcome, workflow } from './workflow';

const Report = z.object({ status: z.enum(['done', 'blocked']), summary: z.string() });

export const run = workflow({
  name: 'run',
  title: 'Run Task',
  help: 'Send a task to the model, and tick it once its check passes',
  operands: 'FILE:LINE',
  flags: {},
  kinds: ALL_KINDS,
  reach: 'changes',
  async run([target = ''], _flags, context) {
    const { store, user, signal } = context;
    const project = await store.read();
    const entry = findTask(project, parsePlace(target));
    if (!entry) throw new GsdError('task_not_found', `There is no task at ${target}.`);
    const { task } = entry;
    if (task.status === 'done')
      throw new GsdError('sdk_fail_fast', `${placeText(task)} is already done. Reopen it to run it again.`);

    const backup = new Backup(store.root, join(await stateFolder(store.root), randomUUID()));
    const beforeWrite = async (path: string) => {
      if (store.isUnsaved(path))
        throw new GsdError('file_changed', `${path} has unsaved changes in the editor.`);
      await backup.keep(path);
    };
    const request = {
      instruction: 'Carry out the task.',
      data: await buildBrief(store.root, entry),
      beforeWrite,
      beforeUnwatched: () => backup.keepAll(),
    };
    try {
      const { status, summary } = await consult(context, ROLES.executor, request, Report);
      const changed = (await backup.changes())
        .map(({ path }) => path)
        .filter((path) => !isPlanningPath(path));
      const outcome = (status: Outcome['status'], message: string, text = summary): Outcome => ({
        status,
        message,
        details: [{ kind: 'text', text }],
      });
      if (status === 'blocked') return outcome('stopped', 'The model could not go on.');
      if (changed.length === 0) return outcome('failed', 'No file changed, so the task stays open.');

      const command = checkCommand(checkText(entry));
      if (
        command &&
        (await user.confirm({
          text: "Run the task's check?",
          detail: command,
          yes: 'Run',
          recommended: true,
        }))
      ) {
        const timeoutMs = setting(project.config, 'workflow.test_gate_timeout') * 1000;
        const { code, output } = await runCommand(command, { cwd: store.root, signal, timeoutMs });
        if (code !== 0) return outcome('failed', 'The check failed, so the task stays open.', output);
      } else if (
        !(await user.confirm({
          text: 'No check proves this task. Is it done?',
          detail: changed.join('\n'),
          yes: 'Mark Done',
          recommended: false,
        }))
      ) {
        return outcome('stopped', 'The changes are kept, and the task stays open.');
      }
      await store.edit(store.taskEdit(task, 'done'));
      return outcome('done', `Done: ${task.name}`);
    } finally {
      await backup.dispose();
    }
  },
});
