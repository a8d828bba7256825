/** Picks among the models that an agent offers. */
import { GsdError } from '../model/errors';
import { isTier, type Tier } from './modelProfiles';

export interface ModelOption {
  id: string;
  /** What else the user may call it. */
  names: string[];
}

/** `named` is from the user's own settings. `configured` is from the project's config.json: a tier, or a name. */
export interface ModelPreference {
  named: string | undefined;
  configured: string | undefined;
}

/** Each maker's large, middle and small models, by what their ids hold. */
const FAMILIES: ({ family: RegExp } & Record<Tier, RegExp>)[] = [
  { family: /claude|opus|sonnet|haiku|^(auto|default)$/i, opus: /opus/i, sonnet: /sonnet/i, haiku: /haiku/i },
  {
    family: /gemini|^auto$/i,
    opus: /gemini.*pro/i,
    sonnet: /gemini.*flash(?!-lite)/i,
    haiku: /gemini.*lite/i,
  },
  { family: /gpt/i, opus: /gpt.*sol/i, sonnet: /gpt.*terra/i, haiku: /gpt.*(luna|mini)/i },
];
/** The same model at a higher price. */
const PREMIUM = /fast|1m/i;

/** The id to use, which is `current` where nothing fits. `note` says why a model of the config is not used. */
export function chooseModel(
  { named, configured }: ModelPreference,
  options: readonly ModelOption[],
  current: string,
): { id: string; note?: string } {
  if (named) return { id: requireModel(named, options) };
  if (!configured) return { id: current };
  if (isTier(configured)) return { id: ofTier(configured, options, current) };
  const found = byName(configured, options);
  return found
    ? { id: found }
    : { id: current, note: `There is no model "${configured}", so the usual one is used` };
}

function requireModel(named: string, options: readonly ModelOption[]): string {
  const found = byName(named, options);
  if (found) return found;
  const known = options.map(({ id }) => id).join(', ') || 'none to choose from';
  throw new GsdError(
    'model_unavailable',
    `The setting gsdWorkbench.models names "${named}", which is not available. There are: ${known}.`,
  );
}

function byName(name: string, options: readonly ModelOption[]): string | undefined {
  return options.find(({ id, names }) => [id, ...names].includes(name))?.id;
}

/** The newest of that size, from the same maker and provider. So whoever chose a local model stays with it. */
function ofTier(tier: Tier, options: readonly ModelOption[], current: string): string {
  const patterns = FAMILIES.filter(({ family }) => family.test(current)).map((family) => family[tier]);
  if (patterns.some((pattern) => pattern.test(current))) return current;
  const ids = options
    .map(({ id }) => id)
    .filter((id) => providerOf(id) === providerOf(current) && !PREMIUM.test(id))
    .sort((a, b) => versionOf(b) - versionOf(a));
  return patterns.flatMap((pattern) => ids.filter((id) => pattern.test(id)))[0] ?? current;
}

/** "anthropic/" of "anthropic/claude-opus-4-8". */
const providerOf = (id: string) => id.slice(0, id.lastIndexOf('/') + 1);

/** 4.8 of "claude-opus-4-8", and 4 of "claude-opus-4-20250514". */
function versionOf(id: string): number {
  const [, major = 0, minor = 0] = /(\d+)(?:[.-](\d\d?)(?!\d))?/.exec(id) ?? [];
  return Number(major) + Number(minor) / 100;
}
