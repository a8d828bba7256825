/** What a phase set out to do. Once it has shipped, that stands in the files kept of its milestone. */
import { parseRequirements } from '../../formats/planning/requirements/read';
import { parseRoadmap } from '../../formats/planning/roadmap/read';
import { blocks, plain, proseLines, unwrap, verbatim } from '../../formats/text/markdown';
import { unique } from '../../model/lists';
import type { Requirement, RoadmapPhase } from '../../model/planning/documents';
import { isDecisionId, sharedWords } from '../../model/planning/ids';
import { phasesOf, versionKey } from '../../model/planning/milestones';
import type { Phase, Project } from '../../model/planning/project';
import { requirementsOf } from '../../model/progress/coverage';
import { FileCache } from '../../project/fileCache';
import { archivedFile } from '../../project/layout';
import { sharedFolder } from '../../project/reader';
import { readNamedFile } from '../../project/sourceFiles';

/** Half of the words make it the same name: a folder's name is a shortened one. */
const SAME_NAME = 0.5;

export interface PhaseDefinition {
  goal: string | null;
  /** The text is empty where no file defines the id. */
  requirements: { id: string; text: string }[];
  /** The milestone's own copies, where it has them. */
  kept: { ROADMAP?: string; REQUIREMENTS?: string };
}

export async function definitionOf(project: Project, phase: Phase): Promise<PhaseDefinition> {
  const cache = new FileCache(project.root);
  const milestone = phase.shipped || !phase.roadmap ? await shippedWith(cache, project, phase) : undefined;
  const kept = milestone?.requirements
    ? (await cache.read(milestone.requirements, parseRequirements)).value
    : [];
  // Ids are used again by later milestones, so a shipped phase takes no live requirement of another phase.
  const isOwn = ({ phases }: Requirement) =>
    !phase.shipped || phases.length === 0 || phases.includes(phase.id);
  const defined = [
    ...kept,
    ...project.requirements.filter(isOwn),
    ...project.formerRequirements,
    ...(await validatedRequirements(cache, project)),
  ];
  const traced = kept
    .filter(({ phases, deferred }) => !deferred && phases.includes(phase.id))
    .map(({ id }) => id);
  const named = unique([...(milestone?.entry?.requirements ?? []), ...requirementsOf(phase)]);
  const requirements = (named.length ? named : traced).map((id) => ({
    id,
    text: defined.find((one) => one.id === id && one.written)?.written ?? '',
  }));
  return {
    goal: milestone?.entry?.goal ?? phase.goal ?? (await boundaryOf(project, phase)),
    // Some plans list the decisions that they carry out among their requirements.
    requirements: requirements.filter(({ id, text }) => text || !isDecisionId(id)),
    kept: { ROADMAP: milestone?.roadmap, REQUIREMENTS: milestone?.requirements },
  };
}

/** The files that were kept of a milestone, and the entry in its roadmap that has a phase's number. */
interface Kept {
  isOwner: boolean;
  roadmap?: string;
  requirements?: string;
  entry?: RoadmapPhase;
  /** The share of the phase's name that the entry's name has, from 0 to 1. */
  likeness: number;
}

/** Numbers start again with some milestones, so an entry must have the name too, unless the folder lies in its archive. */
async function shippedWith(cache: FileCache, project: Project, phase: Phase): Promise<Kept | undefined> {
  const owner = project.milestones.find((one) => phasesOf(one, project).includes(phase))?.key;
  const likenessOf = (entry?: RoadmapPhase) =>
    sharedWords(entry?.name ?? '', phase.name) / (sharedWords(phase.name, phase.name) || 1);
  const milestones: Kept[] = [];
  // A workstream's older milestones were kept before it had a folder of its own.
  for (const folder of unique([project.path, sharedFolder(project)])) {
    for (const version of versionsIn(cache, project, folder)) {
      const roadmap = archivedFile(cache, folder, version, 'ROADMAP');
      const entries = roadmap ? (await cache.read(roadmap, parseRoadmap)).value.phases : [];
      const [entry] = entries
        .filter(({ id }) => id === phase.id)
        .sort((a, b) => likenessOf(b) - likenessOf(a));
      const requirements = archivedFile(cache, folder, version, 'REQUIREMENTS');
      milestones.push({
        isOwner: version === owner,
        roadmap,
        requirements,
        entry,
        likeness: likenessOf(entry),
      });
    }
  }
  const own = milestones.find(({ isOwner }) => isOwner);
  if (phase.archived && own?.entry?.goal) return own;
  const [alike] = milestones
    .filter(({ entry, likeness }) => entry?.goal && likeness >= SAME_NAME)
    .sort((a, b) => Number(b.isOwner) - Number(a.isOwner) || b.likeness - a.likeness);
  return alike ?? (own && { ...own, entry: undefined });
}

/** Those that the project lists, and those that have only left a roadmap behind. */
function versionsIn(cache: FileCache, { milestones }: Project, folder: string): string[] {
  const names = cache.list(`${folder}/milestones`).files;
  const unlisted = names.flatMap((name) => /^(.+)-ROADMAP\.md$/i.exec(name)?.[1] ?? []);
  return unique([...milestones.map(({ key }) => key), ...unlisted.map(versionKey)]);
}

/** Where no roadmap has the goal any more, the first paragraph of CONTEXT.md's "Phase Boundary" says it. */
async function boundaryOf({ root }: Project, { folder }: Phase): Promise<string | null> {
  const text = folder?.context ? await readNamedFile(root, folder.context.path) : null;
  const boundary = blocks(proseLines(text ?? '')).find((block) =>
    /^phase boundary$/i.test(plain(block.text)),
  );
  const lines = boundary?.lines ?? [];
  const index = lines.findIndex((line) => line.text.trim());
  const first = lines[index]?.text.trim();
  return first && !/^[<#]/.test(first) ? verbatim(unwrap(lines, index, first).text) : null;
}

/** PROJECT.md goes on listing what has shipped, as `- ✓ **AUTH-01**: Sign in`. */
async function validatedRequirements(cache: FileCache, project: Project): Promise<Requirement[]> {
  const path = cache.find(sharedFolder(project), 'PROJECT.md');
  if (!path) return [];
  const file = await cache.read(path, (text, at) => parseRequirements(text.replace(/^- ✓ /gm, '- [x] '), at));
  return file.value;
}
