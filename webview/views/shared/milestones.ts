import type { MilestoneView, PhaseView, ProjectView } from '../../../extension/protocol';

/** Its archived phases are among them once it has been opened. */
export function phasesOf({ opened, phaseKeys }: MilestoneView, { phases }: ProjectView): PhaseView[] {
  return [...(opened?.archivedPhases ?? []), ...phases.filter(({ key }) => phaseKeys.includes(key))];
}

/** The phases that no shipped milestone holds. */
export function currentPhases({ phases, milestones }: ProjectView): PhaseView[] {
  const shipped = new Set(milestones.flatMap((milestone) => (milestone.shipped ? milestone.phaseKeys : [])));
  return phases.filter(({ key }) => !shipped.has(key));
}

/** The key that stands for the work at hand. */
export const CURRENT = 'current';

/** The user's choice. Without one, a project that has nothing outside its archives shows the latest. */
export function shownMilestone(project: ProjectView, chosenKey: string | null): MilestoneView | undefined {
  const shipped = project.milestones.filter((milestone) => milestone.shipped);
  const chosen = shipped.find(({ key }) => key === chosenKey);
  return chosen ?? (project.phases.length === 0 ? shipped.at(-1) : undefined);
}

/** The project as a tab shows it for one milestone. */
export function narrowedTo(milestone: MilestoneView, project: ProjectView): ProjectView {
  const phases = phasesOf(milestone, project);
  return { ...project, phases, coverage: milestone.opened?.coverage ?? [], currentPhaseKey: null };
}
