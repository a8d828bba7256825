import type { PhaseStatus, Place } from './basics';
import type { ReviewFinding, Roadmap, RoadmapPhase, Section } from './documents';
import { baseName, compareIds, slug, splitFolderName } from './ids';
import { groupBy } from './lists';
import { buildPlans, identifyPlans, type PlanIndex } from './plans';
import type { Filed, Phase, PhaseFolder, Plan } from './project';

export interface Milestone {
  /** Null for the live one. */
  archive: string | null;
  roadmap: Filed<Roadmap> | null;
  folders: PhaseFolder[];
  /** The names of phase folders in archives, read or not. */
  archivedFolders: string[];
}

/**
 * A milestone's phases are the union of its roadmap's and its folders, in the order of their ids.
 * It pauses after each phase, so that a huge project does not block the editor.
 */
export function* buildPhases(milestone: Milestone): Generator<void, Phase[]> {
  const { roadmap, folders, archive } = milestone;
  const listed = new Map(roadmap?.value.phases.map((entry) => [entry.id, entry]));
  const listedIds = new Set(listed.keys());
  const named = folders.map((folder) => ({ folder, ...splitFolderName(baseName(folder.path), listedIds) }));
  const byId = groupBy(named, ({ id }) => id);
  const archivedIds = new Set(milestone.archivedFolders.map((name) => splitFolderName(name, listedIds).id));

  const index = new Map<string, string[]>([...listedIds, ...archivedIds].map((id) => [id, []]));
  for (const [id, group] of byId) {
    index.set(
      id,
      group.flatMap(({ folder }) => identifyPlans(folder, id).map((plan) => plan.id)),
    );
    yield;
  }

  const withFolder: Phase[] = [];
  for (const [id, group] of byId) {
    const entry = listed.get(id) ?? null;
    const owner = entry && bestMatch(group, entry.name);
    for (const item of group) {
      const name = item.slug.replaceAll('-', ' ').replace(/^./, (first) => first.toUpperCase());
      withFolder.push(
        buildPhase({ id, name, folder: item.folder, entry: item === owner ? entry : null }, milestone, index),
      );
      yield;
    }
  }
  // A listed phase whose folder went to an archive is shown from there.
  const listedOnly = [...listed.values()]
    .filter(
      ({ id, claimed, shipped }) =>
        !archive && !byId.has(id) && !(archivedIds.has(id) && (claimed ?? shipped)),
    )
    .map((entry) => buildPhase({ id: entry.id, name: entry.name, folder: null, entry }, milestone, index));

  return closeOvertaken([...withFolder, ...listedOnly].sort((a, b) => compareIds(a.id, b.id)));
}

/** Where folders share a number, the roadmap's entry goes to the one whose name is closest. */
function bestMatch<T extends { slug: string; folder: PhaseFolder }>(group: T[], name: string): T | undefined {
  if (group.length === 1) return group[0];
  const words = new Set(slug(name).split('-'));
  const score = (item: T) =>
    item.slug.split('-').filter((word) => words.has(word)).length + (item.folder.plans.length ? 100 : 0);
  return group.toSorted((a, b) => score(b) - score(a))[0];
}

interface Parts {
  id: string;
  name: string;
  folder: PhaseFolder | null;
  entry: RoadmapPhase | null;
}

function buildPhase(parts: Parts, { roadmap, archive }: Milestone, index: PlanIndex): Phase {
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
  const status = phaseStatus(plans, verification, parts, shipped);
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

function placeOf({ entry, folder }: Parts, roadmap: Filed<Roadmap> | null): Place {
  if (entry && roadmap) return { path: roadmap.path, line: entry.line };
  const file = folder?.plans[0]?.path ?? (folder?.names[0] && `${folder.path}/${folder.names[0]}`);
  return { path: file ?? folder?.path ?? '', line: 1 };
}

function inShippedRange(id: string, roadmap: Roadmap | undefined): boolean {
  const whole = id.replace(/\..*/, '');
  return (
    roadmap?.shippedRanges.some(([from, to]) => compareIds(from, id) <= 0 && compareIds(whole, to) <= 0) ??
    false
  );
}

function phaseStatus(
  all: Plan[],
  verification: Phase['verification'],
  { entry, folder }: Parts,
  shipped: boolean,
): PhaseStatus {
  const plans = all.filter((plan) => plan.status !== 'superseded');
  const executed = plans.filter((plan) => plan.status === 'executed').length;
  if (executed < plans.length) {
    if (entry?.claimed === 'deferred') return 'deferred';
    if (plans.some((plan) => plan.status === 'blocked' || plan.status === 'halted')) return 'blocked';
    return executed ? 'in-progress' : 'planned';
  }
  if (verification?.status === 'passed') return 'verified';
  if (verification?.status === 'gaps_found') return 'gaps-found';
  if (verification?.status === 'human_needed') return 'human-needed';
  if (plans.length) return 'executed';
  if (entry?.claimed) return entry.claimed;
  if (shipped) return 'done';
  if (folder?.researched) return 'researched';
  return folder?.context ? 'discussed' : 'unplanned';
}

/** An executed phase that was ticked off, and that work has moved past, is not sent back for proof. */
function closeOvertaken(phases: Phase[]): Phase[] {
  const latest = phases.findLastIndex((phase) => phase.plans.some((plan) => plan.status === 'executed'));
  return phases.map((phase, index) => {
    const ran = phase.status === 'executed' || phase.status === 'human-needed';
    return ran && index < latest && phase.roadmap?.claimed === 'done' ? { ...phase, closed: true } : phase;
  });
}

/** Most reviews never get a fix report, so once a milestone has shipped its silence proves nothing. */
function joinFindings({ review, fixReport }: PhaseFolder, shipped: boolean): ReviewFinding[] {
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
  const has = (status: string) => tasks.some((task) => task.status === status);
  if (has('todo') || has('active')) return has('done') || has('active') ? 'in-progress' : 'planned';
  if (has('blocked')) return 'blocked';
  if (placeholderLine !== null) return 'unplanned';
  if (has('done') || claimed === 'done') return 'done';
  return has('skipped') || claimed === 'skipped' ? 'deferred' : 'unplanned';
}
