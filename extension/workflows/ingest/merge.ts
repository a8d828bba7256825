/** Adding ingested documents to a project that exists. */
import { z } from 'zod';
import type { PromptSection } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { phaseDetails, type PhaseOutline, requirementLine } from '../../formats/planning/newProject';
import { addPhase } from '../../formats/planning/roadmap/editPhases';
import { appendToSection } from '../../formats/text/edits';
import { blocks, proseLines } from '../../formats/text/markdown';
import { bullets, inline, page } from '../../formats/text/render';
import { skipsConfirmation } from '../../model/config/preferences';
import { maskLeaks } from '../../model/files/leaks';
import { count } from '../../model/lists';
import { livePhases } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import { currentPhase } from '../../model/progress/next';
import type { RunContext } from '../../runs/context';
import { amend, record } from '../../runs/records';
import { runAgentOnce } from '../../runs/runAgent';
import { numberPhases, PhaseDrafts } from '../new/outline';
import { nextPhaseNumber, roadmapPath } from '../shared/newPhases';
import type { Outcome } from '../shared/workflow';
import { type DecisionRecord, decisionPlace } from './decisions';
import { bindingLabel, type Point } from './reading';
import { withTraceRows } from './traceability';

const INGESTED_DECISIONS = /^ingested decisions$/i;

interface Additions {
  phases: PhaseOutline[];
  decisions: string;
  /** Lines that an earlier ingest wrote. An older journal has none. */
  outdated?: string[];
}

interface Ingested {
  points: readonly Point[];
  retired: readonly DecisionRecord[];
  /** What the roadmapper is told. */
  data: PromptSection[];
}

/** The decisions that the project has locked already, which no document may overrule. */
export function existingDecisions(project: Project): Point[] {
  return livePhases(project).flatMap(({ folder }) => {
    const from = {
      source_path: folder?.context?.path ?? '',
      place: folder?.context?.path ?? '',
      status: 'accepted' as const,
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

/** `- Use SQLite (docs/adr/0001-storage.md, locked)` */
function decisionLine(point: Point): string {
  const source = [point.from.source_path, bindingLabel(point)].filter(Boolean).join(', ');
  return bullets([`${point.text} (${source})`]);
}

/** The lines that an earlier ingest took from an ADR that no longer holds. */
function outdatedLines(projectText: string, retired: readonly DecisionRecord[]): string[] {
  const section = blocks(proseLines(projectText)).find(({ text }) => INGESTED_DECISIONS.test(text));
  const sources = retired.map(decisionPlace).flatMap((place) => [`(${place})`, `(${place}, `]);
  const lines = section?.lines.map(({ text }) => text) ?? [];
  return lines.filter((line) => sources.some((source) => line.includes(source)));
}

export async function merge(
  context: RunContext,
  project: Project,
  { points, retired, data }: Ingested,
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
  const draft = await runAgentOnce(
    context,
    'merge/phases',
    ROLES.roadmapper,
    request,
    z.object({ phases: PhaseDrafts }),
  );
  const {
    phases,
    decisions,
    outdated = [],
  } = await journal.step('merge/additions', async (): Promise<Additions> => {
    const known = (await store.text(`${project.path}/PROJECT.md`)) ?? '';
    return {
      phases: numberPhases(
        draft.phases,
        await nextPhaseNumber(context),
        project.requirements.map(({ id }) => id),
      ),
      decisions: points
        .filter(({ kind, from }) => kind === 'decision' && from.status !== 'proposed')
        .filter(
          (point) => !known.includes(decisionLine(point)) && !known.includes(`| ${inline(point.text)} |`),
        )
        .map(decisionLine)
        .join('\n'),
      outdated: outdatedLines(known, retired),
    };
  });
  if (phases.length === 0 && !decisions && outdated.length === 0) {
    const message = 'The project already holds all that these documents say.';
    const keep = await journal.step('merge/notes', () =>
      user.confirm({
        text: 'Keep the notes on these documents?',
        detail: message,
        yes: 'Keep',
        recommended: true,
      }),
    );
    return { status: keep ? 'done' : 'stopped', message };
  }

  const requirements = phases.flatMap((phase) => phase.requirements.map(requirementLine)).join('\n');
  const decided = decisions.split('\n').filter(Boolean).length;
  const parts = [
    phases.length > 0 && count(phases.length, 'phase'),
    decided > 0 && count(decided, 'decision'),
  ];
  const added = parts.filter(Boolean).join(' and ');
  const removed = count(outdated.length, 'outdated decision');
  const agreed = await journal.step('merge/agreed', () => {
    user.show(
      { kind: 'heading', text: 'To be added' },
      {
        kind: 'code',
        text: page(...phases.map((phase) => phaseDetails(phase, undefined)), requirements, decisions),
      },
    );
    if (outdated.length)
      user.show(
        { kind: 'heading', text: 'To be taken out of PROJECT.md, as rejected or superseded' },
        { kind: 'code', text: outdated.join('\n') },
      );
    if (skipsConfirmation(project.config, 'gates.confirm_roadmap')) return true;
    return user.confirm({
      text: added ? `Add ${added} to the project?` : `Take ${removed} out of the project?`,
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
    return withTraceRows(listed, phases);
  };
  const lacks = (text: string | null, lines: string) => lines && !text?.includes(maskLeaks(lines));
  const withDecisions = (text: string | null) => {
    const kept =
      text
        ?.split('\n')
        .filter((line) => !outdated.includes(line))
        .join('\n') ?? null;
    if (!lacks(kept, decisions)) return kept;
    return appendToSection(
      kept ?? '# Project\n',
      INGESTED_DECISIONS,
      maskLeaks(decisions),
      '## Ingested Decisions',
    );
  };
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
      { path: `${project.path}/PROJECT.md`, change: withDecisions },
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
    message: added ? `Added ${added}.` : `Took out ${removed}.`,
    next: phases.slice(0, 1).map(({ id }) => ({ label: `Plan Phase ${id}`, workflow: 'plan', args: [id] })),
  };
}
