/** Turns a project into what the dashboard shows. */
import type { Diagnostic } from '../../model/checks/diagnostic';
import { ageLabel, isStale, undecodedNotice } from '../../model/display/labels';
import { findingReport } from '../../model/display/reports';
import { hasCommit, isUnfinished, type Run } from '../../model/journal/runs';
import { unique } from '../../model/lists';
import type { Place, TaskStatus } from '../../model/planning/basics';
import type { Task } from '../../model/planning/documents';
import {
  isOpen,
  livePhases,
  phaseProgress,
  placeOf,
  projectProgress,
  proofIn,
} from '../../model/planning/lookup';
import { milestoneTitle, phasesOf } from '../../model/planning/milestones';
import type { Milestone, Phase, Project } from '../../model/planning/project';
import { waveConflicts } from '../../model/progress/conflicts';
import { type Coverage, coverage } from '../../model/progress/coverage';
import { currentPhase, liveHandoff, nextStep } from '../../model/progress/next';
import { readyTasks } from '../../model/progress/readiness';
import { requirementsCitedBy } from '../../model/progress/taskCoverage';
import { idOf, taskConflicts, taskWaves } from '../../model/progress/waves';
import type {
  CardView,
  CoverageView,
  MilestoneView,
  PhaseView,
  ProjectView,
  RunView,
  TaskView,
} from '../../protocol';
import {
  afterAction,
  findingActions,
  idleAction,
  offer,
  phaseAction,
  planAction,
  projectActions,
  runAllAction,
  sessionAction,
  stepAction,
  taskAction,
  todoActions,
} from '../shared/actions';

export function projectView(project: Project, diagnostics: readonly Diagnostic[]): ProjectView {
  const step = nextStep(project);
  const { intel } = project;
  return {
    id: project.id,
    label: project.label,
    kind: project.kind,
    place: project.place,
    milestone: project.state?.value.milestone ?? null,
    progress: projectProgress(project),
    currentPhaseKey: currentPhase(project)?.key ?? null,
    next: {
      title: step.title,
      why: step.why,
      place: step.place,
      action: stepAction(step) ?? idleAction(project),
      following: step.following ? stepAction(step.following) : null,
    },
    phases: livePhases(project).map((phase) => phaseView(phase, project)),
    coverage: coverage(project).map((row) => coverageView(row, project)),
    problems: diagnostics.map(({ code, severity, message, path, line }) => ({
      code,
      severity,
      message,
      path,
      line,
    })),
    milestones: project.milestones.map((milestone) => milestoneView(milestone, project)),
    notices: project.undecoded.map((place) => ({ label: undecodedNotice(place), place })),
    intel: intel
      ? {
          place: { path: intel.path, line: 1 },
          age: ageLabel(intel.updatedAt, new Date()),
          stale: isStale(intel.updatedAt, new Date()),
          action: offer('Update', 'intel'),
        }
      : null,
    actions: projectActions(project),
    handoff: liveHandoff(project),
    todos: project.todos.map((todo) => ({
      title: todo.title,
      place: placeOf(todo),
      actions: Object.values(todoActions(todo)),
    })),
    quickTasks: project.quickTasks.map((task) => sideTask(task.name, task, task.done ? 'done' : 'todo')),
    debugSessions: project.debugSessions.map((session) => ({
      ...sideTask(session.title, session, session.resolved ? 'done' : 'active'),
      action: sessionAction(session),
    })),
  };
}

function milestoneView(milestone: Milestone, project: Project): MilestoneView {
  const { key, shipped, date, summary, accomplishments, requirements } = milestone;
  const phases = phasesOf(milestone, project);
  const archive = project.archives.find(({ name }) => name === milestone.archive);
  const inPlace = phases.filter(({ archived }) => !archived);
  const phaseIds = unique([...(archive?.phaseIds ?? []), ...inPlace.map(({ id }) => id)]);
  const isComplete = !archive || archive.loaded;
  const plans = isComplete ? phases.reduce((sum, phase) => sum + phase.plans.length, 0) : 0;
  return {
    key,
    title: milestoneTitle(milestone),
    place: milestone.path === archive?.path ? null : placeOf(milestone),
    shipped,
    date,
    summary,
    accomplishments,
    phaseCount: phaseIds.length || lengthOf(milestone.range),
    planCount: milestone.planCount ?? plans,
    phaseKeys: inPlace.map((phase) => phase.key),
    opened: requirements
      ? {
          archivedPhases: phases.filter(({ archived }) => archived).map((phase) => phaseView(phase, project)),
          coverage: coverage(project, phases, requirements).map((row) => coverageView(row, project)),
        }
      : null,
  };
}

function lengthOf(range: Milestone['range']): number {
  return range ? Math.max(parseInt(range[1]) - parseInt(range[0]) + 1, 0) : 0;
}

function phaseView(phase: Phase, project: Project): PhaseView {
  const { key, title, goal, status, closed } = phase;
  const validate = phase.section ? null : afterAction('Validate', 'validate', phase, project);
  return {
    key,
    title,
    goal,
    status,
    closed,
    place: placeOf(phase),
    progress: phaseProgress(phase),
    cards: phase.section ? taskCards(phase) : planCards(phase, project),
    conflicts: [...waveConflicts(phase.plans, project.root), ...taskConflicts(phase)],
    tasks: phase.tasks.map(taskView),
    findings: phase.findings.map((finding) => ({
      ...findingReport(finding),
      actions: findingActions(finding, phase, project),
    })),
    validation: validate
      ? {
          compliant: phase.folder?.validation?.value.compliant ?? false,
          action: validate,
        }
      : null,
    review: afterAction('Review', 'review', phase, project),
    runAll: runAllAction(phase),
    action: phaseAction(phase, project),
  };
}

function planCards(phase: Phase, project: Project): CardView[] {
  return phase.plans.map((plan) => {
    const { id, title, status, wave, dependsOn } = plan;
    const action = planAction(plan, phase, project);
    const ready = action !== null;
    const {
      requirements,
      mustHaves: { truths, artifacts, keyLinks },
    } = plan.document;
    return {
      id,
      title,
      status,
      wave,
      dependsOn,
      ready,
      requirements,
      mustHaves: [
        ...truths,
        ...artifacts.map(({ path }) => `${path} exists`),
        ...keyLinks.map(({ from, to }) => `${from} uses ${to}`),
      ],
      action,
      place: placeOf(plan),
      tasks: plan.tasks.map((task) => ({ ...taskView(task), proof: proofIn(plan, task) })),
    };
  });
}

function taskCards(phase: Phase): CardView[] {
  const readyLines = new Set(readyTasks(phase).map(({ line }) => line));
  return taskWaves(phase).map((task) => {
    const { id, name, status, wave, dependsOn } = task;
    const ready = readyLines.has(task.line);
    return {
      id,
      title: name,
      status,
      wave,
      dependsOn,
      ready,
      optional: task.isOptional,
      requirements: requirementsCitedBy(task, phase).map((one) => one.id),
      mustHaves: [],
      tasks: [],
      place: placeOf(task),
      action: ready || task.isOptional ? taskAction(task) : null,
    };
  });
}

function taskView(task: Task & { depth?: number }): TaskView {
  return {
    name: task.name,
    place: placeOf(task),
    status: task.status,
    depth: task.depth ?? 0,
    action: taskAction(task),
  };
}

function sideTask(name: string, place: Place, status: TaskStatus): TaskView {
  return { name, place: placeOf(place), status, depth: 0, action: null };
}

function coverageView(row: Coverage, project: Project): CoverageView {
  const { id, text, state, phases, plans, tasks, test, proof } = row;
  const open = phases.find((phase) => !phase.closed);
  const forPlans =
    state === 'unplanned' && open ? offer('Plan', 'plan', open.id) : open && phaseAction(open, project);
  const openTask = tasks.find((task) => isOpen(task) && !task.isOptional);
  const action = phases[0]?.section ? openTask && taskAction(openTask) : forPlans;
  return {
    id,
    text,
    state,
    place: placeOf(row),
    phases: phases.map((phase) => ({ label: phase.id, place: placeOf(phase) })),
    plans: [
      ...plans.map((plan) => ({ label: plan.id, place: placeOf(plan) })),
      ...tasks.map((task) => ({ label: idOf(task), place: placeOf(task) })),
    ],
    test: test ? { label: test.command, status: test.status, place: placeOf(test) } : null,
    proof: proof ? { status: proof.status, place: { path: proof.path, line: 1 } } : null,
    action: state === 'deferred' ? null : (action ?? null),
  };
}

export function runView(run: Run, cancellable: boolean): RunView {
  const changed = run.state !== 'running' && run.state !== 'undone' && run.lanes.some(hasCommit);
  const actions = [
    isUnfinished(run) ? offer('Resume', 'resume', run.id) : null,
    changed ? offer('Undo', 'undo', run.id) : null,
  ];
  return {
    ...run,
    cancellable,
    hasChanges: run.lanes.some(hasCommit),
    actions: actions.filter((action) => action !== null),
  };
}
