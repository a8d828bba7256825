import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { PhaseOutline } from '../../formats/planning/newProject';
import { withCurrentMilestone } from '../../formats/planning/projectEdit';
import { withNewMilestone } from '../../formats/planning/roadmap/editMilestones';
import { asStartedMilestone } from '../../formats/planning/state/editMilestone';
import { withTodoKeys } from '../../formats/planning/todo';
import { day } from '../../formats/text/render';
import { groupBy } from '../../model/lists';
import { countsTowardProgress } from '../../model/planning/lookup';
import { phasesOf, versionKey } from '../../model/planning/milestones';
import type { Phase, Project } from '../../model/planning/project';
import { statedMilestone } from '../../model/progress/milestoneState';
import type { FileStep, Move } from '../../project/rearrange';
import { unusedPath } from '../../project/todos';
import type { FileEdit } from '../../project/writer';
import type { RunContext } from '../../runs/context';
import { planRearrangement, type Rearrangement } from '../../runs/rearrangement';
import { amend, put } from '../../runs/records';
import { archivePath, foldAway, movesToArchive } from '../shared/milestone';
import type { ParkedItem } from '../shared/parkedItems';
import type { MilestoneDraft } from './drafting';

interface Agreed {
  version: string;
  title: string;
  draft: MilestoneDraft;
  phases: PhaseOutline[];
  /** The text of the new file. */
  requirements: string;
  chosen: readonly ParkedItem[];
}

/** Some tools delete the roadmap when they close a milestone, so it may have to be made. */
export function liveRoadmap({ path, place }: Project): string {
  return /roadmap\.md$/i.test(place.path) ? place.path : `${path}/ROADMAP.md`;
}

/** What starting the milestone does to the files. */
export async function startSteps(
  context: RunContext,
  project: Project,
  agreed: Agreed,
): Promise<Rearrangement> {
  const { version, title, draft, phases, requirements } = agreed;
  const outgoing = await leftBehind(context, project);
  const goals = {
    title,
    goal: draft.goal,
    features: phases.map(({ name, goal }) => `${name}: ${goal}`),
    requirements: phases.flatMap((phase) => phase.requirements.map(({ text }) => text)),
  };
  const edits = [
    ...outgoing.edits,
    put(`${project.path}/REQUIREMENTS.md`, requirements),
    put(`${project.path}/MILESTONE-CONTEXT.md`, null),
    {
      path: liveRoadmap(project),
      change: (text: string | null) => withNewMilestone(text ?? '# Roadmap\n', title, phases),
    },
    // A workstream shares this file with others.
    ...(project.workstream === null
      ? [amend(`${project.path}/PROJECT.md`, (text) => withCurrentMilestone(text, goals, day(new Date())))]
      : []),
    ...(project.state
      ? [amend(project.state.path, (text) => asStartedMilestone(text, version, draft.name))]
      : []),
    ...todoEdits(agreed),
  ];
  return planRearrangement(context, { ...outgoing, edits });
}

/** A todo that a phase will settle is closed when that phase is verified. */
function todoEdits({ draft, phases, chosen }: Agreed): FileEdit[] {
  return chosen.flatMap(({ category, path }, index) => {
    const phase = phases[draft.phases.findLastIndex(({ settles }) => settles.includes(index + 1))];
    return category === 'todo' && path && phase
      ? amend(path, (text) => withTodoKeys(text, { resolves_phase: Number(phase.id) }))
      : [];
  });
}

/** Whatever the last closing left among the live files goes to the archive of its own milestone. */
async function leftBehind(
  context: RunContext,
  project: Project,
): Promise<{ edits: FileEdit[]; moves: Move[]; exact: FileStep[] }> {
  const shipped = project.milestones.filter((one) => one.shipped);
  const last =
    shipped.find(({ key }) => key === versionKey(statedMilestone(project).version)) ?? shipped.at(-1);
  if (!last) return { edits: [], moves: [], exact: [] };
  const inPlace = project.phases.filter(countsTowardProgress);
  const ownerOf = (phase: Phase) => shipped.findLast((one) => phasesOf(one, project).includes(phase)) ?? last;
  const moves = [...groupBy(inPlace, ownerOf)].flatMap(([{ version }, phases]) =>
    movesToArchive(project, version, phases),
  );
  const isFree = (path: string) => !existsSync(join(project.root, path));

  const edits: FileEdit[] = [];
  const old = await context.store.text(`${project.path}/REQUIREMENTS.md`);
  const archived = await context.store.text(archivePath(project, last.version, 'REQUIREMENTS.md'));
  if (old !== null && !archived?.includes(old.trim()))
    edits.push({
      path: unusedPath(project.root, archivePath(project, last.version, 'REQUIREMENTS.md')),
      change: () => old,
    });

  const unfolded = inPlace.filter((phase) => !phase.shipped && phase.roadmap);
  const free = moves.filter(({ to }) => isFree(to));
  if (unfolded.length === 0) return { edits, moves: free, exact: [] };
  const { copy, edit } = await foldAway(context, project, { ...last, phases: unfolded }, last.date);
  const path = unusedPath(project.root, archivePath(project, last.version, 'ROADMAP.md'));
  return { edits: [...edits, edit], moves: free, exact: [{ ...copy, path, before: null }] };
}
