/** The file that says a fix run has a worktree open, and what a later run does on finding it. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Worktree } from '../../git/worktree';
import { padded } from '../../model/planning/ids';
import type { Phase } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { BRANCH_PREFIX } from '../../runs/held/hold';
import { worktreeOf } from '../../runs/isolation/isolation';
import { runFolder } from '../../runs/journalFile';
import { put } from '../../runs/records';

const OUR_BRANCH = new RegExp(
  String.raw`"reviewfix_branch":\s*"${BRANCH_PREFIX}(\d{12}-[\da-f]{4})-(fix-\d)"`,
);

const markerOf = ({ folder, key }: Phase) => `${folder?.path ?? key}/.review-fix-recovery-pending.json`;

export async function writeRecoveryMarker(
  { store }: RunContext,
  phase: Phase,
  worktree: Worktree,
  branch: string | null,
): Promise<void> {
  const marker = {
    worktree_path: worktree.path,
    branch,
    reviewfix_branch: worktree.branch,
    padded_phase: padded(phase.id),
    started_at: new Date().toISOString(),
  };
  await store.edit(put(markerOf(phase), `${JSON.stringify(marker, null, 2)}\n`));
}

export async function removeRecoveryMarker({ store }: RunContext, phase: Phase): Promise<void> {
  await store.edit(put(markerOf(phase), null));
}

/** Anyone can write that file. Its paths are never used: only a branch that one of our journals made is touched. */
export async function recover(context: RunContext, phase: Phase): Promise<void> {
  const { store, journal, user } = context;
  const text = await store.text(markerOf(phase));
  const [, runId, lane = ''] = OUR_BRANCH.exec(text ?? '') ?? [];
  if (text === null || runId === journal.run.id) return;
  if (runId && existsSync(runFolder(journal.storage, runId))) {
    const worktree = worktreeOf(journal.storage, runId, lane);
    await worktree.remove(join(journal.folder, 'leftovers', runId));
    if (await worktree.isMerged()) await worktree.deleteBranch();
    else
      user.show({
        kind: 'text',
        text: `An interrupted run left fixes on the branch ${worktree.branch}. They are kept there.`,
      });
  } else
    user.show({
      kind: 'text',
      text: 'A recovery file named a worktree and a branch that are not ours. They were left alone.',
    });
  await removeRecoveryMarker(context, phase);
}
