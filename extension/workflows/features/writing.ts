import { z } from 'zod';
import type { PromptSection } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { withRule } from '../../agents/rule';
import { parseFeatures, renderSpec } from '../../formats/specs/featureSpec';
import type { MvpFeature } from '../../formats/specs/mvpSpec';
import type { RunContext } from '../../runs/context';
import { runAgentOnce } from '../../runs/runAgent';
import { Question, NonEmptyText } from '../shared/interview';

const Line = NonEmptyText.max(600);

/** The limits keep any one spec far below 500 lines. */
const Content = z.object({
  purpose: Line,
  jobStory: Line.describe('When …, I want …, so I can …'),
  flow: z.array(Line).min(1).max(20),
  criteria: z
    .array(z.object({ given: Line, when: Line, then: Line }))
    .min(1)
    .max(30),
  states: z.object({ Empty: Line, Loading: Line, Error: Line, Offline: Line, 'First run': Line }),
  data: z.object({
    Entities: Line,
    Storage: Line,
    'Schema sketch': withRule(NonEmptyText, 'At most 100 lines.', (text) => text.split('\n').length <= 100),
    Lifecycle: Line,
    Privacy: Line,
  }),
  dependencies: z.array(Line).max(20).default([]),
  important: z
    .array(Line)
    .max(20)
    .default([])
    .describe('Surprising boundaries and deliberate deferrals only.'),
});

const Answer = z.object({
  spec: Content.describe(
    'It holds only decisions: nothing left to decide, no open question, no estimate of effort. Words that the product shows stand in double quotes.',
  ),
  dependsOn: z.array(NonEmptyText).default([]).describe('Names of other features on the list.'),
  risk: z.enum(['low', 'medium', 'high']),
  questions: z
    .array(Question)
    .default([])
    .describe('Guesses of yours that the user should settle, the weightiest first.'),
  scopeChange: z.string().default('').describe("Where the user's answers widened or narrowed the feature."),
});
export type SpecDraft = z.infer<typeof Answer>;

/** A riskier feature may ask more. */
const QUESTIONS = { low: 1, medium: 3, high: 6 };

export function specText(feature: MvpFeature, draft: SpecDraft | null, level: number): string {
  const head = draft
    ? { status: 'Defined', priority: feature.priority, dependsOn: draft.dependsOn.join(', ') }
    : { status: 'Deferred', priority: "Won't", dependsOn: '' };
  return renderSpec({ name: feature.name, ...head }, draft?.spec ?? null, level);
}

/** An answer counts only if the check that runs in Problems finds nothing in it. */
export async function draftSpec(
  context: RunContext,
  key: string,
  feature: MvpFeature,
  all: readonly MvpFeature[],
  data: PromptSection[],
): Promise<SpecDraft> {
  const schema = Answer.superRefine((draft, issues) => {
    for (const { message } of parseFeatures(specText(feature, draft, 1), '').problems())
      issues.addIssue({ code: 'custom', message });
    const invented = draft.dependsOn.filter(
      (name) => !all.some((other) => other.name !== feature.name && other.name === name),
    );
    if (invented.length)
      issues.addIssue({
        code: 'custom',
        message: `${invented.join(', ')} is not another feature of the list.`,
      });
  });
  const request = {
    lane: feature.name,
    instruction: 'Write the spec of this feature.',
    data: [{ label: 'The feature', text: feature.text }, ...data],
  };
  const draft = await runAgentOnce(context, key, ROLES.specifier, request, schema);
  return { ...draft, questions: draft.questions.slice(0, QUESTIONS[draft.risk]) };
}
