import { formatOf } from '../../formats/taskLists/formats';
import { GsdError } from '../../model/errors';
import { isUnfinished } from '../../model/journal/runs';
import { findPhase, findTask, parsePlace } from '../../model/planning/lookup';
import type { Project, ProjectSource } from '../../model/planning/project';
import { sourceOf } from '../../project/discover';
import { recordedRuns } from '../../runs/journalFile';
import { storageOf } from '../../runs/storage';
import { contains } from '../../system/paths';
import type { Workflow } from './workflow';

/** A project further down does not keep these from starting one here. */
const STARTS_PROJECT = ['new', 'ingest', 'quick', 'map'];

/** The projects that a request may mean: those of the right kind, narrowed to any that hold what it names. */
export async function candidates(
  workflow: Workflow,
  folders: readonly string[],
  projects: readonly Project[],
  wordsFor: (project: Project) => readonly string[],
): Promise<[ProjectSource, ...ProjectSource[]]> {
  const { defaultProject } = workflow;
  const isOwn = ({ root }: ProjectSource) =>
    !STARTS_PROJECT.includes(workflow.name) || folders.some((folder) => contains(root, folder));
  const suitable = projects.filter((project) => workflow.kinds.includes(project.kind) && isOwn(project));
  const scores = await Promise.all(suitable.map((project) => fit(workflow, project, wordsFor(project)[0])));
  const best = suitable.filter((_, index) => scores[index] === Math.max(...scores));
  const [first, ...others] =
    defaultProject && best.length === 0
      ? folders.map((folder) => sourceOf(folder, defaultProject.kind, defaultProject.path))
      : best;
  if (first) return [first, ...others];
  throw new GsdError(
    'summary_no_planning',
    `${workflow.name} needs ${workflow.kinds.map((kind) => formatOf(kind)?.name ?? 'a .planning folder').join(' or ')}, and there is none here.`,
  );
}

/** The phase that a request names, where its workflow takes one. */
export function phaseNamed({ operands }: Workflow, words: readonly string[]): string | undefined {
  return /^\[?PHASE/.test(operands) ? words[0] : undefined;
}

/** The higher, the better. */
async function fit({ name }: Workflow, project: Project, target: string | undefined): Promise<number> {
  if (['resume', 'undo', 'save-tasks'].includes(name)) {
    if (project.phases.some(({ plans }) => plans.some(({ id }) => id === target))) return Infinity;
    const runs = (await recordedRuns(await storageOf(project))).map(({ run }) => run);
    const run = runs.find((one) =>
      target ? one.id === target : name !== 'resume' || isUnfinished(one) || one.held.length > 0,
    );
    return run ? Date.parse(run.updatedAt) : 0;
  }
  if (target && /.:\d+$/.test(target)) return Number(findTask(project, parsePlace(target)) !== undefined);
  // A whole phase of plans is for `execute`.
  if (name === 'run' && project.kind === 'planning') return -1;
  return Number(target !== undefined && findPhase(project, target) !== undefined);
}
