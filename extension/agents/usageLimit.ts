import { GsdError } from '../model/errors';

/** The account behind an agent is used up for now. That says nothing about the work, so the run pauses. */
export class UsageLimitError extends GsdError {
  /** `what` is a whole sentence. `resetsAt` is null where the agent does not tell. */
  constructor(
    reason: 'model_quota' | 'model_rate_limited',
    what: string,
    readonly resetsAt: Date | null,
    options?: ErrorOptions,
  ) {
    super(reason, resetsAt ? `${what} It resets on ${localTime(resetsAt)}.` : what, options);
  }
}

/** Such as "Mar 4, 5:30 PM GMT+1". */
function localTime(time: Date): string {
  return time.toLocaleString('en', {
    month: 'short',
    day: 'numeric',
    hour: 'numeric',
    minute: '2-digit',
    timeZoneName: 'short',
  });
}
