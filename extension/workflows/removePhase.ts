import { rmdir } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { asPattern } from '../formats/code/lexer';
import { kindOf } from '../formats/planning/fileKinds';
import {
  renumberedName,
  type Renumbering,
  retraced,
  withoutPhase,
  withRenumberedKeys,
  withRenumberedTasks,
} from '../formats/planning/roadmap/renumber';
import { removeFrontKey, setFrontKey } from '../formats/text/edits';
import { unique } from '../model/lists';
import { baseName, isBacklog } from '../model/planning/ids';
import type { Phase, Project } from '../model/planning/project';
import { requirementsOf } from '../model/progress/coverage';
import { currentPhase } from '../model/progress/next';
import type { Move } from '../project/rearrange';
import type { FileEdit } from '../project/writer';
import type { RunContext } from '../runs/context';
import {
  appliedEarlier,
  applyRearrangement,
  exactStep,
  filesUnder,
  movedPath,
  planRearrangement,
  type Rearrangement,
} from '../runs/rearrangement';
import { amend, record, stateEdit } from '../runs/records';
import { requireCommittable } from './shared/checkout';
import { roadmapPath } from './shared/newPhases';
import { openPhase, refusal } from './shared/preconditions';
import { workflow } from './shared/workflow';

const PLANNED = 'removal';

interface Removal {
  id: string;
  name: string;
  folder: string | null;
  files: Rearrangement;
  notes: string[];
}

export const removePhase = workflow({
  name: 'remove-phase',
  title: 'Remove Phase',
  help: 'Take a future phase off the roadmap, and renumber those after it',
  operands: 'PHASE',
  flags: { force: { help: 'Remove it although it is the current one, or has summaries' } },
  kinds: ['planning'],
  access: 'edits',
  async run([wanted = ''], { force = false }, context) {
    const { journal, store } = context;
    await requireCommittable(context);
    await journal.begin('the roadmap');
    const removal =
      (await appliedEarlier<Removal>(context, PLANNED)) ?? (await prepare(context, wanted, force));
    if (!removal) return { status: 'stopped', message: 'Nothing was removed.' };
    await journal.step(PLANNED, () => removal);
    await applyRearrangement(context, removal.files);
    const { id, name, folder, files, notes } = removal;
    // A folder that held no file has had no step.
    if (folder) await rmdir(join(store.root, folder)).catch(() => undefined);
    await record(context, {
      key: 'removed',
      edits: stateEdit(await store.read(), `Removed phase ${id}`),
      alsoCommit: files.files,
      subject: `chore: remove phase ${id} (${name})`,
    });
    const details = [{ kind: 'list' as const, items: notes.map((text) => ({ text })) }];
    return {
      status: 'done',
      message: `Removed phase ${id}: ${name}.`,
      details,
      next: [{ label: 'Undo', workflow: 'undo', args: [journal.run.id] }],
    };
  },
});

/** It deletes the user's files, so it asks whatever config.json says. */
async function prepare(context: RunContext, wanted: string, force: boolean): Promise<Removal | null> {
  const { project, phase } = await openPhase(context, wanted);
  if (phase.shipped) throw refusal(`${phase.title} has shipped, and is history.`);
  const live = project.phases.filter((one) => !one.archived && !one.shipped);
  const current = currentPhase(project);
  const isFuture =
    isBacklog(phase.id) || (current !== undefined && live.indexOf(phase) > live.indexOf(current));
  if (!force && phase.folder?.summaries.length)
    throw refusal(`${phase.title} has summaries of work that was done. Add --force to remove it anyway.`);
  if (!force && !isFuture)
    throw refusal(`${phase.title} is not after the current phase. Add --force to remove it anyway.`);

  const others = live.filter((one) => one !== phase);
  const hasNamesake = others.some(({ id }) => id === phase.id);
  const renumbering = hasNamesake
    ? { removed: '', newIds: new Map<string, string>() }
    : { removed: phase.id, newIds: newIds(phase.id, others) };
  const deleted = phase.folder ? filesUnder(project.root, phase.folder.path) : [];
  const moves = others.flatMap((other) => movesOf(project, other, renumbering));
  const exact = await Promise.all(deleted.map((path) => exactStep(context, path, null)));
  const files = await planRearrangement(context, {
    edits: editsOf(project, others, renumbering, moves),
    moves: fileByFile(project, moves),
    exact,
  });

  const unassigned = requirementsOf(phase).filter(
    (id) => !others.some((other) => requirementsOf(other).includes(id)),
  );
  const notes = [
    ...[...renumbering.newIds].map(([old, id]) => `Phase ${old} becomes ${id}.`),
    ...(unassigned.length ? [`In no phase now: ${unassigned.join(', ')}.`] : []),
    ...(renumbering.newIds.size ? ['Numbers in running text are left as they are.'] : []),
  ];
  const detail = [...deleted.map((path) => `Delete ${path}`), ...notes].join('\n');
  const isAgreed = await context.user.confirm({
    text: `Remove ${phase.title}?`,
    detail,
    yes: 'Remove',
    recommended: true,
  });
  return isAgreed
    ? { id: phase.id, name: phase.name, folder: phase.folder?.path ?? null, files, notes }
    : null;
}

/** Without 3, 4 becomes 3 and 4.1 becomes 3.1, and 3.1 follows the last of 2. Without 3.1, 3.2 becomes 3.1. */
function newIds(removed: string, others: readonly Phase[]): Map<string, string> {
  const gone = removed.split('.').map(Number);
  const [level, number = NaN] = [gone.length - 1, gone.at(-1)];
  const ids = unique(others.map(({ id }) => id)).filter((id) => !isBacklog(id));
  if (Number.isNaN(number) || isBacklog(removed)) return new Map();
  const isAfter = (id: string, whole: number) =>
    id.startsWith(`${[...gone.slice(0, level), whole].join('.')}.`);
  const earlierInserts = ids.filter((id) => isAfter(id, number - 1)).length;
  const entries = ids.flatMap((id): [string, string][] => {
    const parts = id.split('.');
    const own = parseInt(parts[level] ?? '');
    const isSibling = parts.slice(0, level).join() === gone.slice(0, level).join();
    if (!isSibling || !(own >= number) || (own === number && !isAfter(id, number))) return [];
    const lowered = parts.with(level, (parts[level] ?? '').replace(/\d+/, String(own - 1)));
    const shifted =
      own === number ? lowered.with(level + 1, String(Number(parts[level + 1]) + earlierInserts)) : lowered;
    return [[id, shifted.join('.')]];
  });
  return new Map(entries);
}

/** Its files first, and then its folder. */
function movesOf({ root }: Project, { id, folder }: Phase, renumbering: Renumbering): Move[] {
  if (!folder || !renumbering.newIds.has(id)) return [];
  const own = { ...renumbering, newIds: new Map([...renumbering.newIds].filter(([old]) => old === id)) };
  const moveOf = (from: string) => ({
    from,
    to: `${posix.dirname(from)}/${renumberedName(baseName(from), own)}`,
  });
  return [...filesUnder(root, folder.path), folder.path].map(moveOf).filter(({ from, to }) => from !== to);
}

/** A folder's new name may be that of the one before it, which is gone only once all its files are. */
function fileByFile({ root, phasesPath }: Project, moves: readonly Move[]): Move[] {
  const folders = moves.filter(({ from }) => posix.dirname(from) === phasesPath);
  return folders.flatMap((folder) => {
    const own = moves.filter(({ from }) => `${from}/`.startsWith(`${folder.from}/`));
    const files = filesUnder(root, folder.from);
    return files.length ? files.map((from) => ({ from, to: movedPath(from, own) })) : folder;
  });
}

function editsOf(
  project: Project,
  phases: readonly Phase[],
  renumbering: Renumbering,
  moves: readonly Move[],
): FileEdit[] {
  // .planning/phases/04-export/04-01-SUMMARY.md
  const paths = new RegExp(`${asPattern(project.phasesPath)}/[\\w./-]*\\w`, 'g');
  const withNewPaths = (text: string) => text.replace(paths, (path) => movedPath(path, moves));
  const inPhases = phases
    .flatMap(({ folder }) => (folder ? filesUnder(project.root, folder.path) : []))
    .filter((path) => /\.md$/i.test(path));
  const withTasks = (path: string, text: string) =>
    kindOf(baseName(path)) === 'validation' ? withRenumberedTasks(text, renumbering) : text;
  const todos = project.todos.flatMap(({ path, resolvesPhase }) => {
    const id = renumbering.newIds.get(resolvesPhase ?? '');
    if (id) return amend(path, (text) => setFrontKey(text, 'resolves_phase', id));
    return resolvesPhase === renumbering.removed
      ? amend(path, (text) => removeFrontKey(text, 'resolves_phase'))
      : [];
  });
  return [
    amend(roadmapPath(project), (text) => withNewPaths(withoutPhase(text, renumbering))),
    ...unique(project.requirements.map(({ path }) => path)).map((path) =>
      amend(path, (text) => retraced(text, renumbering)),
    ),
    ...inPhases.map((path) =>
      amend(path, (text) => withNewPaths(withTasks(path, withRenumberedKeys(text, renumbering)))),
    ),
    ...todos,
  ];
}
