/** Why something failed. Scripts match on these, so a reason is never renamed or reused. */
export type Reason =
  | 'sdk_unknown_command'
  | 'sdk_missing_arg'
  | 'sdk_fail_fast'
  | 'usage'
  | 'config_no_file'
  | 'config_parse_failed'
  | 'config_key_not_found'
  | 'config_invalid_key'
  | 'config_invalid_value'
  | 'phase_not_found'
  | 'task_not_found'
  | 'workstream_not_found'
  | 'summary_no_planning'
  | 'security_scan_failed'
  | 'file_changed'
  | 'file_locked'
  | 'workspace_untrusted'
  | 'model_unavailable'
  | 'model_no_permission'
  | 'model_quota'
  | 'model_rate_limited'
  | 'model_failed'
  | 'budget_spent'
  | 'needs_person'
  | 'cancelled'
  | 'unknown';

/** A failure whose message tells the user what happened and what to do. */
export class GsdError extends Error {
  constructor(
    readonly reason: Reason,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The account behind an agent is used up for now, which says nothing about the work. */
export function isUsageLimit(error: unknown): error is GsdError {
  return error instanceof GsdError && isLimitReason(error.reason);
}

export function toGsdError(error: unknown): GsdError {
  if (error instanceof GsdError) return error;
  if (error instanceof Error && error.name === 'AbortError') return new GsdError('cancelled', 'Cancelled.');
  return new GsdError('unknown', error instanceof Error ? error.message : String(error), { cause: error });
}

export function isLimitReason(reason: unknown): boolean {
  return reason === 'model_quota' || reason === 'model_rate_limited';
}
