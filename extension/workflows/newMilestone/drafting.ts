/** From the user's goals to the phases of the next milestone. Nothing is written. */
import { z } from 'zod';
import type { PromptSection } from '../../agents/agent';
import { withRule } from '../../agents/rule';
import { clip } from '../../agents/text';
import { count } from '../../model/lists';
import type { Requirement } from '../../model/planning/documents';
import type { Project } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { hasNoRepeats, NO_REPEATS, PhaseDraft } from '../new/outline';
import { mapForRoadmapper } from '../shared/briefs/codebaseMap';
import { fileSections, projectInstructions, projectSections } from '../shared/briefs/projectSections';
import { askForText, askToChoose, interview, NonEmptyText, transcript } from '../shared/interview';
import { type ParkedItem, parkedItems } from '../shared/parkedItems';

export const MilestoneDraft = z.object({
  name: NonEmptyText.describe('Two or three words, without a version.'),
  goal: NonEmptyText,
  outOfScope: z.array(NonEmptyText).default([]),
  phases: withRule(
    z
      .array(
        PhaseDraft.extend({
          criteria: z.array(NonEmptyText).min(2).max(5),
          settles: z
            .array(z.int())
            .default([])
            .describe('The numbers of the chosen notes that this phase settles.'),
        }),
      )
      .min(1)
      .max(20),
    NO_REPEATS,
    hasNoRepeats,
  ),
});
export type MilestoneDraft = z.infer<typeof MilestoneDraft>;

/** Offers what was noted for later, and resolves to what the user takes into this milestone. */
export async function chooseParked(context: RunContext, project: Project): Promise<ParkedItem[]> {
  const all = await context.journal.step('parked', () => parkedItems(context, project));
  if (all.length === 0) return [];
  context.user.show({
    kind: 'list',
    items: all.map(({ category, item }) => ({ text: `${item} (${category})` })),
  });
  const choices = { some: 'Let me choose', all: 'All of them', none: 'None' };
  const choice = await askToChoose(
    context,
    'parked?',
    `Take in any of the ${count(all.length, 'note')} for later?`,
    choices,
    'none',
  );
  if (choice !== 'some') return choice === 'all' ? all : [];
  const chosen: ParkedItem[] = [];
  for (const [index, parked] of all.entries()) {
    const answer = await askToChoose(
      context,
      `parked/${index}`,
      parked.item,
      { yes: 'In this milestone', no: 'Later' },
      'no',
    );
    if (answer === 'yes') chosen.push(parked);
  }
  return chosen;
}

/** The project as it stands, with the goals, the chosen notes and the answers of an interview. */
export async function gatherGoals(
  context: RunContext,
  project: Project,
  words: string,
  chosen: readonly ParkedItem[],
  putOff: readonly Requirement[],
): Promise<PromptSection[]> {
  const [prepared] = await fileSections(project.root, [`${project.path}/MILESTONE-CONTEXT.md`]);
  const isOpen = !words && !prepared && chosen.length === 0;
  const goals = isOpen ? await askForText(context, 'goals', 'What should the next milestone bring?') : words;
  const own = [
    {
      label: 'Requirements that were put off',
      text: putOff.map(({ id, written }) => `${id}: ${written}`).join('\n'),
    },
    ...chosen.map(({ item, text }, index) => ({
      label: `Chosen note ${index + 1}: ${item}`,
      text: clip(text, 3000),
    })),
    { label: "The user's goals", text: goals },
  ];
  const data = [
    ...(await projectSections(project)),
    ...(await fileSections(project.root, [`${project.path}/MILESTONES.md`], 6000)),
    ...(await mapForRoadmapper(project)),
    ...(await projectInstructions(project)),
    ...(prepared ? [prepared] : []),
    ...own.filter(({ text }) => text),
  ];
  if (prepared) return data;
  const instruction =
    'Ask what you must know to write the requirements of the next milestone. Ask nothing that the project has settled.';
  return [...data, transcript(await interview(context, { key: 'interview', instruction, data, most: 5 }))];
}
