import * as vscode from 'vscode';
import { GsdError } from '../../model/errors';
import type { Asked, Reply } from '../../protocol';
import { MAIN_LANE } from '../../runs/journal';
import type { Approval, Confirmation, Permission, Question, User } from '../../runs/user';
import { Dialogs } from '../palette/dialogs';
import { allowAlways } from '../shared/settings';
import type { NeedsYou } from './needsYou';

export interface RunDisplay extends Pick<User, 'progress' | 'show'> {
  projectId: string;
  token: vscode.CancellationToken;
  /** Brings the dashboard into view, with the focus or without. */
  showDashboard: (takeFocus: boolean) => void;
  /** A question has gone to the list. */
  onNeed?: () => void;
  onUnderWay?: () => void;
}

/**
 * The user of one run. Pickers and dialogs take the focus, so they serve only someone who is still waiting
 * for the run's next word. Once it is under way, or they have gone back to their work, it asks in the list.
 */
export class RunUser implements User, vscode.Disposable {
  private readonly dialogs: Dialogs;
  private readonly watching: vscode.Disposable;
  private isUnderWay = false;
  private hasMovedOn = false;

  constructor(
    private readonly needs: NeedsYou,
    private readonly audience: RunDisplay,
  ) {
    this.dialogs = new Dialogs(audience.token);
    const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
    this.watching = vscode.Disposable.from(
      vscode.window.onDidChangeTextEditorSelection(({ kind, textEditor }) => {
        // The chat's own input box is an editor too, and lies in no column.
        if ((kind === Keyboard || kind === Mouse) && textEditor.viewColumn !== undefined)
          this.hasMovedOn = true;
      }),
      vscode.window.onDidStartTerminalShellExecution(() => (this.hasMovedOn = true)),
    );
  }

  progress(text: string): void {
    this.audience.progress(text);
  }

  show: User['show'] = (...blocks) => this.audience.show(...blocks);

  underWay(): void {
    if (!this.isUnderWay) this.audience.onUnderWay?.();
    this.isUnderWay = true;
  }

  async choose<T extends string>(question: Question<T>): Promise<T> {
    if (this.mayInterrupt) return this.dialogs.choose(question);
    const value = await this.answerTo(question, false);
    const choice = question.choices.find((one) => one.value === value);
    return choice ? choice.value : this.choose(question);
  }

  ask(question: Question<string>): Promise<string> {
    return this.mayInterrupt ? this.dialogs.ask(question) : this.answerTo(question, true);
  }

  async confirm(confirmation: Confirmation): Promise<boolean> {
    const { text, detail, yes, page, lane } = confirmation;
    if (this.mayInterrupt && !page) return this.dialogs.confirm(confirmation);
    if (page) this.audience.showDashboard(this.mayInterrupt);
    const reply = await this.inList(lane, { kind: 'confirmation', text, detail, yes, page }, !page);
    return 'agreed' in reply && reply.agreed;
  }

  async approve({ lane, cwd, command }: Approval): Promise<Permission> {
    const reply = await this.inList(lane, { kind: 'approval', folder: cwd, command });
    if (!('allow' in reply)) return { allow: false, reason: '' };
    if (reply.allow === 'always') await allowAlways(command);
    return reply;
  }

  handOver(text: string, page: string | null): Promise<void> {
    return this.dialogs.handOver(text, page);
  }

  dispose(): void {
    this.watching.dispose();
  }

  private get mayInterrupt(): boolean {
    return !this.isUnderWay && !this.hasMovedOn;
  }

  private async answerTo(question: Question<string>, inOwnWords: boolean): Promise<string> {
    const { text, detail, body = detail, choices, recommended, lane } = question;
    const reply = await this.inList(lane, {
      kind: 'question',
      text,
      detail: body,
      choices,
      recommended,
      inOwnWords,
    });
    if ('answer' in reply) return reply.answer;
    throw new GsdError('cancelled', 'Cancelled.');
  }

  private inList(lane: string | undefined, asked: Asked, isNews = true): Promise<Reply> {
    const { projectId, token, onNeed } = this.audience;
    const reply = this.needs.ask(projectId, lane === MAIN_LANE ? undefined : lane, asked, token);
    if (isNews) onNeed?.();
    return reply;
  }
}
