import { GsdError } from '../model/errors';
import type { Cost } from '../model/journal/cost';
import type { User } from './user';

type Unit = keyof Cost;

const UNITS: readonly Unit[] = ['requests', 'tokens'];

/** Every request of a run passes here. It counts them, and stops them at a budget or at the agent's own limit. */
export class Budget {
  readonly spent: Cost = { requests: 0, tokens: 0 };
  private readonly limit: Cost;
  /** Requests that have been let through and have not ended. Parallel agents would overshoot without this. */
  private underWay = 0;
  private asking: Promise<void> | undefined;
  private usageLimit: GsdError | undefined;
  private refusal: GsdError | undefined;

  /** An allowance of 0 is no limit. */
  constructor(
    readonly allowance: Readonly<Cost>,
    private readonly user: User,
  ) {
    this.limit = { requests: allowance.requests || Infinity, tokens: allowance.tokens || Infinity };
  }

  /** Counts one finished request. */
  spend(tokens: number): void {
    this.spent.requests++;
    this.spent.tokens += tokens;
  }

  /**
   * Awaited before each request, and gives a function to call when that request has ended.
   * Parallel agents share one question, and a no holds for them all.
   */
  async admit(): Promise<() => void> {
    this.throwIfHalted();
    await this.asking;
    for (let unit = this.exhausted(); unit; unit = this.exhausted()) await (this.asking ??= this.ask(unit));
    this.throwIfHalted();
    this.underWay++;
    return () => this.underWay--;
  }

  /** One agent has met its account's limit, so the others send nothing more. */
  halt(usageLimit: GsdError): void {
    this.usageLimit ??= usageLimit;
  }

  /** Why no more requests are sent: the agent's limit, or a no to going past the budget. */
  get obstacle(): GsdError | undefined {
    return this.usageLimit ?? this.refusal;
  }

  /** The agent's limit has been reset. */
  lift(): void {
    this.usageLimit = undefined;
  }

  throwIfHalted(): void {
    if (this.usageLimit) throw this.usageLimit;
  }

  private used(unit: Unit): number {
    return unit === 'requests' ? this.spent.requests + this.underWay : this.spent.tokens;
  }

  private exhausted(): Unit | undefined {
    return UNITS.find((unit) => this.used(unit) >= this.limit[unit]);
  }

  private async ask(unit: Unit): Promise<void> {
    const used = this.used(unit).toLocaleString('en');
    const spending =
      unit === 'tokens'
        ? `used about ${used} tokens`
        : `made ${used} ${used === '1' ? 'request' : 'requests'}`;
    const text = `This run has ${spending}, which is its budget.`;
    const detail = `Go on for another ${this.allowance[unit].toLocaleString('en')}? Otherwise it pauses, and can be resumed.`;
    if (!(await this.user.confirm({ text, detail, yes: 'Go On', recommended: false }))) {
      this.refusal = new GsdError('budget_spent', `${text} It is paused.`);
      throw this.refusal;
    }
    this.limit[unit] = this.used(unit) + this.allowance[unit];
    this.asking = undefined;
  }
}
