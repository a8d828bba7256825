/** What the workflows on milestones share. */
import { join } from 'node:path';
import { completedOn, foldedRoadmap } from '../../formats/planning/roadmap/editMilestones';
import { GsdError } from '../../model/errors';
import { baseName } from '../../model/planning/ids';
import { phaseProgress } from '../../model/planning/lookup';
import { versionKey } from '../../model/planning/milestones';
import type { Phase, Project } from '../../model/planning/project';
import { type OpenMilestone, openMilestone } from '../../model/progress/milestoneState';
import type { FileWrite, Move } from '../../project/rearrange';
import { type FileEdit, readBytes } from '../../project/writer';
import type { RunContext } from '../../runs/context';
import { exactStep } from '../../runs/rearrangement';
import { roadmapPath } from './newPhases';
import { refusal } from './preconditions';

export const titleOf = ({ version, name }: { version: string; name: string }) => `${version} ${name}`.trim();

export function requireOpenMilestone(project: Project): OpenMilestone {
  const milestone = openMilestone(project);
  if (!milestone?.phases.length) throw refusal('No milestone is under way. Start one with new-milestone.');
  return milestone;
}

/** It names files and a tag. `1.0` is taken for `v1.0`. */
export function requireVersion(written: string): string {
  if (!/^[A-Za-z\d]\w*([.-]\w+)*$/.test(written) || written.endsWith('.lock'))
    throw new GsdError('usage', `"${written}" is no version. Write one such as v1.0.`);
  return /^\d/.test(written) ? `v${written}` : written;
}

/** Where the files of a shipped milestone go: `archivePath(project, 'v1.0', 'ROADMAP.md')`. */
export function archivePath({ path }: Project, version: string, name: string): string {
  return `${path}/milestones/${version}-${name}`;
}

/** Those of the folders that are not in this archive yet. */
export function movesToArchive(project: Project, version: string, phases: readonly Phase[]): Move[] {
  const archive =
    project.archives.find(({ name }) => versionKey(name) === versionKey(version))?.path ??
    archivePath(project, version, 'phases');
  const moves = phases.flatMap(({ folder }) =>
    folder ? { from: folder.path, to: `${archive}/${baseName(folder.path)}` } : [],
  );
  return moves.filter(({ from, to }) => from !== to);
}

/** The edits that keep the roadmap whole in the archive, and fold the milestone away in the live one. */
export async function foldAway(
  context: RunContext,
  project: Project,
  milestone: OpenMilestone,
  date: string | null,
): Promise<{ copy: FileWrite; edit: FileEdit }> {
  const path = roadmapPath(project);
  const text = (await context.store.text(path)) ?? '';
  const phases = milestone.phases.map((phase) => ({
    id: phase.id,
    name: phase.name,
    progress: phase.status === 'done' && phase.plans.length === 0 ? null : phaseProgress(phase),
    completed: completedOn(text, phase.id),
  }));
  const fold = { version: milestone.version, title: titleOf(milestone), date, phases };
  const earlier = project.milestones.filter(({ shipped }) => shipped);
  const copy = await exactStep(
    context,
    archivePath(project, milestone.version, 'ROADMAP.md'),
    await readBytes(join(project.root, path)),
  );
  return { copy, edit: { path, change: () => foldedRoadmap(text, fold, earlier) } };
}
