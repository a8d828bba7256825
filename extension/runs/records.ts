/** Writing planning files: a workflow's own, then the roadmap, state and requirements that follow from them. */
import { join } from 'node:path';
import { recordInRequirements } from '../formats/planning/requirements/edit';
import { recordInRoadmap } from '../formats/planning/roadmap/editProgress';
import { type StateActivity, recordInState } from '../formats/planning/state/edit';
import { day } from '../formats/text/render';
import { head } from '../git/commits';
import { operationInProgress } from '../git/obstacles';
import { setting } from '../model/config/config';
import { GsdError, toGsdError } from '../model/errors';
import { maskLeaks } from '../model/files/leaks';
import { unique } from '../model/lists';
import { baseName, folderPrefix, padded, slug } from '../model/planning/ids';
import { findPhase, listPhaseFolder } from '../model/planning/lookup';
import type { Phase, Project } from '../model/planning/project';
import { currentPhase } from '../model/progress/next';
import { countsOf, type PhaseEvent, positionOf, requirementStatuses } from '../model/progress/position';
import { commitsDocs } from '../project/settings';
import { closeTodos } from '../project/todos';
import type { FileEdit } from '../project/writer';
import { writeAtomic } from '../system/atomic';
import { confine } from '../system/confine';
import { commitStep } from './commit';
import type { RunContext } from './context';
import { WorkingCopy } from './workingCopy';

export interface RecordUpdate {
  /** Unique in the run. */
  key: string;
  edits: FileEdit[];
  /** Files that have been changed already, and belong in the same commit. */
  alsoCommit?: readonly string[];
  subject: string;
  /** What the roadmap, the state and the requirements are to be told. */
  tracking?: { phase: string; event: PhaseEvent } & Omit<StateActivity, 'at' | 'head' | 'phaseId'>;
}

/** A file that we write whole. A secret that a model repeated does not get into it. */
export function put(path: string, text: string | null): FileEdit {
  return { path, change: () => text && maskLeaks(text) };
}

/** Like `put`, but a file that is already there stays as it is. */
export function create(path: string, text: string): FileEdit {
  return { path, change: (existing) => existing ?? maskLeaks(text) };
}

export function amend(path: string, change: (text: string) => string): FileEdit {
  return { path, change: (text) => (text === null ? null : change(text)) };
}

type Located = Phase | (Pick<Phase, 'id' | 'name' | 'folder'> & { section?: undefined });

/** A phase's folder, whether or not it exists yet. */
export function folderOf(phase: Located, project: Project): string {
  if (phase.section) return listPhaseFolder(project.phasesPath, phase);
  const prefix = folderPrefix(setting(project.config, 'project_code'));
  return (
    phase.folder?.path ?? `${project.phasesPath}/${prefix}${padded(phase.id)}-${slug(phase.name) || 'phase'}`
  );
}

/** `03-CONTEXT.md` and the like: the file that is there, or the one to make. */
export function phaseFile(phase: Located, project: Project, kind: string): string {
  if (phase.section) return `${folderOf(phase, project)}/${kind}.md`;
  const existing = phase.folder?.names.find((name) =>
    new RegExp(`^([\\d.]+[a-z]?-)?${kind}\\.md$`, 'i').test(name),
  );
  return `${folderOf(phase, project)}/${existing ?? `${padded(phase.id)}-${kind}.md`}`;
}

/** Before a file is replaced: it may never have been committed. */
export async function keepDiscarded({ store, journal }: RunContext, path: string): Promise<void> {
  const text = await store.text(path);
  if (text !== null)
    await journal.step(`kept/${path}`, () => writeAtomic(join(journal.folder, 'discarded', path), text));
}

/** Writes all of it or none, and commits it as `commit_docs` says. Safe to repeat after a crash. */
export async function record(
  context: RunContext,
  { key, edits, alsoCommit = [], subject, tracking }: RecordUpdate,
): Promise<void> {
  const { journal, store, user } = context;
  const write = async () => {
    const before = await Promise.all(edits.map(async ({ path }) => ({ path, text: await store.text(path) })));
    await store.edit(...edits);
    try {
      const project = await store.read();
      const phase = tracking ? findPhase(project, tracking.phase) : undefined;
      const activity = tracking
        ? {
            ...tracking,
            at: new Date(),
            head: journal.storage.repository ? await head(store.root) : null,
          }
        : undefined;
      const following =
        phase && activity
          ? trackingEdits(project, phase, activity.event, { ...activity, phaseId: phase.id })
          : [];
      await store.edit(...following);
      return (await commitsDocs(project, project.config))
        ? [...alsoCommit, ...[...edits, ...following].map(({ path }) => path)]
        : [];
    } catch (error) {
      await store.edit(...before.map(({ path, text }) => ({ path, change: () => text })));
      throw error;
    }
  };
  const commit = async (paths: string[]) => {
    const { repository } = journal.storage;
    const operation = repository && paths.length > 0 ? operationInProgress(repository) : undefined;
    if (operation) throw new GsdError('sdk_fail_fast', operation);
    // Cancelling must not leave the records written and uncommitted.
    const uncancelled = { ...context, signal: new AbortController().signal };
    const workingCopy = new WorkingCopy(context, null);
    await commitStep(
      uncancelled,
      workingCopy,
      `${key}/docs`,
      await withLinkTargets(workingCopy.realCwd, paths),
      subject,
    );
  };
  await journal.step(`${key}/recorded`, () =>
    journal.exclusively(async () => {
      const paths = await journal.step(`${key}/written`, write);
      // The files are true as they stand, so a hook that refuses them does not undo the work.
      await commit(paths).catch((error: unknown) => {
        user.show({
          kind: 'text',
          text: `The planning files were written, but not committed. ${toGsdError(error).message}`,
        });
      });
    }),
  );
}

/** Writing to a link changes the file that it leads to, as where ROADMAP.md stands for a milestone's roadmap. */
async function withLinkTargets(root: string, paths: readonly string[]): Promise<string[]> {
  const targets = await Promise.all(paths.map((path) => confine(root, path).catch(() => null)));
  return unique([...paths, ...targets.flatMap((target) => target?.relative ?? [])]);
}

export function trackingEdits(
  project: Project,
  phase: Phase,
  event: PhaseEvent,
  activity: StateActivity,
): FileEdit[] {
  const changes: Record<string, ((text: string) => string) | undefined> = {
    // Where two folders share a number, the roadmap speaks of only one of them.
    'roadmap.md': phase.roadmap ? (text) => recordInRoadmap(text, phase, event, day(activity.at)) : undefined,
    'requirements.md': (text) =>
      recordInRequirements(text, requirementStatuses(project, phase, event), event.kind === 'undone'),
    'state.md': (text) => recordInState(text, positionOf(project, phase, event), countsOf(project), activity),
  };
  const tracked = project.files.flatMap(({ path }) => {
    const change = changes[baseName(path).toLowerCase()];
    return change ? amend(path, change) : [];
  });
  const settled = project.todos.filter(
    ({ resolvesPhase }) => phase.status === 'verified' && resolvesPhase === phase.id,
  );
  return [...tracked, ...closeTodos(project, settled, activity.at)];
}

/** Brings STATE.md's position and totals in line with the phases as they now are. */
export function stateEdit(project: Project, text: string): FileEdit[] {
  if (!project.state) return [];
  const phase = currentPhase(project);
  const position = phase ? positionOf(project, phase, { kind: 'added' }) : null;
  const activity = { text, phaseId: phase?.id ?? '', at: new Date(), head: null };
  return [amend(project.state.path, (state) => recordInState(state, position, countsOf(project), activity))];
}
