import { z } from 'zod';
import { withRule } from '../../agents/rule';
import {
  type Outline,
  type PhaseOutline,
  renderProject,
  renderRequirements,
  renderRoadmap,
  renderState,
} from '../../formats/planning/newProject';
import { requirementIds } from '../../formats/text/references';
import { unique } from '../../model/lists';
import { slug } from '../../model/planning/ids';
import { NonEmptyText } from '../shared/interview';

/** Requirements stand inside their phase, so each has exactly one. */
export const PhaseDraft = z.object({
  name: NonEmptyText,
  goal: NonEmptyText,
  criteria: z.array(NonEmptyText).min(1).max(6),
  requirements: z
    .array(
      z.object({
        category: NonEmptyText.describe('One short word, such as Auth or Search. It starts the id.'),
        text: NonEmptyText,
      }),
    )
    .min(1),
});

export const NO_REPEATS = 'No requirement stands twice. Each belongs to exactly one phase.';

export function hasNoRepeats(phases: readonly z.infer<typeof PhaseDraft>[]): boolean {
  const texts = phases.flatMap(({ requirements }) => requirements.map(({ text }) => text.toLowerCase()));
  return unique(texts).length === texts.length;
}

export const PhaseDrafts = withRule(z.array(PhaseDraft).max(20), NO_REPEATS, hasNoRepeats);

export const OutlineDraft = z.object({
  name: NonEmptyText,
  description: NonEmptyText,
  coreValue: NonEmptyText,
  constraints: z.array(NonEmptyText).default([]),
  outOfScope: z.array(NonEmptyText).default([]),
  decisions: z.array(NonEmptyText).default([]),
  validated: z
    .array(NonEmptyText)
    .default([])
    .describe('Only with a map of existing code: what it does already.'),
  phases: withRule(PhaseDrafts, 'There must be a phase.', (phases) => phases.length > 0),
});

/** A category's first whole word that can start an id. `2FA` cannot, and `HTTP-01` would be read as a standard. */
function prefixOf(category: string): string {
  const words = slug(category).toUpperCase().split('-');
  const startsId = (word: string) => requirementIds(`${word}-01`)[0] === `${word}-01`;
  return words.find((word) => word.length > 1 && word !== 'THE' && startsId(word)) ?? 'REQ';
}

/** Gives phases and requirements their ids, going on from `firstPhase` and past the ids that are `taken`. */
export function numberPhases(
  drafts: z.infer<typeof PhaseDrafts>,
  firstPhase = 1,
  taken: readonly string[] = [],
): PhaseOutline[] {
  const ids = [...taken];
  const nextId = (category: string) => {
    const prefix = prefixOf(category);
    const highest = Math.max(
      0,
      ...ids.map((id) => (id.startsWith(`${prefix}-`) ? parseInt(id.slice(prefix.length + 1)) || 0 : 0)),
    );
    ids.push(`${prefix}-${String(highest + 1).padStart(2, '0')}`);
    return ids.at(-1) ?? '';
  };
  return drafts.map((phase, index) => ({
    ...phase,
    id: String(firstPhase + index),
    requirements: phase.requirements.map((one) => ({ ...one, id: nextId(one.category) })),
  }));
}

export function coreFiles(folder: string, outline: Outline): { path: string; text: string }[] {
  return [
    { path: `${folder}/PROJECT.md`, text: renderProject(outline) },
    { path: `${folder}/REQUIREMENTS.md`, text: renderRequirements(outline) },
    { path: `${folder}/ROADMAP.md`, text: renderRoadmap(outline) },
    { path: `${folder}/STATE.md`, text: renderState(outline, new Date()) },
  ];
}
