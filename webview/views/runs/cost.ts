import type { Usage } from '../../../extension/model/runs';
import { count } from '../shared/words';

const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 2 });

/** The editor reports no usage, so tokens are our own estimate. */
export function cost({ calls, tokens }: Usage): string {
  return calls ? `${count(calls, 'request')}, about ${compact.format(tokens)} tokens` : '';
}
