import type { Reply, WireRequest } from './wire';

export interface ModelRequest extends WireRequest {
  /** All that the user's side has said, tool results aside. */
  prompt: string;
  /** How many times the model has already spoken in this conversation. */
  round: number;
  /** What the tools returned for the model's last calls. */
  results: string[];
  /** Aborts when the editor cancels the request. */
  signal: AbortSignal;
}

export type Script = (request: ModelRequest) => Reply | Promise<Reply>;
type Step = Reply | Script;

type Failure = 'NoPermissions' | 'Blocked' | 'NotFound' | 'ChatQuotaExceeded' | 'ChatRateLimited' | 'Error';

export const say = (text: string): Reply => ({ text });
export const call = (name: string, input: object = {}): Reply => ({ calls: [{ name, input }] });
export const answer = (fields: object): Reply => call('submit_answer', fields);
export const fail = (name: Failure, message = 'A scripted failure.'): Reply => ({ error: { name, message } });

/** Never replies, so that a test can look at a run in progress, or cancel it. */
export const hang: Script = () => new Promise(() => {});

/** One step for each request, in order. A request beyond the last fails the test. */
export function sequence(...steps: Step[]): Script {
  let next = 0;
  return (request) => {
    const step = steps[next++];
    if (!step) throw new Error(`The script has ${steps.length} steps, but a request came after the last.`);
    return take(step, request);
  };
}

const take = (step: Step, request: ModelRequest) => (typeof step === 'function' ? step(request) : step);
