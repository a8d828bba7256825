import { z } from 'zod';
import type { PromptSection } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { GsdError, toGsdError } from '../../model/errors';
import type { RunContext } from '../../runs/context';
import { runAgentOnce } from '../../runs/runAgent';
import type { Choice } from '../../runs/user';

export const NonEmptyText = z.string().trim().min(1);

export const Question = z.object({
  topic: NonEmptyText,
  question: NonEmptyText,
  choices: z
    .array(z.object({ label: NonEmptyText, detail: z.string().optional() }))
    .min(2)
    .max(4)
    .describe('The one you recommend comes first.'),
});
export type Question = z.infer<typeof Question>;

export interface Answer {
  topic: string;
  question: string;
  answer: string;
}

export interface Interview {
  key: string;
  instruction: string;
  data: PromptSection[];
  most: number;
  /** Offered with every question. */
  extraChoices?: Choice<string>[];
}

/** A model finds the open questions, and our code asks them one at a time. Each answer is kept as it is given. */
export async function interview(
  context: RunContext,
  { key, instruction, data, most, extraChoices }: Interview,
): Promise<Answer[]> {
  const schema = z.object({ questions: z.array(Question).max(most) });
  const { questions } = await runAgentOnce(
    context,
    `${key}/questions`,
    ROLES.interviewer,
    { instruction, data },
    schema,
  );
  const answers: Answer[] = [];
  for (const [index, question] of questions.entries()) {
    answers.push(
      await askOnce(
        context,
        `${key}/${index + 1}`,
        question,
        `(${index + 1}/${questions.length}) `,
        extraChoices,
      ),
    );
  }
  return answers;
}

export async function askOnce(
  { journal, user }: RunContext,
  key: string,
  { topic, question, choices }: Question,
  lead = '',
  extra: Choice<string>[] = [],
): Promise<Answer> {
  const offered = [...choices.map((choice) => ({ ...choice, value: choice.label })), ...extra];
  const answer = await journal.step(key, () =>
    user.ask({ text: lead + question, choices: offered, recommended: offered[0]?.value ?? null }),
  );
  // The journal holds the label, and the rest of a choice is looked up.
  const chosen = choices.find(({ label }) => label === answer);
  return { topic, question, answer: chosen ? choiceText(chosen) : answer };
}

/** All that the user read when they chose. A label alone, such as "Hybrid", says little later on. */
export function choiceText({ label, detail }: { label: string; detail?: string }): string {
  return detail?.trim() ? `${label} — ${detail.trim()}` : label;
}

export function transcript(answers: readonly Answer[]): PromptSection {
  return {
    label: "The user's answers",
    text: answers.map(({ question, answer }) => `${question}\n${answer}`).join('\n\n'),
  };
}

/** Asks one of our own questions, once in a run. `choices` maps values to labels. */
export function askToChoose<T extends string>(
  { journal, user }: RunContext,
  key: string,
  text: string,
  choices: Record<T, string>,
  recommended: NoInfer<T> | null,
): Promise<T> {
  const offered = Object.entries<string>(choices).map(([value, label]) => ({ value: value as T, label }));
  return journal.step(key, () => user.choose({ text, choices: offered, recommended }));
}

/** Asks for free text, once in a run. */
export function askForText({ journal, user }: RunContext, key: string, text: string): Promise<string> {
  return journal.step(key, () => user.ask({ text, choices: [], recommended: null }));
}

/** For a workflow that was started without the words that it needs. Where nobody can be asked, they are missing. */
export async function askForWords({ user }: RunContext, text: string): Promise<string> {
  const missing = new GsdError('sdk_missing_arg', `TEXT is missing. ${text}`);
  const words = await user.ask({ text, choices: [], recommended: null }).catch((error: unknown) => {
    throw toGsdError(error).reason === 'needs_person' ? missing : error;
  });
  if (!words.trim()) throw missing;
  return words.trim();
}

export const TEXT_FLAG = { text: { help: 'Ask with numbered lists, not with pickers' } } as const;
