import * as vscode from 'vscode';
import { GsdError } from '../../model/errors';

/**
 * A run that may span several chat turns. Chat has no way to ask in the middle of a response, so a
 * question ends the turn, and the user's next message is its answer.
 */
export class Conversation {
  readonly cancellation = new vscode.CancellationTokenSource();
  /** Null between turns. */
  stream: vscode.ChatResponseStream | null = null;
  private endTurn: (result: vscode.ChatResult) => void = () => undefined;
  private answer: ((text: string) => void) | null = null;

  get isWaiting(): boolean {
    return this.answer !== null;
  }

  /** Resolves when the run has ended, or has a question. */
  async turn(
    stream: vscode.ChatResponseStream,
    token: vscode.CancellationToken,
    begin: () => void,
  ): Promise<vscode.ChatResult> {
    this.stream = stream;
    const cancelling = token.onCancellationRequested(() => this.cancellation.cancel());
    try {
      return await new Promise((resolve) => {
        this.endTurn = resolve;
        begin();
      });
    } finally {
      this.stream = null;
      cancelling.dispose();
    }
  }

  nextLine(): Promise<string> {
    return new Promise((resolve, reject) => {
      this.answer = resolve;
      this.cancellation.token.onCancellationRequested(() => reject(new GsdError('cancelled', 'Cancelled.')));
      this.endTurn({ metadata: { status: 'waiting' } });
    });
  }

  reply(text: string): void {
    this.answer?.(text);
    this.answer = null;
  }

  end(result: vscode.ChatResult): void {
    this.answer = null;
    this.endTurn(result);
    this.cancellation.dispose();
  }
}
