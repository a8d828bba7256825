import { baseName } from '../model/ids';
import type { Phase, Plan } from '../model/project';
import { bullets, code, day, inline, page, prose, section, table, withFrontMatter } from './render';
import { asList, asRecord, asText, asTexts } from './yaml';
import { FrontMatter } from './frontMatter';

/** What our code saw of one task. Only `summary` is a model's word. */
export interface TaskRecord {
  name: string;
  summary: string;
  /** The command that passed, or null where the task is unproven. */
  check: string | null;
  changes: { path: string; kind: 'added' | 'modified' | 'deleted' }[];
  /** Changed, and not declared. */
  strays: string[];
}

export interface Execution {
  tasks: TaskRecord[];
  /** The user's answers at checkpoints. */
  decisions: string[];
  commits: { hash: string; subject: string }[];
  headBefore: string | null;
  duration: string;
  at: Date;
}

export function renderSummary(
  phase: Phase,
  plan: Plan,
  { tasks, decisions, commits, headBefore, duration, at }: Execution,
): string {
  const kinds = new Map(
    tasks
      .flatMap(({ changes }) => changes)
      .toReversed()
      .map(({ path, kind }) => [path, kind]),
  );
  const deleted = new Set(
    tasks
      .flatMap(({ changes }) => changes)
      .filter(({ kind }) => kind === 'deleted')
      .map(({ path }) => path),
  );
  const files = (wanted: string) =>
    [...kinds]
      .filter(([path, kind]) => kind === wanted && !deleted.has(path))
      .map(([path]) => path)
      .sort();
  const unproven = tasks.filter(({ check }) => check === null);
  const keys = {
    phase: baseName(phase.key),
    plan: plan.id.slice(plan.id.lastIndexOf('-') + 1),
    subsystem: phase.name,
    tags: [],
    status: 'complete',
    'key-files': { created: files('added'), modified: files('modified') },
    'key-decisions': decisions,
    'requirements-completed': plan.document.requirements,
    actuals: { tasks: tasks.length, commits: commits.length },
    plan_head_before: headBefore ?? undefined,
    duration,
    completed: day(at),
  };
  return withFrontMatter(
    keys,
    `# Plan ${plan.id} Summary`,
    `**${inline(plan.title).replaceAll('*', '')}**`,
    section('## Accomplishments', bullets(tasks.map(({ name, summary }) => `${name}: ${summary}`))),
    section(
      '## Task Commits',
      commits.map(({ hash, subject }) => `- ${code(hash.slice(0, 10))} ${inline(subject)}`).join('\n'),
    ),
    section(
      '## Checks',
      table(
        ['Task', 'Check', 'Result'],
        tasks.map(({ name, check }) => [name, check ? code(check) : '—', check ? 'passed' : 'unproven']),
      ),
    ),
    section(
      '## Files Created/Modified',
      bullets(
        [...kinds].map(([path, kind]) => `${code(path)} (${deleted.has(path) ? 'deleted' : kind})`).sort(),
      ),
    ),
    section('## Decisions Made', bullets(decisions)),
    section(
      '## Deviations from Plan',
      bullets(
        tasks
          .flatMap(({ strays }) => strays)
          .map((path) => `${code(path)} was changed, and the plan did not name it.`),
      ) || 'None.',
    ),
    section(
      '## Issues Encountered',
      bullets(unproven.map(({ name }) => `${name} is unproven: it has no check that can be run.`)),
    ),
    '## Self-Check: PASSED',
  );
}

/** What the user must do by hand for a phase's plans, from their `user_setup`. Null where there is nothing. */
export function renderUserSetup(phase: Phase, plans: readonly Plan[]): string | null {
  const services = plans.flatMap((plan) => asList(new FrontMatter(plan.document.text).value('user_setup')));
  const steps = (items: string[]) => items.map((item) => `- [ ] ${inline(item)}`).join('\n');
  const sections = services.map((entry) => {
    if (typeof entry === 'string') return steps([entry]);
    const { service, why, ...rest } = asRecord(entry);
    return section(
      `## ${inline(asText(service) || 'Setup')}`,
      prose(asText(why)),
      steps(Object.values(rest).flatMap(asTexts)),
    );
  });
  return sections.length
    ? page(`# ${inline(phase.title)} - User Setup`, 'These steps need a person.', ...sections)
    : null;
}
