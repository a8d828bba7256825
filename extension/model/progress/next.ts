import { count } from '../lists';
import type { Place } from '../planning/basics';
import type { Handoff } from '../planning/documents';
import { countsTowardProgress, findPhase, isOpen, phaseProgress, placeText } from '../planning/lookup';
import type { Phase, Project } from '../planning/project';
import { followUp } from './followUp';
import { milestoneStep, openMilestone } from './milestoneState';
import { isPlanReady, readyTasks } from './readiness';

export interface Step {
  /** Null where there is nothing for a workflow to do. */
  workflow: string | null;
  args: string[];
  /** A button's words: "Execute". */
  verb: string;
  title: string;
  why: string;
  place: Place | null;
  /** For a step that may be passed over: the one that comes after it. */
  following?: Step;
}

/** The first phase, in roadmap order, from which something is still expected. */
export function currentPhase(project: Project): Phase | undefined {
  if (project.kind === 'notes') return undefined;
  const open = project.phases.filter((phase) => countsTowardProgress(phase) && !phase.closed);
  if (project.kind === 'planning') return open[0];
  const isReady = (phase: Phase) => readyTasks(phase).length > 0 || phase.section?.placeholderLine;
  const isBlocked = (phase: Phase) => phase.tasks.some(({ status }) => status === 'blocked');
  return open.find(isReady) ?? open.find(isBlocked) ?? open[0];
}

export function nextStep(project: Project): Step {
  const step = stepOf(project);
  const handoff = liveHandoff(project);
  return handoff?.nextAction ? { ...step, why: `${step.why} The handoff says: ${handoff.nextAction}` } : step;
}

/** A handoff that names a phase is outdated once that phase is closed. */
export function liveHandoff(project: Project): Handoff | null {
  const { handoff } = project;
  return handoff && !findPhase(project, handoff.phase ?? '')?.closed ? handoff : null;
}

/** The phase that was paused comes before earlier ones that are open. */
function phaseAtHand(project: Project): Phase | undefined {
  const paused = findPhase(project, liveHandoff(project)?.phase ?? '');
  return paused ?? currentPhase(project);
}

function onwardStep(project: Project): Step | undefined {
  const phase = phaseAtHand(project);
  if (project.kind !== 'planning') return phase ? phaseStep(phase, project) : undefined;
  const hasBegun =
    project.phases.length + project.archives.length > 0 || project.milestones.some(({ shipped }) => shipped);
  const ownPhases = openMilestone(project)?.phases ?? [];
  const isThrough = ownPhases.length > 0 && ownPhases.every(({ closed }) => closed);
  // A later milestone's phase waits for this one to be closed, unless it is under way.
  if (phase && (!isThrough || phase.plans.length > 0)) return phaseStep(phase, project);
  return hasBegun ? milestoneStep(project) : undefined;
}

function stepOf(project: Project): Step {
  const onward = onwardStep(project);
  const first = project.kind === 'planning' ? followUp(project) : null;
  if (first)
    return onward ? { ...first, why: `${first.why} After that: ${onward.title}.`, following: onward } : first;
  if (onward) return onward;
  const idle = { workflow: null, args: [], verb: '', place: project.place };
  if (project.kind === 'notes')
    return {
      ...idle,
      title: 'Turn these into tasks',
      why: 'Expand a phase of TASKS.md from them, or plan from them.',
    };
  if (project.phases.length + project.archives.length > 0)
    return { ...idle, title: 'Everything is finished', why: 'No task is open.' };
  return { ...idle, title: `Nothing to read in ${project.place.path}`, why: project.expectedForm };
}

/** What an open phase needs next. */
export function phaseStep(phase: Phase, project: Project): Step {
  if (phase.section) return listStep(phase);
  const { done, total } = phaseProgress(phase);
  const step = (workflow: string | null, verb: string, why: string, ...flags: string[]): Step => ({
    workflow,
    args: [phase.id, ...flags],
    verb,
    title: `${verb} ${phase.title.replace(/^Phase/, 'phase')}`,
    why,
    place: { path: phase.path, line: phase.line },
  });
  switch (phase.status) {
    case 'planned':
    case 'in-progress': {
      const ready = phase.plans.filter((plan) => isPlanReady(plan, phase, project)).map((plan) => plan.id);
      const now = ready.length ? `${ready.join(', ')} can run now.` : 'The rest wait on their dependencies.';
      return step('execute', 'Execute', `${done} of ${count(total, 'plan')} executed. ${now}`);
    }
    case 'blocked': {
      const stuck = phase.plans.find((plan) => plan.status === 'blocked' || plan.status === 'halted');
      const why = `The summary of plan ${stuck?.id ?? ''} says that it stopped short.`;
      return { ...step(null, 'Unblock', why), place: { path: stuck?.summary?.path ?? phase.path, line: 1 } };
    }
    case 'executed':
      return phase.verification?.status === 'stale'
        ? step('verify', 'Verify', 'The work changed after it was verified.')
        : step('verify', 'Verify', 'Every plan is executed, but nothing has proved the goal yet.');
    case 'gaps-found':
      return { ...step('plan', 'Plan the gaps of', 'Verification found gaps.', '--gaps'), verb: 'Plan gaps' };
    case 'human-needed':
      return step('uat', 'Test', 'Verification left checks that need a person.');
    default:
      return step('plan', 'Plan', 'It has no plans yet.');
  }
}

function listStep(phase: Phase): Step {
  const [task] = readyTasks(phase);
  if (task) {
    const place = { path: task.path, line: task.line };
    const why = `It is the first open task of ${phase.title} that waits for no other.`;
    return { workflow: 'run', args: [placeText(place)], verb: 'Run next task', title: task.name, why, place };
  }
  const place = { path: phase.path, line: phase.section?.placeholderLine ?? phase.line };
  if (phase.status === 'unplanned') {
    const workflow = phase.section?.placeholderLine ? 'expand' : null;
    const title = `Write the tasks of ${phase.title}`;
    return {
      workflow,
      args: ['--phase', phase.id],
      verb: 'Expand',
      title,
      why: 'It has no tasks yet.',
      place,
    };
  }
  const left = phase.tasks.filter((one) => (isOpen(one) && !one.isOptional) || one.status === 'blocked');
  if (left.every(({ isCriterion }) => isCriterion)) {
    const why = 'No task is open, and its boxes are for you to tick.';
    return { workflow: null, args: [], verb: '', title: 'Go through the definition of done', why, place };
  }
  const why = 'Each of its open tasks is blocked, or waits for one that is.';
  return { workflow: null, args: [], verb: 'Unblock', title: `Unblock ${phase.title}`, why, place };
}
