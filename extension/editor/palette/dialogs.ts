import * as vscode from 'vscode';
import { GsdError } from '../../model/errors';
import type { Confirmation, Question, User } from '../../runs/user';
import { pick } from './pick';
import { forLabel, forNotification } from '../shared/plainText';

const OWN_WORDS = { label: '$(edit) Answer in your own words…', alwaysShow: true, value: null };

/** Questions as quick picks and dialogs. Agents work in parallel, so their questions take turns. */
export class Dialogs implements Pick<User, 'choose' | 'ask' | 'confirm' | 'handOver'> {
  private static turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly token: vscode.CancellationToken) {}

  choose<T extends string>(question: Question<T>): Promise<T> {
    return this.inTurn(async () => (await this.pick(question, []))?.value);
  }

  ask(question: Question<string>): Promise<string> {
    return this.inTurn(async () => {
      const picked = question.choices.length ? await this.pick(question, [OWN_WORDS]) : OWN_WORDS;
      if (picked?.value !== null) return picked?.value;
      const prompt = forNotification(question.detail ?? '');
      return vscode.window.showInputBox(
        { title: forLabel(question.text), prompt, ignoreFocusOut: true },
        this.token,
      );
    });
  }

  confirm({ text, detail, yes }: Confirmation): Promise<boolean> {
    return this.inTurn(
      async () => (await vscode.window.showWarningMessage(text, { modal: true, detail }, yes)) === yes,
    );
  }

  async handOver(text: string, page: string | null): Promise<void> {
    await vscode.env.clipboard.writeText(text);
    if (page) void vscode.env.openExternal(vscode.Uri.parse(page, true));
  }

  private pick<T extends string, Extra extends vscode.QuickPickItem>(question: Question<T>, extra: Extra[]) {
    const items = question.choices.map(({ value, label, detail }) => ({
      value,
      label: forLabel(label),
      detail: detail && forLabel(detail),
      description: value === question.recommended ? 'Recommended' : undefined,
    }));
    const options = {
      title: forLabel(question.text),
      placeHolder: question.detail,
      matchOnDetail: true,
    };
    return pick([...items, ...extra], options, this.token);
  }

  private inTurn<T>(show: () => Promise<T | undefined>): Promise<T> {
    const answer = Dialogs.turn.then(async () => {
      const value = this.token.isCancellationRequested ? undefined : await show();
      if (value === undefined) throw new GsdError('cancelled', 'Cancelled.');
      return value;
    });
    Dialogs.turn = answer.catch(() => undefined);
    return answer;
  }
}
