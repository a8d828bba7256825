import { deleteTag, taggedCommit } from '../../git/tags';
import { count } from '../../model/lists';
import { type FileStep, type FileWrite, reversed } from '../../project/rearrange';
import { runCommits } from '../../runs/commit';
import type { RunContext } from '../../runs/context';
import { noteIn } from '../../runs/held/waiting';
import { type RecordedRun, recordedRuns } from '../../runs/journalFile';
import {
  applyRearrangement,
  describeStep,
  exactStep,
  REARRANGED,
  type Rearrangement,
} from '../../runs/rearrangement';
import { keepDiscarded, record, stateEdit } from '../../runs/records';
import { MADE_TAG } from '../completeMilestone/completeMilestone';
import type { Outcome } from '../shared/workflow';

/** The run that is meant, where it moved planning files. Git need not know those files, so they are put back from its journal. */
export async function rearrangingRun(
  { journal, store }: RunContext,
  wanted: string | undefined,
): Promise<RecordedRun | undefined> {
  const all = (await recordedRuns(journal.storage)).filter(
    ({ run }) => run.workflow !== 'undo' && run.state !== 'undone',
  );
  for (const recorded of all.filter(({ run }) => wanted === undefined || run.id === wanted)) {
    if (recorded.steps.has(REARRANGED)) return recorded;
    if (journal.storage.repository && (await runCommits(store.root, recorded.run.id)).length > 0)
      return undefined;
  }
  return undefined;
}

export async function undoRearrangement(context: RunContext, recorded: RecordedRun): Promise<Outcome> {
  const { journal, store, user } = context;
  const { run } = recorded;
  const done = recorded.steps.get(REARRANGED) as Rearrangement;
  const tag = recorded.steps.get(MADE_TAG) as string | undefined;
  const steps = await withPresentState(context, reversed(done.steps));
  const detail = [
    ...steps.map(describeStep),
    ...(tag ? [`Delete the tag ${tag} in this repository`] : []),
  ].join('\n');
  if (!(await user.confirm({ text: `Undo ${run.workflow}?`, detail, yes: 'Undo', recommended: true })))
    return { status: 'stopped', message: 'Nothing was undone.' };

  await journal.begin(run.subject);
  await keepDiscarded(context, `${store.source.path}/STATE.md`);
  await applyRearrangement(context, { steps, files: done.files });
  const edits = run.workflow === 'remove-phase' ? stateEdit(await store.read(), 'Put a phase back') : [];
  await record(context, {
    key: 'undo',
    edits,
    alsoCommit: done.files,
    subject: `revert: undo ${run.workflow}`,
  });
  if (tag && (await taggedCommit(store.root, tag))) await deleteTag(store.root, tag);
  noteIn(journal.storage, recorded, { type: 'end', state: 'undone', message: 'It was undone.' });
  return { status: 'done', message: `Undid ${run.workflow}: ${count(steps.length, 'change')} taken back.` };
}

/** Every step rewrites STATE.md, so that it has changed since is no reason to refuse. */
async function withPresentState(context: RunContext, steps: readonly FileStep[]): Promise<FileStep[]> {
  const isState = (step: FileStep): step is FileWrite =>
    'path' in step && /(^|\/)STATE\.md$/i.test(step.path);
  const present = async (step: FileWrite) => ({
    ...(await exactStep(context, step.path, null)),
    after: step.after,
  });
  return Promise.all(steps.map(async (step) => (isState(step) ? present(step) : step)));
}
