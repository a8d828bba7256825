import type { PromptSection } from '../../agents/agent';
import { setting } from '../../model/config/config';
import { compareIds } from '../../model/planning/ids';
import { livePhases } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import { plannedFiles } from '../../model/progress/conflicts';
import { phaseFile } from '../../runs/records';
import { relevantIntel } from '../intel/relevant';
import { mapForPlanner } from '../shared/briefs/codebaseMap';
import { earlierDecisions } from '../shared/briefs/decisions';
import {
  fileSections,
  projectInstructions,
  phaseSection,
  projectSections,
} from '../shared/briefs/projectSections';
import type { PlanningBasis } from './proposal';

const LARGE_WINDOW = 500_000;

/** What verification and the user's own tests found missing. */
export function gapsOf({ folder, status }: Phase): string[] {
  const verified = status === 'gaps-found' ? (folder?.verification?.value.gaps ?? []) : [];
  const tested =
    folder?.uats.flatMap(({ value }) => value.tests).filter(({ result }) => result === 'issue') ?? [];
  return [
    ...verified.map(({ truth, reason, files, missing }) =>
      [truth, ...new Set([reason, ...missing, ...files])].filter(Boolean).join(' — '),
    ),
    ...tested.map(({ expected, name, note }) => `${expected || name} — the user reports: ${note}`),
  ];
}

/** What is settled before a phase begins. Its research, its plans and their check must all keep to it. */
export async function settledSections(project: Project, phase: Phase): Promise<PromptSection[]> {
  return [...(await projectSections(project)), ...(await earlierDecisions(project, phase))];
}

export async function plannerInputs(
  { project, phase, kept, gapClosure }: PlanningBasis,
  withReviews: boolean,
): Promise<PromptSection[]> {
  const { root, config } = project;
  const own = ['CONTEXT', 'RESEARCH', 'UI-SPEC', ...(withReviews ? ['REVIEWS'] : [])].map((kind) =>
    phaseFile(phase, project, kind),
  );
  const earlier =
    setting(config, 'context_window') >= LARGE_WINDOW
      ? livePhases(project).filter(({ id }) => compareIds(id, phase.id) < 0)
      : [];
  const history = earlier.flatMap(({ folder }) => [
    folder?.context?.path,
    ...(folder?.summaries.map(({ path }) => path) ?? []),
  ]);
  const notes = [
    {
      label: 'The roadmap',
      text: livePhases(project)
        .map(({ title, status, goal }) => `${title} [${status}] ${goal ?? ''}`)
        .join('\n'),
    },
    {
      label: 'Existing plans, which stay',
      text: kept
        .map((plan) => `${plan.id} [${plan.status}] ${plan.title}: ${plannedFiles(plan).join(', ')}`)
        .join('\n'),
    },
    { label: 'The gaps to close', text: gapClosure ? gapsOf(phase).join('\n') : '' },
    {
      label: 'Threat models are required, at ASVS level',
      text: setting(config, 'workflow.security_enforcement')
        ? String(setting(config, 'workflow.security_asvs_level'))
        : '',
    },
  ];
  return [
    phaseSection(phase, project),
    ...(await settledSections(project, phase)),
    ...notes.filter(({ text }) => text),
    ...(await fileSections(root, [project.state?.path], 5000)),
    ...(await fileSections(root, own, 40_000)),
    ...(await fileSections(root, history)),
    ...(await relevantIntel(project, phaseSection(phase, project).text.match(/\p{L}{5,}/gu) ?? [])),
    ...(await mapForPlanner(project, phaseSection(phase, project).text)),
    ...(await projectInstructions(project)),
  ];
}
