/** Which model a project's config.json asks for, by role. The names and sizes are those of GSD Core. */
import { type Config, setting, storedValue } from '../model/config/config';
import type { Agent, Role } from './agent';
import type { ROLES } from './roles';

/** Large, middle and small. GSD calls them by Claude's names, whatever the agent. */
const TIERS = ['opus', 'sonnet', 'haiku'] as const;
export type Tier = (typeof TIERS)[number];
export const isTier = (name: string): name is Tier => TIERS.some((tier) => tier === name);

type Tiers = Record<'quality' | 'balanced' | 'budget' | 'adaptive', Tier>;

const DESIGNS: Tiers = { quality: 'opus', balanced: 'opus', budget: 'sonnet', adaptive: 'opus' };
const REASONS: Tiers = { quality: 'opus', balanced: 'sonnet', budget: 'sonnet', adaptive: 'opus' };
const BUILDS: Tiers = { quality: 'opus', balanced: 'sonnet', budget: 'sonnet', adaptive: 'sonnet' };
const RESEARCHES: Tiers = { quality: 'opus', balanced: 'sonnet', budget: 'haiku', adaptive: 'sonnet' };
const VERIFIES: Tiers = { quality: 'sonnet', balanced: 'sonnet', budget: 'haiku', adaptive: 'sonnet' };
const CHECKS: Tiers = { quality: 'sonnet', balanced: 'sonnet', budget: 'haiku', adaptive: 'haiku' };
const SURVEYS: Tiers = { quality: 'sonnet', balanced: 'haiku', budget: 'haiku', adaptive: 'haiku' };

/** For each role: its name in `model_overrides` where GSD has such an agent, its stage in `models`, and its sizes. */
const PROFILES: Record<string, { agent?: string; stage: string; tiers: Tiers } | undefined> = {
  executor: { agent: 'gsd-executor', stage: 'execution', tiers: BUILDS },
  tester: { agent: 'gsd-executor', stage: 'execution', tiers: BUILDS },
  fixer: { agent: 'gsd-code-fixer', stage: 'execution', tiers: BUILDS },
  debugger: { agent: 'gsd-debugger', stage: 'execution', tiers: REASONS },
  planner: { agent: 'gsd-planner', stage: 'planning', tiers: DESIGNS },
  roadmapper: { agent: 'gsd-roadmapper', stage: 'planning', tiers: REASONS },
  architect: { stage: 'planning', tiers: DESIGNS },
  specifier: { stage: 'planning', tiers: BUILDS },
  expander: { stage: 'planning', tiers: CHECKS },
  interviewer: { agent: 'gsd-assumptions-analyzer', stage: 'discuss', tiers: REASONS },
  guide: { stage: 'discuss', tiers: VERIFIES },
  researcher: { agent: 'gsd-phase-researcher', stage: 'research', tiers: RESEARCHES },
  investigator: { stage: 'research', tiers: RESEARCHES },
  archivist: { agent: 'gsd-doc-synthesizer', stage: 'research', tiers: RESEARCHES },
  cartographer: { agent: 'gsd-codebase-mapper', stage: 'research', tiers: SURVEYS },
  mapper: { agent: 'gsd-codebase-mapper', stage: 'research', tiers: SURVEYS },
  historian: { stage: 'research', tiers: SURVEYS },
  integrator: { agent: 'gsd-integration-checker', stage: 'verification', tiers: CHECKS },
  verifier: { agent: 'gsd-verifier', stage: 'verification', tiers: VERIFIES },
  reviewer: { agent: 'gsd-code-reviewer', stage: 'verification', tiers: BUILDS },
  checker: { agent: 'gsd-plan-checker', stage: 'verification', tiers: CHECKS },
  auditor: { agent: 'gsd-nyquist-auditor', stage: 'verification', tiers: CHECKS },
} satisfies Record<keyof typeof ROLES, unknown>;

/** A tier or a name. Undefined leaves the choice to the user, as does a config that sets no profile. */
export function configuredModel(config: Config, role: string): string | undefined {
  const profile = PROFILES[role];
  if (!profile) return undefined;
  const { agent = role, stage, tiers } = profile;
  const named = [`model_overrides.${role}`, `model_overrides.${agent}`, `models.${stage}`]
    .map((key) => storedValue(config, key))
    .find((value) => typeof value === 'string');
  if (named) return named === 'inherit' ? undefined : named;

  const name = setting(config, 'model_profile');
  const isSet = storedValue(config, 'model_profile') === name;
  return isSet && name !== 'inherit' ? tiers[name] : undefined;
}

/** An agent whose roles carry the model that the config asks for. */
export function withConfiguredModels(agent: Agent, readConfig: () => Promise<Config>): Agent {
  let config: Promise<Config> | undefined;
  const withModel = async (role: Role): Promise<Role> => ({
    ...role,
    model: configuredModel(await (config ??= readConfig()), role.name),
  });
  const contextWindow = agent.contextWindow?.bind(agent);
  return {
    requestsPerTurn: agent.requestsPerTurn,
    run: async (role, input, schema) => agent.run(await withModel(role), input, schema),
    contextWindow: contextWindow ? async (role) => contextWindow(await withModel(role)) : undefined,
  };
}
