/** The keys of `.planning/config.json`: their types and defaults, as GSD defines them. */
import { sectionFault } from './prSections';

export interface KeySpec<T = unknown> {
  type: 'boolean' | 'integer' | 'string' | 'array';
  /** Absent where the key has no default. */
  fallback?: T;
  choices?: readonly string[];
  minimum?: number;
  nullable?: boolean;
}

const flag = (fallback: boolean) => ({ type: 'boolean', fallback }) as const satisfies KeySpec;
const whole = (fallback: number, minimum = 0) =>
  ({ type: 'integer', fallback, minimum }) as const satisfies KeySpec;
const text = (fallback: string) => ({ type: 'string', fallback }) as const satisfies KeySpec;
const choice = <T extends string>(...choices: [T, ...T[]]) =>
  ({ type: 'string', fallback: choices[0], choices }) as const;
const NULL_TEXT = { type: 'string', fallback: null as string | null, nullable: true } as const;
const NO_DEFAULT = { type: 'string', nullable: true } as const;
const LIST = { type: 'array', fallback: [] as unknown[] } as const;

/** GSD Core acts on these. We check, get and set them, and do nothing else with them. */
const KEYS_WITHOUT_EFFECT = {
  search_gitignored: flag(false),
  phase_naming: choice('sequential', 'custom'),
  phase_id_convention: NO_DEFAULT,
  'planning.search_gitignored': flag(false),
  'planning.sub_repos': LIST,
  'parallelization.task_level': flag(false),
  'parallelization.skip_checkpoints': flag(true),
  'parallelization.min_plans_for_parallel': whole(2, 1),
  'workflow.pattern_mapper': flag(true),
  'workflow.node_repair': flag(true),
  'workflow.post_planning_gaps': flag(true),
  'workflow.ui_review': flag(true),
  'workflow.ai_integration_phase': flag(true),
  'workflow._auto_chain_active': flag(false),
  'workflow.research_before_questions': flag(false),
  'workflow.worktree_skip_hooks': flag(false),
  'workflow.plan_bounce': flag(false),
  'workflow.cross_ai_execution': flag(false),
  'workflow.auto_prune_state': flag(false),
  'workflow.discuss_mode': choice('discuss', 'assumptions'),
  'workflow.max_discuss_passes': whole(3, 1),
  'workflow.human_verify_mode': choice('end-of-phase', 'mid-flight'),
  'workflow.code_review_command': NULL_TEXT,
  'workflow.node_repair_budget': whole(2),
  'workflow.inline_plan_threshold': whole(2),
  'workflow.smart_zone_tokens': whole(100_000, 1),
  'workflow.subagent_timeout': whole(300_000, 1),
  'workflow.build_command': NO_DEFAULT,
  'git.protected_branches': { type: 'array' },
  'git.allow_default_branch_commits': { type: 'boolean' },
  'graphify.enabled': flag(false),
  'review.default_reviewers': { type: 'array', nullable: true },
  'plan_review.source_grounding': flag(true),
} satisfies Record<string, KeySpec>;

export const CONFIG_KEYS = {
  mode: choice('interactive', 'yolo'),
  granularity: choice('standard', 'coarse', 'fine'),
  model_profile: choice('balanced', 'quality', 'budget', 'adaptive', 'inherit'),
  commit_docs: flag(true),
  context_window: whole(200_000, 1),
  project_code: NULL_TEXT,
  response_language: NO_DEFAULT,
  'planning.commit_docs': flag(true),

  parallelization: flag(true),
  'parallelization.enabled': flag(true),
  'parallelization.plan_level': flag(true),
  'parallelization.max_concurrent_agents': whole(3, 1),

  'workflow.research': flag(true),
  'workflow.plan_check': flag(true),
  'workflow.verifier': flag(true),
  'workflow.nyquist_validation': flag(true),
  'workflow.code_review': flag(true),
  'workflow.use_worktrees': flag(true),
  'workflow.security_enforcement': flag(true),
  'workflow.context_coverage_gate': flag(true),
  'workflow.ui_phase': flag(true),
  'workflow.ui_safety_gate': flag(true),
  'workflow.debug_specialist': flag(true),
  'workflow.auto_advance': flag(false),
  'workflow.skip_discuss': flag(false),
  'workflow.text_mode': flag(false),
  'workflow.tdd_mode': flag(false),
  'workflow.code_review_depth': choice('standard', 'quick', 'deep'),
  'workflow.test_gate_timeout': whole(600, 1),
  'workflow.test_command': NO_DEFAULT,
  'workflow.worktree_setup_command': NO_DEFAULT,
  'workflow.security_asvs_level': whole(1, 1),
  'workflow.security_block_on': choice('high', 'critical', 'medium', 'low', 'none'),

  'git.branching_strategy': choice('none', 'phase', 'milestone'),
  'git.base_branch': NULL_TEXT,
  'git.create_tag': flag(true),
  'git.phase_branch_template': text('gsd/phase-{phase}-{slug}'),
  'git.milestone_branch_template': text('gsd/{milestone}-{slug}'),
  'git.quick_branch_template': NULL_TEXT,

  'gates.confirm_project': flag(true),
  'gates.confirm_roadmap': flag(true),
  'gates.confirm_plan': flag(true),
  'gates.confirm_transition': flag(true),

  'ship.pr_body_sections': LIST,
  'intel.enabled': flag(false),
  ...KEYS_WITHOUT_EFFECT,
} satisfies Record<string, KeySpec>;

export type ConfigKey = keyof typeof CONFIG_KEYS;

type ValueOf<K extends ConfigKey> = (typeof CONFIG_KEYS)[K] extends { fallback: infer T } ? T : unknown;

export interface Config {
  /** The parsed files, the overriding one first. */
  layers: unknown[];
  /** Why a file could not be read. A broken config never passes for an absent one. */
  broken: string | null;
}

export const NO_CONFIG: Config = { layers: [], broken: null };

/** Other places, some from older releases, where a key's value may stand. */
const ALIASES: Record<string, string[] | undefined> = {
  commit_docs: ['planning.commit_docs'],
  'planning.commit_docs': ['commit_docs'],
  search_gitignored: ['planning.search_gitignored'],
  'planning.sub_repos': ['sub_repos'],
  'parallelization.enabled': ['parallelization'],
  'git.branching_strategy': ['branching_strategy'],
};

const DEPTHS: Record<string, string | undefined> = {
  quick: 'coarse',
  standard: 'standard',
  comprehensive: 'fine',
};

export function keySpec(key: string): KeySpec | undefined {
  if (/^(model_overrides|models)\.[\w-]+$/.test(key) && !key.endsWith('.__proto__')) return NO_DEFAULT;
  return Object.hasOwn(CONFIG_KEYS, key) ? CONFIG_KEYS[key as ConfigKey] : undefined;
}

/** Whether setting this key changes anything that we do. */
export function hasEffect(key: string): boolean {
  const isOlderName = key === 'depth' || key === 'branching_strategy';
  return isOlderName || (keySpec(key) !== undefined && !Object.hasOwn(KEYS_WITHOUT_EFFECT, key));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function aliasesOf(key: string): string[] {
  return (Object.hasOwn(ALIASES, key) && ALIASES[key]) || [];
}

export function valueAt(root: unknown, key: string): unknown {
  const step = (node: unknown, part: string) =>
    isRecord(node) && Object.hasOwn(node, part) ? node[part] : undefined;
  return key.split('.').reduce(step, root);
}

/** What the files say for a key, whether or not it is valid. */
export function storedValue({ layers }: Config, key: string): unknown {
  for (const layer of layers) {
    const aliased = aliasesOf(key).map((alias) => valueAt(layer, alias));
    const legacy = key === 'granularity' ? DEPTHS[String(valueAt(layer, 'depth'))] : undefined;
    const candidates = [valueAt(layer, key), ...aliased.filter((value) => !isRecord(value)), legacy];
    const found = candidates.find((value) => value !== undefined);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** What a valid value would look like, or null where `value` is one. */
export function expectation(key: string, spec: KeySpec, value: unknown): string | null {
  if (value === null && spec.nullable) return null;
  if (spec.choices)
    return spec.choices.some((one) => one === value) ? null : `one of ${spec.choices.join(', ')}`;
  switch (spec.type) {
    case 'boolean':
      return typeof value === 'boolean' || (key === 'parallelization' && isRecord(value))
        ? null
        : 'true or false';
    case 'integer': {
      const minimum = spec.minimum ?? 0;
      return Number.isInteger(value) && Number(value) >= minimum ? null : `a whole number from ${minimum}`;
    }
    case 'string':
      return typeof value === 'string' ? null : 'text';
    case 'array':
      if (!Array.isArray(value)) return 'a list';
      return key === 'ship.pr_body_sections' ? sectionsExpectation(value) : null;
  }
}

function sectionsExpectation(entries: unknown[]): string | null {
  const faults = entries.map((entry) => (isRecord(entry) ? sectionFault(entry) : 'is no object'));
  const index = faults.findIndex(Boolean);
  return index < 0 ? null : `a list of sections (entry ${index + 1} ${faults[index] ?? ''})`;
}

/** A key's value, or its default where it is absent or invalid. */
export function setting<K extends ConfigKey>(config: Config, key: K): ValueOf<K> {
  const spec: KeySpec = CONFIG_KEYS[key];
  const value = storedValue(config, key);
  return (expectation(key, spec, value) === null ? value : spec.fallback) as ValueOf<K>;
}
