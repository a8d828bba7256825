/** The requirements that a feature states for itself, traced to the tasks that cite them. */
import type { CoverageState } from '../planning/basics';
import type { ListTask, Requirement } from '../planning/documents';
import type { Phase } from '../planning/project';
import type { Coverage } from './coverage';

/** To cite requirement 3 is to cite each of its criteria, such as 3.2. */
export function isCited(id: string, cited: string): boolean {
  return id === cited || id.startsWith(`${cited}.`);
}

const cites = (task: ListTask, { id }: Requirement) => task.cites?.some((cited) => isCited(id, cited));

export function requirementsCitedBy(task: ListTask, { section }: Phase): Requirement[] {
  return section?.requirements?.filter((requirement) => cites(task, requirement)) ?? [];
}

/** Ids repeat from one feature to the next, so each row belongs to one phase. */
export function taskCoverage(phase: Phase): Coverage[] {
  return (phase.section?.requirements ?? []).map((requirement) => {
    const { id, text, path, line } = requirement;
    const tasks = phase.tasks.filter((task) => cites(task, requirement));
    return {
      id,
      text,
      path,
      line,
      state: stateOf(tasks),
      phases: [phase],
      phaseIds: [phase.id],
      plans: [],
      tasks,
      test: null,
      proof: null,
    };
  });
}

/** A tick is somebody's word, so it never makes a requirement verified. */
function stateOf(tasks: readonly ListTask[]): CoverageState {
  if (tasks.length === 0) return 'unplanned';
  const isDone = ({ status }: ListTask) => status === 'done';
  return tasks.some(isDone) && tasks.every((task) => isDone(task) || task.isOptional)
    ? 'executed'
    : 'planned';
}
