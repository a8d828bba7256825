import * as vscode from 'vscode';
import { GsdError } from '../../model/errors';

/**
 * A run, which may span several chat turns and outlive them all. Chat has no way to ask in the middle of a
 * response, so a question in text ends the turn, and the user's next message is its answer.
 */
export class ChatSession {
  readonly cancellation = new vscode.CancellationTokenSource();
  /** Null between turns, and once the run has left the chat. */
  stream: vscode.ChatResponseStream | null = null;
  private endTurn: (result: vscode.ChatResult) => void = () => undefined;
  private answer: ((text: string) => void) | null = null;

  /** `onStop` is called when the user stops a turn. */
  constructor(private readonly onStop: () => void) {}

  get isWaiting(): boolean {
    return this.answer !== null;
  }

  /** Resolves when the run has ended, has a question, or has left the chat. */
  async turn(
    stream: vscode.ChatResponseStream,
    token: vscode.CancellationToken,
    begin: () => void,
  ): Promise<vscode.ChatResult> {
    this.stream = stream;
    const stopping = token.onCancellationRequested(() => this.onStop());
    try {
      return await new Promise((resolve) => {
        this.endTurn = resolve;
        begin();
      });
    } finally {
      this.stream = null;
      stopping.dispose();
    }
  }

  /** Ends the turn, so that the chat is free again, and lets the run go on. */
  leave(farewell?: (stream: vscode.ChatResponseStream) => void): void {
    if (this.stream) farewell?.(this.stream);
    this.stream = null;
    this.endTurn({ metadata: { status: 'running' } });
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
