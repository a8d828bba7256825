/** What `mode`, `gates` and `granularity` ask for. */
import { type Config, type ConfigKey, setting, storedValue } from './config';

type Gate = Extract<ConfigKey, `gates.${string}`>;

/**
 * Whether the project does without a confirmation of our own records. The file comes with the repository, so
 * this is never asked about a command, a push or an override.
 */
export function skipsConfirmation(config: Config, ...gates: Gate[]): boolean {
  return setting(config, 'mode') === 'yolo' || gates.every((gate) => !setting(config, gate));
}

const SIZES = {
  coarse: { phases: '3 to 5 broad phases', plans: '1 to 3 plans' },
  standard: { phases: '5 to 8 phases', plans: '3 to 5 plans' },
  fine: { phases: '8 to 12 narrow phases', plans: '5 to 10 plans' },
};

/** A sentence for the roadmapper or the planner. Empty where the project sets no granularity. */
export function sizeAdvice(config: Config, unit: 'phases' | 'plans'): string {
  if (storedValue(config, 'granularity') === undefined) return '';
  const size = SIZES[setting(config, 'granularity')][unit];
  return ` This project prefers ${size}. Small work takes fewer: add nothing to reach a number.`;
}
