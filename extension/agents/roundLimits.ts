import { GsdError } from '../model/errors';
import type { Exchange } from './conversation';
import { SUBMIT } from './round';

const MAX_NUDGES = 2;
const MAX_SAME_ROUNDS = 5;

/** Decides when a model that has not answered gets a reminder, and when it has had its chance. */
export class RoundLimits {
  private rounds = 0;
  private idleRounds = 0;
  private sameRounds = 0;
  private previous = '';

  constructor(
    private readonly modelName: string,
    private readonly maxRounds: number,
  ) {}

  /** What to tell the model before its next round, if anything. Throws when there is no next round. */
  afterRound(exchanges: Exchange[]): string {
    const current = JSON.stringify(exchanges.map(({ call, outcome }) => [call.name, call.input, outcome]));
    this.rounds++;
    this.idleRounds = exchanges.length === 0 ? this.idleRounds + 1 : 0;
    this.sameRounds = current === this.previous ? this.sameRounds + 1 : 1;
    this.previous = current;

    if (this.idleRounds > MAX_NUDGES) throw this.failure('stopped without submitting an answer');
    if (this.sameRounds >= MAX_SAME_ROUNDS) throw this.failure('kept repeating the same step');
    if (this.rounds >= this.maxRounds) throw this.failure(`did not finish in ${this.maxRounds} rounds`);

    if (this.rounds === this.maxRounds - 1) {
      return `This is your last round. Call ${SUBMIT} now, and say what is unfinished.`;
    }
    if (this.idleRounds > 0) return `Prose is not an answer. Go on with the tools, or call ${SUBMIT}.`;
    return this.sameRounds > 1 ? 'That was the same step with the same result. Try something else.' : '';
  }

  private failure(what: string): GsdError {
    return new GsdError(
      'model_failed',
      `${this.modelName} ${what}. Split the task, or choose another model.`,
    );
  }
}
