/** Adding ingested documents to a project that exists. */
import { z } from 'zod';
import type { Datum } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { appendToSection } from '../../formats/edits';
import { phaseDetails, requirementLine, traceRows } from '../../formats/projectRender';
import { bullets, page, tableRow } from '../../formats/render';
import { addPhase } from '../../formats/roadmapShape';
import { maskLeaks } from '../../model/leaks';
import { count } from '../../model/lists';
import { livePhases } from '../../model/lookup';
import { currentPhase } from '../../model/next';
import type { Project } from '../../model/project';
import { consultOnce } from '../../runs/consult';
import { amend, record } from '../../runs/records';
import { numberPhases, PhaseDrafts } from '../project/outline';
import { nextPhaseNumber, roadmapPath } from '../project/phases';
import type { Context, Outcome } from '../workflow';
import type { Point } from './reading';

/** The decisions that the project has locked already, which no document may overrule. */
export function standingDecisions(project: Project): Point[] {
  return livePhases(project).flatMap(({ folder }) => {
    const from = {
      source_path: folder?.context?.path ?? '',
      type: 'ADR' as const,
      locked: true,
      precedence: null,
    };
    return (folder?.context?.value.decisions ?? []).map(({ text }) => ({
      kind: 'decision' as const,
      text,
      acceptance: [],
      from,
    }));
  });
}

export async function merge(
  context: Context,
  project: Project,
  points: readonly Point[],
  data: Datum[],
): Promise<Outcome> {
  const { journal, user, store } = context;
  const existing = [
    ...livePhases(project).map(({ title }) => title),
    ...project.requirements.map(({ id, text }) => `${id}: ${text}`),
  ];
  const request = {
    instruction:
      'Write phases for only those requirements that the project does not have yet. There may be none.',
    data: [...data, { label: 'What the project has', text: existing.join('\n') }],
  };
  const draft = await consultOnce(
    context,
    'merge/phases',
    ROLES.roadmapper,
    request,
    z.object({ phases: PhaseDrafts }),
  );
  const { phases, decisions } = await journal.step('merge/additions', async () => {
    const known = (await store.text(`${project.path}/PROJECT.md`)) ?? '';
    return {
      phases: numberPhases(
        draft.phases,
        await nextPhaseNumber(context),
        project.requirements.map(({ id }) => id),
      ),
      decisions: points
        .filter(({ kind }) => kind === 'decision')
        .map(({ text, from }) => bullets([`${text} (${from.source_path}${from.locked ? ', locked' : ''})`]))
        .filter((line) => !known.includes(line))
        .join('\n'),
    };
  });
  if (phases.length === 0 && !decisions)
    return { status: 'done', message: 'The project already holds all that these documents say.' };

  const requirements = phases.flatMap((phase) => phase.requirements.map(requirementLine)).join('\n');
  const agreed = await journal.step('merge/agreed', () => {
    user.show(
      { kind: 'heading', text: 'To be added' },
      {
        kind: 'code',
        text: page(...phases.map((phase) => phaseDetails(phase, undefined)), requirements, decisions),
      },
    );
    return user.confirm({
      text: `Add ${count(phases.length, 'phase')} and these decisions to the project?`,
      yes: 'Merge',
      recommended: true,
    });
  });
  if (!agreed) return { status: 'stopped', message: 'Nothing was merged.' };

  const withRequirements = (text: string | null) => {
    const listed = appendToSection(
      text ?? '# Requirements\n',
      /^ingested requirements$/i,
      maskLeaks(requirements),
      '## Ingested Requirements',
    );
    return appendToSection(listed, /^traceability/i, traceRows(phases).map(tableRow).join('\n'));
  };
  const lacks = (text: string | null, added: string) => added && !text?.includes(maskLeaks(added));
  await record(context, {
    key: 'merge',
    edits: [
      amend(roadmapPath(project), (text) =>
        phases.filter(({ id }) => !project.phases.some((phase) => phase.id === id)).reduce(addPhase, text),
      ),
      {
        path: `${project.path}/REQUIREMENTS.md`,
        change: (text) => (lacks(text, requirements) ? withRequirements(text) : text),
      },
      {
        path: `${project.path}/PROJECT.md`,
        change: (text) =>
          lacks(text, decisions)
            ? appendToSection(
                text ?? '# Project\n',
                /^ingested decisions$/i,
                maskLeaks(decisions),
                '## Ingested Decisions',
              )
            : text,
      },
    ],
    subject: 'docs: merge ingested documents',
    tracking: {
      phase: phases[0]?.id ?? currentPhase(project)?.key ?? '',
      event: { kind: 'added' },
      text: 'Merged ingested documents',
    },
  });
  return {
    status: 'done',
    message: `Added ${count(phases.length, 'phase')}.`,
    next: phases.slice(0, 1).map(({ id }) => ({ label: `Plan Phase ${id}`, workflow: 'plan', args: [id] })),
  };
}
