/** Moving requirements and decisions out of a phase. Only the user asks for that, and nothing is dropped. */
import { deferDecisions, withDecisions } from '../../formats/planning/context/write';
import { retrace } from '../../formats/planning/requirements/edit';
import { addPhase, setCriteria, setRequirements } from '../../formats/planning/roadmap/editPhases';
import { entryOf } from '../../formats/planning/roadmap/editProgress';
import { unique } from '../../model/lists';
import { countsTowardProgress } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import type { FileEdit } from '../../project/writer';
import type { RunContext } from '../../runs/context';
import { amend, phaseFile, record } from '../../runs/records';
import { insertedId, nextPhaseNumber, roadmapPath } from '../shared/newPhases';
import type { Part } from './schemas';

/** Each part becomes a decimal phase after this one. */
export function splitPhase(
  context: RunContext,
  key: string,
  project: Project,
  phase: Phase,
  parts: readonly Part[],
): Promise<void> {
  return move(
    context,
    key,
    project,
    phase,
    parts.map((part, index) => ({ ...part, id: insertedId(project, phase.id, index) })),
  );
}

/** To the next phase that is still open, or to a new one where there is none. */
export async function moveToNextPhase(
  context: RunContext,
  key: string,
  project: Project,
  phase: Phase,
  scope: Pick<Part, 'requirements' | 'decisions'>,
): Promise<void> {
  const next = project.phases
    .slice(project.phases.indexOf(phase) + 1)
    .find((one) => countsTowardProgress(one) && !one.closed && one.roadmap);
  const target = next ?? {
    id: String(await nextPhaseNumber(context)),
    name: `The rest of ${phase.name}`,
    goal: phase.goal,
  };
  await move(context, key, project, phase, [
    { ...scope, id: target.id, name: target.name, goal: target.goal ?? '', criteria: [] },
  ]);
}

async function move(
  context: RunContext,
  key: string,
  project: Project,
  phase: Phase,
  parts: (Part & { id: string })[],
): Promise<void> {
  const roadmap = roadmapPath(project);
  const allCriteria = phase.roadmap?.criteria ?? [];
  const seen = new Set<string>();
  // A requirement that the model gave to two parts goes to the first.
  const firstTime = (id: string) => !seen.has(id) && Boolean(seen.add(id));

  const edits = parts.flatMap(({ id, name, goal, ...part }): FileEdit[] => {
    const requirements = phase.requirements.filter(
      (one) => part.requirements.includes(one) && firstTime(one),
    );
    const decisions =
      phase.folder?.context?.value.decisions.filter(
        (one) => part.decisions.includes(one.id) && firstTime(one.id),
      ) ?? [];
    const criteria = allCriteria.filter(
      (text, index) => part.criteria.includes(index + 1) && firstTime(text),
    );
    const target = project.phases.find((one) => one.id === id) ?? {
      id,
      name,
      goal,
      title: `Phase ${id}: ${name}`,
      folder: null,
    };
    const listed = (text: string) =>
      entryOf(text, id) ? text : addPhase(text, { id, name, goal, criteria, requirements: [] });
    const gathered = {
      decisions: decisions.map(({ written }) => ({ topic: `From phase ${phase.id}`, text: written })),
    };
    return [
      amend(roadmap, (text) =>
        setRequirements(
          listed(text),
          id,
          unique([...(entryOf(text, id)?.requirements ?? []), ...requirements]),
        ),
      ),
      ...unique(project.requirements.map(({ path }) => path)).map((path) =>
        amend(path, (text) => retrace(text, requirements, id)),
      ),
      ...(decisions.length
        ? [
            amend(phaseFile(phase, project, 'CONTEXT'), (text) =>
              deferDecisions(
                text,
                decisions.map((one) => one.id),
                id,
              ),
            ),
            {
              path: phaseFile(target, project, 'CONTEXT'),
              change: (text: string | null) => withDecisions(text, target, gathered, new Date()),
            },
          ]
        : []),
    ];
  });
  const staying = (items: string[]) => items.filter((item) => !seen.has(item));
  const narrowed = amend(roadmap, (text) => {
    const trimmed =
      staying(allCriteria).length < allCriteria.length
        ? setCriteria(text, phase.id, staying(allCriteria))
        : text;
    return setRequirements(trimmed, phase.id, staying(phase.requirements));
  });
  await record(context, {
    key,
    edits: [...edits, narrowed],
    subject: `docs: move scope from phase ${phase.id} to ${parts.map(({ id }) => id).join(', ')}`,
  });
}
