/** The JSON that scripts and other agents read. Fields may be added here, and never changed or removed. */
import type { Diagnostic } from '../checks/diagnostic';
import { remembering } from '../lists';
import type { Finding } from '../planning/basics';
import type { Task } from '../planning/documents';
import { livePhases, phaseProgress, projectProgress } from '../planning/lookup';
import type { Phase, Plan, Project } from '../planning/project';
import { waveConflicts } from '../progress/conflicts';
import { coverage } from '../progress/coverage';
import { nextStep } from '../progress/next';
import { byWave, idOf, taskConflicts, taskWaves } from '../progress/waves';

/** Turns a path in the project into the one that the reader should see. */
export type PathMap = (path: string) => string;

export function projectReport(project: Project, mapPath: PathMap) {
  const at = remembering(mapPath);
  const task = ({ name, path, line, status }: Task) => ({ name, path: at(path), line, status });
  const plan = ({ id, title, path, document, wave, dependsOn, status, tasks }: Plan) => ({
    id,
    title,
    path: at(path),
    declaredWave: document.declaredWave,
    wave,
    dependsOn,
    requirements: document.requirements,
    status,
    tasks: tasks.map(task),
  });
  return {
    root: at('.'),
    kind: project.kind,
    source: at(project.path),
    workstream: project.workstream,
    progress: projectProgress(project),
    phases: project.phases.map((phase) => ({
      id: phase.id,
      name: phase.name,
      status: phase.status,
      archived: phase.archived,
      milestone: phase.milestone,
      progress: phaseProgress(phase),
      plans: phase.plans.map(plan),
      tasks: phase.tasks.map(task),
      findings: phase.findings.map((finding) => findingReport(finding, at)),
    })),
    milestones: project.milestones.map(({ version, name, shipped, date, summary }) => ({
      version,
      name,
      shipped,
      date,
      summary,
    })),
    undecoded: project.undecoded.map(({ path, line }) => ({ path: at(path), line })),
    quickTasks: project.quickTasks.map(({ name, path, done }) => ({ name, path: at(path), done })),
    debugSessions: project.debugSessions.map(({ title, path, status, resolved }) => ({
      title,
      path: at(path),
      status,
      resolved,
    })),
  };
}

export function findingReport(
  { id, title, path, line, severity, locations, status }: Finding,
  at: PathMap = (same) => same,
): Finding {
  return {
    id,
    title,
    path: at(path),
    line,
    severity,
    status,
    locations: locations.map(({ file, line }) => ({ file: at(file), line })),
  };
}

export function wavesReport(project: Project, phase: Phase) {
  const items = phase.section ? taskWaves(phase) : phase.plans.filter((plan) => plan.status !== 'superseded');
  return {
    waves: byWave<{ id: string; wave: number }>(items).map(([, members]) => members.map(({ id }) => id)),
    conflicts: [...waveConflicts(phase.plans, project.root), ...taskConflicts(phase)],
  };
}

export function coverageReport(project: Project, phases: readonly Phase[]) {
  const whole = phases.length === livePhases(project).length && phases.every(({ archived }) => !archived);
  // A requirement that spans phases has one state, whichever phase is asked about.
  return coverage(project, phases.some(({ archived }) => archived) ? phases : undefined)
    .filter((row) => whole || row.phases.some((phase) => phases.includes(phase)))
    .map(({ id, text, phaseIds, plans, tasks, state }) => ({
      id,
      text,
      phases: phaseIds,
      plans: plans.map((plan) => plan.id),
      ...(project.kind !== 'planning' && { tasks: tasks.map(idOf) }),
      state,
    }));
}

export function nextReport(project: Project, at: PathMap) {
  const { workflow, args, title, why, place } = nextStep(project);
  return { title, why, workflow, args, path: place ? at(place.path) : null, line: place?.line ?? null };
}

export function diagnosticReport({ code, severity, path, line, message }: Diagnostic, at: PathMap) {
  return { code, severity, path: at(path), line, message };
}
