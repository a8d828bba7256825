import type { Block, Confirmation, Question, User } from './user';

export interface LineChannel extends Pick<User, 'progress' | 'show'> {
  /** The user's next message, in answer to `question`. */
  nextLine(question: string): Promise<string>;
}

/** Asks with numbered lists, in a terminal or in chat. Agents work in parallel, so their questions take turns. */
export class NumberedUser implements User {
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly lines: LineChannel) {}

  progress(text: string): void {
    this.lines.progress(text);
  }

  show(...blocks: Block[]): void {
    this.lines.show(...blocks);
  }

  choose<T extends string>(question: Question<T>): Promise<T> {
    return this.inTurn(question, 'Answer with a number.', () => undefined);
  }

  ask(question: Question<string>): Promise<string> {
    return this.inTurn(
      question,
      question.choices.length ? 'Answer with a number, or in your own words.' : '',
      (typed) => typed || undefined,
    );
  }

  async confirm({ text, detail, yes }: Confirmation): Promise<boolean> {
    const choices = [
      { value: 'yes', label: yes },
      { value: 'no', label: 'No' },
    ];
    return (
      (await this.inTurn(
        { text, detail, choices, recommended: null },
        '',
        (typed) => ({ y: 'yes', n: 'no' })[typed.toLowerCase()],
      )) === 'yes'
    );
  }

  private inTurn<T extends string>(
    question: Question<T>,
    hint: string,
    otherwise: (typed: string) => T | undefined,
  ): Promise<T> {
    const { text, detail, choices, recommended } = question;
    const listed = choices.map(
      (one, index) =>
        `${index + 1}. ${one.label}${one.value === recommended ? ' (recommended)' : ''}${one.detail ? ` — ${one.detail}` : ''}`,
    );
    const answer = this.turn.then(async () => {
      for (;;) {
        this.show(
          { kind: 'heading', text },
          { kind: 'text', text: [detail, ...listed, hint].filter(Boolean).join('\n') },
        );
        const typed = (await this.lines.nextLine(text)).trim();
        const named = choices.find(({ value, label }, index) =>
          [value, label, String(index + 1)].some((name) => name.toLowerCase() === typed.toLowerCase()),
        );
        const value = named?.value ?? otherwise(typed);
        if (value !== undefined) return value;
      }
    });
    this.turn = answer.catch(() => undefined);
    return answer;
  }
}
