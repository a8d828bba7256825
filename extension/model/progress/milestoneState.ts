/** The milestone that is being worked on, and what it needs once its phases are through. */
import type { MilestoneAudit } from '../planning/documents';
import { countsTowardProgress, placeOf } from '../planning/lookup';
import { isInRange, isMilestoneOver, milestoneTitle, versionKey } from '../planning/milestones';
import type { Milestone, Phase, Project } from '../planning/project';
import type { Step } from './next';

export interface OpenMilestone {
  version: string;
  /** May be empty. */
  name: string;
  phases: Phase[];
}

/** Null between milestones, and before the first phase. */
export function openMilestone(project: Project): OpenMilestone | null {
  const unshipped = project.phases.filter((phase) => countsTowardProgress(phase) && !phase.shipped);
  const stated = statedMilestone(project);
  const known = project.milestones.find(({ key }) => key === versionKey(stated.version));
  const wasClosed = known?.shipped === true && isMilestoneOver(project.state?.value);
  const isWorkedOn = unshipped.some(({ closed }) => !closed);
  if (unshipped.length === 0 || (wasClosed && !isWorkedOn)) return null;

  const upcoming = project.milestones.filter(({ shipped }) => !shipped);
  const isStatedOpen = stated.version !== '' && !known?.shipped;
  const listed = isStatedOpen ? known : upcoming[0];
  const version = isStatedOpen ? stated.version : (listed?.version ?? nextVersion(project));
  const others = upcoming.filter(({ key }) => key !== versionKey(version));
  const isOwn = ({ id }: Phase) => {
    const isIn = ({ range }: Milestone) => range !== null && isInRange(id, range);
    if (listed && isIn(listed)) return true;
    // A stated range seldom keeps up with phases that are added after it, or inserted just before it.
    const isEarlier = listed?.range ? Math.ceil(parseFloat(id)) < parseInt(listed.range[0]) : false;
    return !isEarlier && !others.some(isIn);
  };
  const name = listed?.name || (isStatedOpen ? stated.name : '');
  return { version, name, phases: unshipped.filter(isOwn) };
}

/** What STATE.md calls it. Both are empty where it does not say. */
export function statedMilestone({ state }: Project): { version: string; name: string } {
  const [version = '', ...words] = (state?.value.milestone ?? '').split(' ');
  return { version, name: words.join(' ') };
}

/** `v1.1` after `v1.0`, and `v0.11.0` after `v0.10.2`. */
export function nextVersion({ milestones }: Project): string {
  const numbered = milestones.filter(({ shipped, version }) => shipped && /^v\d/i.test(version));
  const [major, minor = 0, patch] = numbered.at(-1)?.version.match(/\d+/g)?.map(Number) ?? [];
  if (major === undefined) return 'v1.0';
  return `v${major}.${minor + 1}${patch === undefined ? '' : '.0'}`;
}

/** Null where there is none, or where phases were added or removed since. */
export function currentAudit({ audits }: Project, { version, phases }: OpenMilestone): MilestoneAudit | null {
  const audit = audits.find((one) => versionKey(one.version) === versionKey(version))?.audit;
  if (!audit) return null;
  return audit.phaseCount === null || audit.phaseCount === phases.length ? audit : null;
}

/** For a project whose milestone has no open phase: audit it, close it, or start the next. */
export function milestoneStep(project: Project): Step {
  const milestone = openMilestone(project);
  const step = (workflow: string, verb: string, title: string, why: string, ...args: string[]): Step => ({
    workflow,
    args,
    verb,
    title,
    why,
    place: project.place,
  });
  if (!milestone)
    return step('new-milestone', 'New Milestone', 'Start the next milestone', whatShipped(project));

  const title = `${milestone.version} ${milestone.name}`.trim();
  const audit = currentAudit(project, milestone);
  if (!audit)
    return step(
      'audit-milestone',
      'Audit',
      `Audit ${title}`,
      'No phase is open, and nothing has checked them as a whole.',
    );
  const complete = step(
    'complete-milestone',
    'Complete',
    `Complete ${title}`,
    'Its audit found nothing that blocks.',
  );
  if (audit.status !== 'gaps_found') return { ...complete, place: placeOf(audit) };
  const close = step(
    'audit-milestone',
    'Add a Phase',
    `Close the gaps of ${title}`,
    'Its audit found gaps.',
    '--add-phase',
  );
  const again = step('audit-milestone', 'Audit Again', `Audit ${title}`, '');
  return { ...close, place: placeOf(audit), following: again };
}

function whatShipped({ milestones }: Project): string {
  const last = milestones.findLast(({ shipped }) => shipped);
  if (!last) return 'No phase is open.';
  return `${milestoneTitle(last)} shipped${last.date ? ` on ${last.date}` : ''}. No phase is open.`;
}
