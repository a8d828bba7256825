import type { Usage } from '../../../extension/model/journal/runs';
import { count } from '../shared/words';

const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 2 });

/** The editor reports no usage, so tokens are our own estimate. Some outside agents give none. */
export function cost({ calls, tokens }: Usage): string {
  if (calls === 0) return '';
  const requests = count(calls, 'request');
  return tokens > 0 ? `${requests}, about ${compact.format(tokens)} tokens` : requests;
}
