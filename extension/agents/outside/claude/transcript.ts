import type { GsdError } from '../../../model/errors';
import type { ProcessResult } from '../../../system/process';
import { describeAction } from '../describeAction';
import { failureOf, outOfRounds } from '../failures';
import { SERVER_NAME } from '../toolServer';
import type { OutsideTurn } from '../turn';
import { type ClaudeEvent, parseEvent, type Part } from './events';
import type { RequestCounter } from './requests';
import { actionOf, ANSWER_TOOL } from './tools';
import { prefixOf } from './userSettings';

const UNAUTHORIZED = 401;
const TOO_MANY_REQUESTS = 429;

/** Follows what Claude Code prints while it works. */
export class Transcript {
  result: ClaudeEvent | undefined;
  private resetsAt: Date | null = null;

  constructor(
    private readonly turn: OutsideTurn,
    private readonly requests: RequestCounter,
  ) {}

  read(line: string): void {
    const event = parseEvent(line);
    if (!event) return;
    const { type, subtype, message, rate_limit_info: limit } = event;
    if (type === 'result') this.result = event;
    if (subtype === 'api_retry') this.noteRetry(event);
    if (limit)
      this.resetsAt = limit.status === 'rejected' && limit.resetsAt ? new Date(limit.resetsAt * 1000) : null;
    if (message?.id && message.usage) this.requests.noteReply(message.id, message.usage);
    for (const part of message?.content ?? []) this.notePart(part);
  }

  /** Null where it ended well. */
  failure(exit: ProcessResult): GsdError | null {
    const { result, turn } = this;
    if (result && !result.is_error && exit.code === 0) return null;
    if (result?.subtype === 'error_max_turns') return outOfRounds(turn.program, turn.role.maxRounds);
    const prose = exit.stdout.split('\n').filter((line) => !line.startsWith('{'));
    const said = result?.result ?? result?.errors?.join(' ') ?? (exit.stderr || prose.join(' '));
    return failureOf(turn.program, said, this.resetsAt);
  }

  /** Left alone, it would try a bad key for three minutes. One retry lets it renew a token. */
  private noteRetry({ attempt = 1, error_status: status, retry_delay_ms: delayMs = 0 }: ClaudeEvent): void {
    const { turn } = this;
    if (status === UNAUTHORIZED && attempt > 1) {
      turn.fail(failureOf(turn.program, 'the service refused its key with 401'));
      return;
    }
    const what =
      status === TOO_MANY_REQUESTS ? 'Rate limited' : `The request failed (${status ?? 'no reply'})`;
    turn.report(`${what}; trying again in ${Math.ceil(delayMs / 1000)} s`);
  }

  private notePart({ type, id, tool_use_id, name, input }: Part): void {
    const { turn } = this;
    const { activity } = turn;
    if (type === 'tool_result') activity.noteCommandEnd(tool_use_id);
    if (type !== 'tool_use') return;
    activity.noteStep();
    // Our own tools report themselves.
    if (name === ANSWER_TOOL || name.startsWith(prefixOf(SERVER_NAME))) return;

    const action = actionOf(name, input);
    turn.report(describeAction(action, `Use ${name}`, turn.input.cwd));
    if (action.kind === 'write') action.paths.forEach((path) => activity.noteWrite(path));
    else if (action.kind !== 'read') activity.noteCommandStart(id);
  }
}
