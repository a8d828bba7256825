import { setTimeout as delay } from 'node:timers/promises';
import { GsdError } from '../../model/errors';
import type { Run } from '../../model/journal/runs';
import {
  type Approval,
  type Block,
  blockLines,
  type Confirmation,
  type Permission,
  type Question,
  type User,
} from '../../runs/user';
import type { Screen } from '../terminal';
import { LiveLines } from './liveLines';
import { agree, approve, ask, choose, type PromptScreen } from './prompts';

const TYPE_AHEAD_MS = 50;
const CTRL_C = '\x03';

/** A person at a terminal, who sees live lines and answers prompts. Plans in parallel take turns to ask. */
export class LiveUser implements User {
  /** Aborts when the process is interrupted, and when a prompt is dismissed. */
  readonly signal: AbortSignal;
  private readonly dismissal = new AbortController();
  private readonly lines: LiveLines;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly screen: Screen,
    interruption: AbortSignal,
  ) {
    this.lines = new LiveLines(screen.output);
    this.signal = AbortSignal.any([interruption, this.dismissal.signal]);
  }

  showRun(run: Run): void {
    this.lines.showRun(run);
  }

  progress(text: string): void {
    this.lines.showProgress(text);
  }

  show(...blocks: Block[]): void {
    if (blocks.length) this.lines.print(blockLines(blocks).join('\n'));
  }

  choose<T extends string>(question: Question<T>): Promise<T> {
    return this.inTurn((screen) => choose(question, screen));
  }

  ask(question: Question<string>): Promise<string> {
    return this.inTurn((screen) => ask(question, screen));
  }

  confirm(confirmation: Confirmation): Promise<boolean> {
    return this.inTurn((screen) => agree(confirmation, screen));
  }

  approve(approval: Approval): Promise<Permission> {
    return this.inTurn((screen) => approve(approval, screen));
  }

  /** Takes away any question that is still open, and gives the terminal back. */
  async close(): Promise<void> {
    this.dismissal.abort();
    await this.turn;
    this.lines.close();
  }

  private inTurn<T>(prompt: (screen: PromptScreen) => Promise<T>): Promise<T> {
    const answer = this.turn.then(() => this.lines.stepAside(() => this.open(prompt)));
    this.turn = answer.catch(() => undefined);
    return answer;
  }

  private async open<T>(prompt: (screen: PromptScreen) => Promise<T>): Promise<T> {
    if (!this.signal.aborted) await this.dropTypeAhead();
    if (this.signal.aborted) throw new GsdError('cancelled', 'Cancelled.');

    // A prompt listens to its signal even after it is answered, so each gets one of its own.
    const own = new AbortController();
    const takeAway = () => own.abort();
    this.signal.addEventListener('abort', takeAway);
    return prompt({ ...this.screen, signal: own.signal })
      .finally(() => this.signal.removeEventListener('abort', takeAway))
      .catch((error: unknown) => {
        this.dismissal.abort();
        throw error;
      });
  }

  /** Keys that were pressed before a question showed are no answer to it. */
  private async dropTypeAhead(): Promise<void> {
    const { input } = this.screen;
    const drop = (keys: Buffer | string) => {
      if (keys.includes(CTRL_C)) this.dismissal.abort();
    };
    input.setRawMode(true);
    input.on('data', drop).resume();
    await delay(TYPE_AHEAD_MS);
    input.off('data', drop).pause();
    input.setRawMode(false);
  }
}
