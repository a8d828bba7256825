import type { CardView } from '../../../extension/protocol';
import type { StatusName } from './looks';

/** "Ready" says more than "planned" or "to do", and less than any other status. */
export function cardStatus({ status, ready }: CardView): StatusName {
  return ready && (status === 'planned' || status === 'todo') ? 'ready' : status;
}

export function isFinished({ status }: CardView): boolean {
  return ['executed', 'done', 'skipped', 'superseded'].includes(status);
}
