/** Numbering phases, and adding them to the roadmap. */
import type { PhaseOutline } from '../../formats/planning/newProject';
import { addPhase as withPhase } from '../../formats/planning/roadmap/editPhases';
import { isBacklog } from '../../model/planning/ids';
import type { Project } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { amend, record } from '../../runs/records';
import { askForText } from './interview';
import { refusal } from './preconditions';
import type { Outcome } from './workflow';

/** One more than the highest, archives included and the backlog aside. */
export async function nextPhaseNumber({ store }: RunContext): Promise<number> {
  const { phases } = await store.read({ withArchives: true });
  return Math.max(0, ...phases.filter(({ id }) => !isBacklog(id)).map(({ id }) => parseInt(id) || 0)) + 1;
}

/** The first free decimal after a phase, with `skip` more left free. */
export function insertedId(project: Project, after: string, skip = 0): string {
  const parts = project.phases.map(({ id }) =>
    id.startsWith(`${after}.`) ? parseInt(id.slice(after.length + 1)) : 0,
  );
  return `${after}.${Math.max(0, ...parts) + 1 + skip}`;
}

export function roadmapPath({ files, place }: Project): string {
  if (!files.some(({ path }) => path === place.path && /roadmap\.md$/i.test(path)))
    throw refusal('There is no ROADMAP.md. Start a project first.');
  return place.path;
}

export async function addEmptyPhase(
  context: RunContext,
  project: Project,
  id: string,
  words: string[],
): Promise<Outcome> {
  const path = roadmapPath(project);
  await context.journal.begin('the roadmap');
  const name = words.join(' ') || (await askForText(context, 'name', `What is phase ${id} called?`));
  const phase: PhaseOutline = { id, name, goal: '', criteria: [], requirements: [] };
  await record(context, {
    key: 'phase',
    edits: [amend(path, (text) => withPhase(text, phase))],
    subject: `docs: add phase ${id}`,
    tracking: { phase: id, event: { kind: 'added' }, text: `Added phase ${id}` },
  });
  return {
    status: 'done',
    message: `Added phase ${id}: ${name}.`,
    next: [
      { label: 'Discuss', workflow: 'discuss', args: [id] },
      { label: 'Plan', workflow: 'plan', args: [id] },
    ],
  };
}
