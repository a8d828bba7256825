import { z } from 'zod';
import { check } from '../../../model/checks/check';
import { setting } from '../../../model/config/config';
import {
  coverageReport,
  diagnosticReport,
  findingReport,
  nextReport,
  wavesReport,
} from '../../../model/display/reports';
import { worstFirst } from '../../../model/lists';
import { isOpen, phaseProgress, projectProgress, taskEntries } from '../../../model/planning/lookup';
import { currentPhase } from '../../../model/progress/next';
import { queryIntel, readIntel } from '../../../project/intel';
import { checkMustHaves, checkReport } from '../../verify/mustHaves';
import { outsideBrief } from '../briefs/outsideBrief';
import { refusal } from '../preconditions';
import {
  OptionalPhaseInput,
  phaseOf,
  projectsOf,
  scopesOf,
  taskOf,
  ProjectInput,
  PhaseInput,
  TaskInput,
} from './choosing';
import { tool } from './tool';

export const READING_TOOLS = [
  tool({
    name: 'status',
    title: 'Plan Status',
    description:
      "Where the written plans stand: each phase's status and progress, and the open tasks of the current phase or of the one named.",
    input: OptionalPhaseInput,
    async answer(input, workplace) {
      const projects = (await scopesOf(input, workplace)).map(({ project, phases }) => {
        const detailed = phases.filter(
          (phase) => input.phase !== undefined || phase === currentPhase(project),
        );
        return {
          project: workplace.path(project, project.path),
          progress: projectProgress(project),
          phases: phases.map((phase) => ({
            id: phase.id,
            name: phase.name,
            status: phase.status,
            ...phaseProgress(phase),
          })),
          openTasks: taskEntries(detailed)
            .filter(({ task }) => isOpen(task))
            .map(({ task }) => ({
              task: `${workplace.path(project, task.path)}:${task.line}`,
              name: task.name,
            })),
        };
      });
      return { projects };
    },
  }),
  tool({
    name: 'next',
    title: 'Next Step',
    description: 'The next step in the written plans, and why.',
    input: ProjectInput,
    async answer(input, workplace) {
      const projects = await projectsOf(input, workplace);
      const project = projects.find(currentPhase) ?? projects[0];
      return nextReport(project, (path) => workplace.path(project, path));
    },
  }),
  tool({
    name: 'task_brief',
    title: 'Task Brief',
    description:
      'All that is needed to carry out one task: its text, its goal, its check, and what it refers to.',
    input: TaskInput,
    maxAnswer: 80_000,
    async answer(input, workplace) {
      const { project, entry } = await taskOf(input, workplace);
      return {
        name: entry.task.name,
        status: entry.task.status,
        brief: await outsideBrief(project, entry),
      };
    },
  }),
  tool({
    name: 'check',
    title: 'Check Plans',
    description:
      'Mistakes in the plans, the worst first: cycles, uncovered requirements, incomplete tasks and more.',
    input: OptionalPhaseInput,
    async answer(input, workplace) {
      const found = (await scopesOf(input, workplace)).flatMap(({ project, phases }) =>
        check(project, input.phase === undefined ? undefined : phases[0]).map((one) =>
          diagnosticReport(one, (path) => workplace.path(project, path)),
        ),
      );
      return { diagnostics: worstFirst(found) };
    },
  }),
  tool({
    name: 'waves',
    title: 'Waves and Conflicts',
    description:
      "Which of a phase's plans can run together, and which files two of them would write at once.",
    input: PhaseInput,
    async answer(input, workplace) {
      const { project, phase } = await phaseOf(input, workplace);
      return wavesReport(project, phase);
    },
  }),
  tool({
    name: 'coverage',
    title: 'Requirement Coverage',
    description:
      'Each requirement with its phases, its plans, and whether it is planned, executed or verified.',
    input: OptionalPhaseInput,
    answer: async (input, workplace) => ({
      requirements: (await scopesOf(input, workplace)).flatMap(({ project, phases }) =>
        coverageReport(project, phases),
      ),
    }),
  }),
  tool({
    name: 'findings',
    title: 'Review Findings',
    description: 'Code review findings with their places, the open and the worst first.',
    input: OptionalPhaseInput,
    async answer(input, workplace) {
      const found = (await scopesOf(input, workplace)).flatMap(({ project, phases }) =>
        phases.flatMap(({ id, findings }) =>
          findings.map((finding) => ({
            phase: id,
            ...findingReport(finding, (path) => workplace.path(project, path)),
          })),
        ),
      );
      return {
        findings: worstFirst(found).sort((a, b) => Number(b.status === 'open') - Number(a.status === 'open')),
      };
    },
  }),
  tool({
    name: 'must_haves',
    title: 'Must-Haves',
    description: "Checks, against the code, the artifacts and links that a phase's plans promise.",
    input: PhaseInput,
    async answer(input, workplace) {
      const { project, phase } = await phaseOf(input, workplace);
      const checks = await checkMustHaves(project.root, phase, { mayRunGit: workplace.isTrusted() });
      return { checks: checks.map(checkReport) };
    },
  }),
  tool({
    name: 'intel_query',
    title: 'Query Codebase Intel',
    description: 'Searches the index of files, exports, routes, dependencies and architecture for a term.',
    input: ProjectInput.extend({ term: z.string().min(1) }),
    async answer(input, workplace) {
      const project = (await projectsOf(input, workplace)).find(({ config }) =>
        setting(config, 'intel.enabled'),
      );
      if (!project) throw refusal('Intel is off. The intel workflow turns it on.');
      return queryIntel(await readIntel(project), input.term);
    },
  }),
];
