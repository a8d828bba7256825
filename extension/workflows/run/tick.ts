/** A tick that is committed by itself: for work that was merged from a worktree, and for a group. */
import { slug } from '../../model/planning/ids';
import { commitScopeOf, type TaskEntry } from '../../model/planning/lookup';
import { statusIn, uncommittedPaths } from '../../runs/change/unwatched';
import { commitStep } from '../../runs/commit';
import type { RunContext } from '../../runs/context';
import { WorkingCopy } from '../../runs/workingCopy';

export const keyOf = ({ phase, task }: TaskEntry) => `${phase.id}/${task.line}-${slug(task.name, 30)}`;

export const tickSubject = ({ phase, task }: TaskEntry) => `docs(${commitScopeOf(phase)}): tick ${task.name}`;

/** For `undo`, where no commit holds the tick. */
export async function noteUncommittedTick({ journal }: RunContext, entry: TaskEntry): Promise<void> {
  const { path, line, name } = entry.task;
  await journal.step(`${keyOf(entry)}/tick`, () => ({ path, line, name }));
}

/** Whether a run had come as far as this task's tick, by the keys of its steps. */
export function mayBeTicked(entry: TaskEntry, steps: ReadonlyMap<string, unknown>): boolean {
  return steps.has(`${keyOf(entry)}/work`) || steps.has(`${keyOf(entry)}/list is clean`);
}

export async function commitTick(context: RunContext, entry: TaskEntry): Promise<void> {
  const { journal, store } = context;
  const { task } = entry;
  const key = keyOf(entry);
  const checkout = new WorkingCopy(context, null);
  await journal.exclusively(async () => {
    // The user's other edits to the file are not ours to commit.
    const isClean = await journal.step(
      `${key}/list is clean`,
      async () =>
        checkout.top !== null && !uncommittedPaths(await statusIn(checkout), checkout).includes(task.path),
    );
    await store.edit(store.taskEdit(task, 'done'));
    if (!isClean) return noteUncommittedTick(context, entry);
    await commitStep(context, checkout, `${key}/ticked`, [task.path], tickSubject(entry));
  }, context.signal);
}
