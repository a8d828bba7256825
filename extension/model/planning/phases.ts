import { groupBy } from '../lists';
import { phaseStatus, withClosedPhases } from '../progress/phaseStatus';
import type { PhaseStatus, Place } from './basics';
import type { ReviewFinding, Roadmap, RoadmapPhase, Section } from './documents';
import { baseName, compareIds, isBacklog, sharedWords, splitFolderName } from './ids';
import { isInRange } from './milestones';
import { buildPlans, knownPlanIds, type PlanIndex } from './plans';
import type { ParsedFile, Phase, PhaseFolder } from './project';

export interface MilestoneFiles {
  /** Null for the live one. */
  archive: string | null;
  roadmap: ParsedFile<Roadmap> | null;
  folders: PhaseFolder[];
  /** The ids of the phase folders in archives, read or not. */
  archivedIds: ReadonlySet<string>;
  /** What the project's code puts before the number of a folder. */
  prefix: string;
  /** STATE.md says so. */
  isOver: boolean;
}

/**
 * A milestone's phases are the union of its roadmap's and its folders, in the order of their ids.
 * It pauses after each phase, so that a huge project does not block the editor.
 */
export function* buildPhases(milestone: MilestoneFiles): Generator<void, Phase[]> {
  const { roadmap, folders, archive, archivedIds, prefix } = milestone;
  const listed = groupBy(roadmap?.value.phases ?? [], ({ id }) => id);
  const listedIds = new Set(listed.keys());
  const named = folders.map((folder) => ({
    folder,
    ...splitFolderName(baseName(folder.path), listedIds, prefix),
  }));
  const byId = groupBy(named, ({ id }) => id);

  const index = new Map<string, string[]>([...listedIds, ...archivedIds].map((id) => [id, []]));
  for (const [id, group] of byId) {
    index.set(
      id,
      group.flatMap(({ folder }) => knownPlanIds(folder, id)),
    );
    yield;
  }

  const phases: Phase[] = [];
  const housed = new Set<RoadmapPhase>();
  for (const [id, group] of byId) {
    const entries = matchEntries(group, listed.get(id) ?? [], archive !== null);
    for (const item of group) {
      const entry = entries.get(item) ?? null;
      const name = item.slug.replaceAll('-', ' ').replace(/^./, (first) => first.toUpperCase());
      if (entry) housed.add(entry);
      phases.push(buildPhase({ id, name, folder: item.folder, entry }, milestone, index));
      yield;
    }
  }
  for (const entry of archive === null ? [...listed.values()].flat() : []) {
    // A listed phase whose folder went to an archive is shown from there.
    const isArchived = archivedIds.has(entry.id) && (entry.claimed !== null || entry.shipped);
    if (housed.has(entry) || isArchived) continue;
    const phase = buildPhase({ id: entry.id, name: entry.name, folder: null, entry }, milestone, index);
    const hasNamesake = entry.shipped && listed.get(entry.id)?.length !== 1;
    phases.push(hasNamesake ? { ...phase, key: `${entry.id}#shipped` } : phase);
  }

  const hasRestarted = [...listed.values()].some((entries) => entries.length > 1);
  const shippedFirst = (a: Phase, b: Phase) => (hasRestarted ? Number(b.shipped) - Number(a.shipped) : 0);
  // Some projects number their phases from 1000.
  const isParked = ({ id }: Phase) => Number(id !== '0' && isBacklog(id));
  const backlogLast = (a: Phase, b: Phase) => isParked(a) - isParked(b);
  return withClosedPhases(
    phases.sort((a, b) => shippedFirst(a, b) || backlogLast(a, b) || compareIds(a.id, b.id)),
    { isDropped: (id) => roadmap !== null && !listedIds.has(id), isMilestoneOver: milestone.isOver },
  );
}

/** Where folders or entries share a number, those with the closest names go together. */
function matchEntries<T extends { slug: string; folder: PhaseFolder }>(
  items: readonly T[],
  entries: readonly RoadmapPhase[],
  areArchived: boolean,
): Map<T, RoadmapPhase> {
  const pairs = items.flatMap((item) =>
    entries.map((entry) => {
      // A single entry speaks of the folder in which the work is, whatever its name.
      const holdsPlans = entries.length === 1 && item.folder.plans.length > 0;
      const sameMilestone = entry.shipped === areArchived;
      return {
        item,
        entry,
        score: 100 * Number(holdsPlans) + 2 * sharedWords(item.slug, entry.name) + Number(sameMilestone),
      };
    }),
  );
  const matched = new Map<T, RoadmapPhase>();
  for (const { item, entry } of pairs.sort((a, b) => b.score - a.score)) {
    if (!matched.has(item) && ![...matched.values()].includes(entry)) matched.set(item, entry);
  }
  return matched;
}

interface Parts {
  id: string;
  name: string;
  folder: PhaseFolder | null;
  entry: RoadmapPhase | null;
}

function buildPhase(parts: Parts, { roadmap, archive }: MilestoneFiles, index: PlanIndex): Phase {
  const { id, folder, entry } = parts;
  const name = entry?.name || parts.name;
  const plans = (folder ? buildPlans(folder, id, index) : []).map((plan) => ({
    ...plan,
    title: entry?.plans.find((listed) => listed.id === plan.id)?.title || plan.title,
  }));
  const shipped = archive !== null || (entry ? entry.shipped : inShippedRange(id, roadmap?.value));
  const verification = folder?.verification
    ? {
        path: folder.verification.path,
        status: folder.stale ? ('stale' as const) : folder.verification.value.status,
      }
    : null;
  const status = phaseStatus({ id, plans, verification, roadmap: entry, folder, shipped });
  return {
    ...placeOf(parts, roadmap),
    key: folder?.path ?? id,
    id,
    name,
    title: /^\d/.test(id) ? [`Phase ${id}`, name].filter(Boolean).join(': ') : name,
    goal: entry?.goal ?? null,
    status,
    closed: shipped || status === 'verified' || status === 'done' || status === 'deferred',
    shipped,
    archived: archive !== null,
    milestone: archive,
    requirements: entry?.requirements ?? [],
    plans,
    tasks: [],
    findings: folder ? joinFindings(folder, shipped) : [],
    verification,
    roadmap: entry,
    folder,
    section: null,
  };
}

function placeOf({ entry, folder }: Parts, roadmap: ParsedFile<Roadmap> | null): Place {
  if (entry && roadmap) return { path: roadmap.path, line: entry.line };
  const file = folder?.plans[0]?.path ?? (folder?.names[0] && `${folder.path}/${folder.names[0]}`);
  return { path: file ?? folder?.path ?? '', line: 1 };
}

function inShippedRange(id: string, roadmap: Roadmap | undefined): boolean {
  return roadmap?.shippedRanges.some((range) => isInRange(id, range)) ?? false;
}

/** Most reviews never get a fix report, so once a milestone has shipped its silence proves nothing. */
export function joinFindings({ review, fixReport }: PhaseFolder, shipped: boolean): ReviewFinding[] {
  return (review?.value.findings ?? []).map((finding) => {
    if (finding.status !== 'open') return finding;
    return {
      ...finding,
      status: fixReport?.value.get(finding.id) ?? (shipped && !fixReport ? 'unknown' : 'open'),
    };
  });
}

/** The phase that a section of a task list stands for. */
export function sectionPhase(section: Section, path: string, key: string): Phase {
  const status = sectionStatus(section);
  const { id, name, title, line, tasks } = section;
  return {
    key,
    id,
    name,
    title,
    path,
    line,
    goal: section.fields['goal'] ?? null,
    status,
    closed: status === 'done' || status === 'deferred',
    shipped: false,
    archived: false,
    milestone: null,
    requirements: [],
    plans: [],
    tasks,
    findings: [],
    verification: null,
    roadmap: null,
    folder: null,
    section,
  };
}

function sectionStatus({ tasks, claimed, placeholderLine }: Section): PhaseStatus {
  const counted = tasks.filter((task) => !task.isOptional || task.status === 'done');
  const has = (status: string) => counted.some((task) => task.status === status);
  if (has('todo') || has('active')) return has('done') || has('active') ? 'in-progress' : 'planned';
  if (has('blocked')) return 'blocked';
  if (placeholderLine !== null) return 'unplanned';
  if (has('done') || claimed === 'done') return 'done';
  return has('skipped') || claimed === 'skipped' ? 'deferred' : 'unplanned';
}

export const NO_FILES = {
  names: [],
  summaries: [],
  verification: null,
  stale: false,
  validation: null,
  uats: [],
  review: null,
  fixReport: null,
  context: null,
  researched: false,
};
