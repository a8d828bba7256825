/** A project's milestones, put together from MILESTONES.md, the roadmap and the archives. */
import { groupBy } from '../lists';
import { either } from '../patterns';
import type { MilestoneEntry, State } from './documents';
import { compareIds } from './ids';
import type { Archive, Milestone, Phase, Project } from './project';

/** "v1", "v1.0" and "V1.0.0" are one version. */
export function versionKey(version: string): string {
  return version.toLowerCase().replace(/(\.0)+$/, '');
}

/** Oldest first. Where two entries speak of one milestone, the earlier in the list is believed first. */
export function joinMilestones(
  entries: readonly MilestoneEntry[],
  archives: readonly Archive[],
): Milestone[] {
  const bare = archives.map(({ name, path }): MilestoneEntry => ({
    ...{ path, line: 1, version: name, name: '', shipped: true },
    ...{ date: null, range: null, planCount: null, summary: null, accomplishments: [] },
  }));
  const joined = [...groupBy([...entries, ...bare], ({ version }) => versionKey(version))].flatMap(
    ([key, all]) => {
      const [first] = all;
      if (!first) return [];
      const firstOf = <K extends keyof MilestoneEntry>(field: K) =>
        all.find((one) => one[field])?.[field] ?? first[field];
      return {
        ...first,
        key,
        name: firstOf('name'),
        shipped: firstOf('shipped'),
        date: firstOf('date'),
        range: firstOf('range'),
        archive: archives.find(({ name }) => versionKey(name) === key)?.name ?? null,
        requirements: null,
      };
    },
  );
  return joined.sort((a, b) => compareIds(a.key, b.key));
}

/** Those in its archive, and those that have shipped with it and stayed in place. */
export function phasesOf(milestone: Milestone, { phases, milestones }: Project): Phase[] {
  // Where numbers started again, a phase that stayed in place is the latest milestone's.
  const ownerOf = (phase: Phase) =>
    milestones.findLast(
      ({ shipped, range }) => shipped === phase.shipped && range && isInRange(phase.id, range),
    );
  const archived = phases.filter((phase) => phase.archived && phase.milestone === milestone.archive);
  const inPlace = phases.filter((phase) => !phase.archived && ownerOf(phase) === milestone);
  return [...archived, ...inPlace.filter(({ id }) => !archived.some((other) => other.id === id))];
}

/** An inserted phase such as 4.1 is in the range that ends with 4. */
export function isInRange(id: string, [from, to]: readonly [string, string]): boolean {
  const whole = id.replace(/\..*/, '');
  return compareIds(from, id) <= 0 && compareIds(whole, to) <= 0;
}

const MILESTONE_OVER = either(
  [
    // "Milestone v4.2 complete", "ALL MILESTONES COMPLETE"
    /milestones?\b.{0,30}\b(complete|shipped|archived)/,
    // "Awaiting next milestone"
    /(awaiting|ready for) (the )?next milestone/,
  ],
  'i',
);

/** Whether STATE.md says that the whole milestone is over, as a roadmap often forgets to. */
export function isMilestoneOver(state: State | undefined): boolean {
  return MILESTONE_OVER.test(`${state?.status ?? ''}\n${state?.statusLine ?? ''}`.replaceAll('_', ' '));
}

export function milestoneTitle({ version, name }: Milestone): string {
  return `${version} ${name}`.trim();
}
