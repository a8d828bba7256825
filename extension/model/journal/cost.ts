import type { Usage } from './runs';

/** What has been asked of a model. Tokens are an estimate. */
export interface Cost {
  requests: number;
  tokens: number;
}

const COMPACT = { notation: 'compact', maximumSignificantDigits: 2 } as const;

export function costOf({ calls, tokens }: Usage): Cost {
  return { requests: calls, tokens };
}

/** Such as "12 requests, about 34K tokens". Some agents report no tokens. */
export function costText({ requests, tokens }: Cost): string {
  const counted = `${requests.toLocaleString('en')} ${requests === 1 ? 'request' : 'requests'}`;
  return tokens > 0 ? `${counted}, about ${tokens.toLocaleString('en', COMPACT)} tokens` : counted;
}

/** The closing sentence of a run. There is none where no model was asked. */
export function costLines(cost: Cost | undefined): string[] {
  return cost?.requests ? [`It took ${costText(cost)}.`] : [];
}
