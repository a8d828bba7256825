/** The user's decisions, as agents are told of them. */
import type { PromptSection } from '../../../agents/agent';
import { clip } from '../../../agents/text';
import { element } from '../../../formats/planning/plan/tasks';
import { phaseMentions, requirementIds } from '../../../formats/text/references';
import { unique } from '../../../model/lists';
import type { Decision } from '../../../model/planning/documents';
import { compareIds } from '../../../model/planning/ids';
import { livePhases } from '../../../model/planning/lookup';
import type { Phase, Plan, Project } from '../../../model/planning/project';
import { fileSections } from './projectSections';

/** The characters that one phase's decisions may take, and that all earlier phases may take together. */
const MAX_DECISIONS = 24_000;

const decisionsOf = ({ folder }: Phase) => folder?.context?.value.decisions ?? [];
const decisionText = ({ id, written }: Decision) => `${id}: ${written}`;

/** The nearest comes first. */
function earlierPhases(project: Project, phase: Phase): Phase[] {
  return livePhases(project)
    .filter(({ id }) => compareIds(id, phase.id) < 0)
    .sort((a, b) => compareIds(b.id, a.id));
}

/** The decisions that bind a phase. Where they have no numbers, the whole section stands for them. */
export async function phaseDecisions({ root }: Project, phase: Phase): Promise<PromptSection[]> {
  const numbered = decisionsOf(phase);
  const [file] = numbered.length ? [] : await fileSections(root, [phase.folder?.context?.path], Infinity);
  const text = file
    ? (element(file.text, 'decisions') ?? file.text)
    : numbered
        .filter(({ binding }) => binding)
        .map(decisionText)
        .join('\n');
  return text ? [{ label: `Decisions of ${phase.title}`, text: clip(text, MAX_DECISIONS) }] : [];
}

/** What the phases before this one decided. In a long project the oldest are only named. */
export async function earlierDecisions(project: Project, phase: Phase): Promise<PromptSection[]> {
  const given: PromptSection[] = [];
  const leftOut: string[] = [];
  let room = MAX_DECISIONS;
  for (const earlier of earlierPhases(project, phase)) {
    const [section] = await phaseDecisions(project, earlier);
    if (!section) continue;
    room -= section.text.length;
    if (room >= 0 || given.length === 0) given.unshift(section);
    else leftOut.unshift(earlier.folder?.context?.path ?? earlier.title);
  }
  if (leftOut.length === 0) return given;
  return [{ label: 'Older decisions, to read where they apply', text: leftOut.join('\n') }, ...given];
}

/** The whole text of each decision that a plan cites. Empty where it cites none. */
export function citedDecisions(project: Project, phase: Phase, { document }: Plan): string {
  const earlier = earlierPhases(project, phase);
  const namedIn = (text: string) => {
    const ids = phaseMentions(text);
    return earlier.filter(({ id }) => ids.includes(id));
  };
  const lines = document.text.split('\n').map((line) => ({ line, phases: namedIn(line) }));
  const linesWithPhase = lines.filter(({ phases }) => phases.length > 0);

  // Every phase counts from D-01, so "Phase 2's D-01" is not this phase's.
  const ownersOf = (id: string): Phase[] => {
    const hasIt = (one: Phase) => decisionsOf(one).some((decision) => decision.id === id);
    const namedBeside = linesWithPhase
      .filter(({ line }) => requirementIds(line).includes(id))
      .flatMap(({ phases }) => phases);
    const owners = unique([phase, ...namedBeside]).filter(hasIt);
    if (owners.length) return owners;
    const namedAnywhere = linesWithPhase.flatMap(({ phases }) => phases);
    return [...namedAnywhere, ...earlier].filter(hasIt).slice(0, 1);
  };
  const cited = document.citations
    .filter((id) => id.startsWith('D'))
    .map((id) => ({ id, owners: ownersOf(id) }));

  return [phase, ...earlier]
    .flatMap((owner) => {
      const own = decisionsOf(owner).filter(({ id }) =>
        cited.some((one) => one.id === id && one.owners.includes(owner)),
      );
      return own.length ? [owner.title, ...own.map(decisionText)].join('\n') : [];
    })
    .join('\n\n');
}
