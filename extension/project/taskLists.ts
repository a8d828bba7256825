/** Reads a project that is a list of tasks, in whichever format. */
import { parseFixReport, parseReview } from '../formats/planning/review/read';
import type { PlacedSection, TaskLists } from '../formats/taskLists/format';
import { formatOf } from '../formats/taskLists/formats';
import { NO_CONFIG } from '../model/config/config';
import { slug } from '../model/planning/ids';
import { listPhaseFolder } from '../model/planning/lookup';
import { joinFindings, NO_FILES, sectionPhase } from '../model/planning/phases';
import type { Phase, PhaseFolder, Project, ProjectSource } from '../model/planning/project';
import type { FileCache } from './fileCache';
import { readNotes } from './notes';

const HISTORY = 'archive';

/** A list's reviews are our own working notes, and stay out of its owner's folders. */
export function reviewsFolder({ path }: ProjectSource): string {
  return `.tasks/reviews/${slug(path)}`;
}

export async function readTaskLists(
  source: ProjectSource,
  cache: FileCache,
  wants: (archive: string) => boolean,
): Promise<Project> {
  const { path, kind } = source;
  const format = formatOf(kind);
  const { sections, files, history }: TaskLists = format
    ? await format.read(cache, path)
    : await readNotes(cache, path);
  const phasesPath = reviewsFolder(source);
  const live = await Promise.all(asPhases(sections).map((phase) => withReview(phase, phasesPath, cache)));
  const loaded = wants(HISTORY);
  const closed = history && loaded ? asPhases(await history.read()) : [];
  const archived = closed.map((phase) => ({
    ...phase,
    closed: true,
    shipped: true,
    archived: true,
    milestone: HISTORY,
  }));
  return {
    ...source,
    place: { path: sections[0]?.path ?? path, line: 1 },
    expectedForm: format?.expectedForm ?? '',
    phases: [...archived, ...live],
    archives: history ? [{ name: HISTORY, path: history.path, phaseIds: history.ids, loaded }] : [],
    phasesPath,
    files,
    undecoded: cache.undecoded,
    config: NO_CONFIG,
    state: null,
    requirements: [],
    formerRequirements: [],
    milestones: [],
    isPushed: false,
    quickTasks: [],
    debugSessions: [],
    todos: [],
    handoff: null,
    audits: [],
    intel: null,
  };
}

function asPhases(sections: readonly PlacedSection[]): Phase[] {
  const seen = new Map<string, number>();
  return sections.map((section) => {
    const key = section.key ?? section.id;
    const earlier = seen.get(key) ?? 0;
    seen.set(key, earlier + 1);
    return sectionPhase(section, section.path, earlier ? `${key}#${earlier + 1}` : key);
  });
}

async function withReview(phase: Phase, phasesPath: string, cache: FileCache): Promise<Phase> {
  const path = listPhaseFolder(phasesPath, phase);
  const [reviewPath, reportPath] = ['REVIEW.md', 'REVIEW-FIX.md'].map((name) => cache.find(path, name));
  if (!reviewPath) return phase;
  const folder: PhaseFolder = {
    ...NO_FILES,
    path,
    names: cache.list(path).files,
    plans: [],
    review: await cache.read(reviewPath, parseReview),
    fixReport: reportPath ? await cache.read(reportPath, parseFixReport) : null,
  };
  return { ...phase, folder, findings: joinFindings(folder, false) };
}
