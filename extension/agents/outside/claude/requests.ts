import type { AgentInput } from '../../agent';
import type { Usage } from './events';

/** Reports each request that Claude Code makes as it goes, so that a budget can stop it in mid-turn. */
export class RequestCounter {
  private readonly seen = new Set<string>();
  private readonly reported = { inputTokens: 0, outputTokens: 0 };
  private latest: Usage | undefined;

  constructor(
    private readonly input: AgentInput,
    private readonly promptBytes: number,
  ) {}

  /** A reply comes as several events with one id. */
  noteReply(id: string, usage: Usage): void {
    if (this.seen.has(id)) return;
    this.seen.add(id);
    this.flush();
    this.latest = usage;
  }

  flush(): void {
    if (this.latest) this.report(this.latest);
    this.latest = undefined;
  }

  /** A reply is announced before its length is known. The last request makes up the difference to `total`. */
  finish(total: Usage | undefined): void {
    const guess = { inputTokens: Math.ceil(this.promptBytes / 4), outputTokens: 0 };
    if (this.seen.size === 0) this.latest = guess;
    if (total && this.latest) {
      this.latest = {
        inputTokens: Math.max(total.inputTokens - this.reported.inputTokens, 0),
        outputTokens: Math.max(total.outputTokens - this.reported.outputTokens, 0),
      };
    }
    this.flush();
  }

  private report(usage: Usage): void {
    this.reported.inputTokens += usage.inputTokens;
    this.reported.outputTokens += usage.outputTokens;
    this.input.onEvent({ type: 'call', promptBytes: this.promptBytes, ...usage });
  }
}
