import type {
  RequestPermissionRequest,
  RequestPermissionResponse,
  ToolCallUpdate,
} from '@agentclientprotocol/sdk';
import { GsdError } from '../../../model/errors';
import { describeAction } from '../describeAction';
import type { Action } from '../permissions';
import type { OutsideTurn } from '../turn';
import { actionOf, type KnownCall, ToolCalls } from './toolCalls';

/** Holds the tools that an agent brings along to the role: answers what it asks, and follows what it reports. */
export class OwnTools {
  /** The protocol has no room for a reason, so these go into the next prompt. */
  readonly refusals: string[] = [];
  private readonly calls = new ToolCalls();
  private readonly announced = new Set<string>();
  private readonly refused = new Set<string>();

  constructor(private readonly turn: OutsideTurn) {}

  /** Never "always", which the agent would remember beyond this role. */
  async permit({ toolCall, options }: RequestPermissionRequest): Promise<RequestPermissionResponse> {
    const call = this.calls.merge(toolCall);
    const isAllowed = call.isOurs || (await this.judge(call));
    const option = options.find(({ kind }) => kind === (isAllowed ? 'allow_once' : 'reject_once'));
    return {
      outcome: option ? { outcome: 'selected', optionId: option.optionId } : { outcome: 'cancelled' },
    };
  }

  follow(update: ToolCallUpdate): void {
    const { activity, input } = this.turn;
    const call = this.calls.merge(update);
    const { toolCallId: id, status } = call;
    activity.noteStep();
    if (call.isOurs || this.refused.has(id)) return;

    const action = actionOf(call, input.cwd);
    const isOver = status === 'completed' || status === 'failed';
    const isUnderWay = status === 'in_progress' && Object.keys(call.rawInput ?? { known: true }).length > 0;
    if (isOver || isUnderWay) this.announce(call, action);
    if (action.kind === 'write') action.paths.forEach((path) => activity.noteWrite(path));
    if (isOver) activity.noteCommandEnd(id);
    if (status === 'completed') this.stopIfBeyondRole(call, action);
  }

  private async judge(call: KnownCall): Promise<boolean> {
    const { turn } = this;
    const action = actionOf(call, turn.input.cwd);
    const step = this.announce(call, action);
    const refusal = await turn.refusalOf(action);
    if (refusal === null) {
      if (action.kind === 'run') turn.activity.noteCommandStart(call.toolCallId);
      return true;
    }
    turn.activity.noteCommandEnd(call.toolCallId);
    turn.report(`${step} (refused)`);
    this.refused.add(call.toolCallId);
    this.refusals.push(`${step}: ${refusal}`);
    return false;
  }

  private announce({ toolCallId: id, title }: KnownCall, action: Action): string {
    const { turn } = this;
    const step = describeAction(action, title ?? 'Use a tool', turn.input.cwd);
    if (this.announced.has(id)) return step;
    this.announced.add(id);
    turn.report(step);
    if (action.kind === 'run') turn.activity.noteCommandStart(id);
    return step;
  }

  /** No guarded change stands around a role that only reads, so an agent that does not ask is stopped here. */
  private stopIfBeyondRole(call: KnownCall, action: Action): void {
    const { role, program } = this.turn;
    if (action.kind !== 'write' || role.policy.mayWrite) return;
    const step = this.announce(call, action);
    const message = `${program.label} changed a file without asking, which the ${role.name} may not (${step}). Look at it, and set the agent to ask before it edits.`;
    this.turn.fail(new GsdError('model_no_permission', message));
  }
}
