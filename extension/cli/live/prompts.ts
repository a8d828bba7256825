/** Each kind of question, as prompts in a terminal. */
import { confirm, isCancel, log, select, text } from '@clack/prompts';
import { GsdError } from '../../model/errors';
import { MAIN_LANE } from '../../runs/journal';
import type { Approval, Confirmation, Permission, Question } from '../../runs/user';
import { withoutControlCodes, spelledOut } from '../output';
import type { Screen } from '../terminal';
import { flat } from './fit';

/** Where a prompt is shown, and what takes it away unanswered. */
export interface PromptScreen extends Screen {
  signal: AbortSignal;
}

export async function choose<T extends string>(question: Question<T>, screen: PromptScreen): Promise<T> {
  showDetail(withoutControlCodes(question.detail ?? ''), screen);
  const choice = question.choices[await pick(question, [], screen)];
  if (!choice) throw new GsdError('unknown', `There is nothing to choose from: ${question.text}`);
  return choice.value;
}

export async function ask(question: Question<string>, screen: PromptScreen): Promise<string> {
  showDetail(withoutControlCodes(question.detail ?? ''), screen);
  if (question.choices.length === 0) return ownWords(heading(question), screen);
  const choice = question.choices[await pick(question, ['In my own words'], screen)];
  return choice ? choice.value : ownWords('Your answer', screen);
}

export async function agree(confirmation: Confirmation, screen: PromptScreen): Promise<boolean> {
  showDetail(spelledOut(confirmation.detail ?? ''), screen);
  return answered(
    confirm({
      ...screen,
      message: heading(confirmation),
      active: flat(confirmation.yes),
      initialValue: confirmation.recommended,
    }),
  );
}

export async function approve({ lane, cwd, command }: Approval, screen: PromptScreen): Promise<Permission> {
  showDetail(spelledOut(`Folder:  ${cwd}\nCommand: ${command}`), screen);
  const choice = await answered(
    select<'once' | 'run' | 'decline'>({
      ...screen,
      message: heading({ lane, text: 'May the model run this command?' }),
      options: [
        { value: 'once', label: 'Once' },
        { value: 'run', label: 'For this run' },
        { value: 'decline', label: 'Decline', hint: 'with a reason' },
      ],
      initialValue: 'decline',
    }),
  );
  if (choice !== 'decline') return { allow: choice };
  const reason = await answered(
    text({ ...screen, message: 'Why not? The model is told.', placeholder: 'May be left empty' }),
  );
  return { allow: false, reason: reason.trim() };
}

/** The index of what was picked, among the question's choices and then `others`. */
function pick(question: Question<string>, others: string[], screen: PromptScreen): Promise<number> {
  const { choices, recommended } = question;
  const listed = choices.map(({ value, label, detail }) => ({
    label: flat(value === recommended ? `${label} (recommended)` : label),
    hint: detail && flat(detail),
  }));
  const options = [...listed, ...others.map((label) => ({ label }))];
  const recommendedAt = choices.findIndex(({ value }) => value === recommended);
  return answered(
    select({
      ...screen,
      message: heading(question),
      options: options.map((option, value) => ({ ...option, value })),
      initialValue: Math.max(recommendedAt, 0),
    }),
  );
}

async function ownWords(message: string, screen: PromptScreen): Promise<string> {
  const validate = (typed = '') => (typed.trim() ? undefined : 'Type an answer, or press Ctrl+C to cancel.');
  return (await answered(text({ ...screen, message, validate }))).trim();
}

function heading({ lane, text: words }: { lane?: string; text: string }): string {
  return withoutControlCodes(lane && lane !== MAIN_LANE ? `${lane}: ${words}` : words);
}

/** It goes above the prompt, so that the question stays in view however long the detail is. */
function showDetail(detail: string, { output }: PromptScreen): void {
  if (detail) log.message(detail, { output });
}

async function answered<T>(prompt: Promise<T>): Promise<Exclude<T, symbol>> {
  const answer = await prompt;
  if (isCancel(answer)) throw new GsdError('cancelled', 'Cancelled.');
  return answer as Exclude<T, symbol>;
}
