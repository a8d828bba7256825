/** The model's part of an audit: whether the phases work together. Code checks what it cites. */
import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import { clip } from '../../agents/text';
import type { Audit, Connection } from '../../formats/planning/milestone/audit';
import { isPlanningPath } from '../../model/files/pathKinds';
import { unique } from '../../model/lists';
import { placeText } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import { plannedFiles } from '../../model/progress/conflicts';
import { hasRun } from '../../model/progress/phaseStatus';
import type { RunContext } from '../../runs/context';
import { showForecast } from '../../runs/forecast';
import { runAgentOnce } from '../../runs/runAgent';
import { phaseSection } from '../shared/briefs/projectSections';
import { Citation, existingPlaces } from '../shared/citations';
import { NonEmptyText } from '../shared/interview';

const Judged = z.object({
  what: NonEmptyText.describe('What should be true, in a sentence.'),
  works: z.boolean(),
  reason: z.string(),
  evidence: z.array(Citation).default([]),
});
const Wiring = z.object({ links: z.array(Judged), flows: z.array(Judged) });

export async function judgeWiring(
  context: RunContext,
  project: Project,
  phases: readonly Phase[],
): Promise<Pick<Audit, 'links' | 'flows'>> {
  const built = phases.filter(hasRun);
  if (built.length < 2) return { links: [], flows: [] };
  const data = built.map((phase) => {
    const files = unique(
      phase.plans.flatMap((plan) => [...(plan.summary?.value.keyFiles ?? []), ...plannedFiles(plan)]),
    );
    const text = [
      phaseSection(phase, project).text,
      `Depends on phases: ${phase.roadmap?.dependsOn.join(', ') ?? ''}`,
      `Files: ${files.join(', ')}`,
    ];
    return { label: phase.title, text: clip(text.join('\n'), 4000) };
  });
  await showForecast(context, [ROLES.integrator]);
  const request = {
    lane: 'Wiring',
    instruction: 'Judge the links between these phases, and the flows through them.',
    data,
  };
  const { links, flows } = await runAgentOnce(context, 'wiring', ROLES.integrator, request, Wiring);
  context.journal.lane('Wiring', 'done');
  const checked = (all: z.infer<typeof Judged>[]) =>
    Promise.all(all.map((one) => connectionOf(project.root, one)));
  return { links: await checked(links), flows: await checked(flows) };
}

async function connectionOf(
  root: string,
  { what, works, reason, evidence }: z.infer<typeof Judged>,
): Promise<Connection> {
  const existing = await existingPlaces(root, evidence);
  const inCode = existing.filter(({ path }) => !isPlanningPath(path)).map(placeText);
  if (!works) return { what, reason, status: 'broken', evidence: inCode };
  if (inCode.length > 0 && existing.length === evidence.length)
    return { what, reason, status: 'works', evidence: inCode };
  return {
    what,
    reason: 'The evidence that was given is not in the code.',
    status: 'unproven',
    evidence: inCode,
  };
}
