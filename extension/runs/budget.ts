import { GsdError } from '../model/errors';
import type { User } from './user';

/** The tokens that one run may spend before it asks. */
export class Budget {
  private spent = 0;
  private limit: number;
  private asking: Promise<void> | undefined;

  /** An allowance of 0 is no limit. */
  constructor(
    private readonly allowance: number,
    private readonly user: User,
  ) {
    this.limit = allowance || Infinity;
  }

  spend(tokens: number): void {
    this.spent += tokens;
  }

  /** Awaited before each model call. Parallel agents share one question, and a no holds for them all. */
  async check(): Promise<void> {
    if (this.spent >= this.limit) await (this.asking ??= this.ask());
  }

  private async ask(): Promise<void> {
    const text = `This run has used about ${this.spent.toLocaleString('en')} tokens, which is its budget.`;
    const detail = `Go on for another ${this.allowance.toLocaleString('en')}? Otherwise it pauses, and can be resumed.`;
    if (!(await this.user.confirm({ text, detail, yes: 'Go On', recommended: false }))) {
      throw new GsdError('budget_spent', `${text} It is paused.`);
    }
    this.limit = this.spent + this.allowance;
    this.asking = undefined;
  }
}
