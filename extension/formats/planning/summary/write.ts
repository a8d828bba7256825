import type { TaskProof } from '../../../model/journal/runs';
import { unique } from '../../../model/lists';
import type { CheckCommand } from '../../../model/planning/documents';
import { baseName } from '../../../model/planning/ids';
import type { Phase, Plan } from '../../../model/planning/project';
import { FrontMatter } from '../../text/frontMatter';
import {
  boldLine,
  bullets,
  code,
  day,
  fenced,
  inline,
  page,
  paragraphs,
  prose,
  section,
  table,
  withFrontMatter,
} from '../../text/render';
import { asList, asRecord, asText, asTexts } from '../../text/yaml';

interface Changed {
  /** A model's word, unlike all the rest. */
  summary: string;
  changes: { path: string; kind: 'added' | 'modified' | 'deleted' }[];
  /** Changed, and not declared. */
  strays: string[];
  notes: string[];
  /** What the user accepted it over. */
  acceptedOver?: string;
}

interface Checked {
  /** Those that can fail have passed, unless they say otherwise. */
  checks: (CheckCommand & { output?: string; passed?: boolean })[];
  /** What else the check asks, which only the verifier can judge. */
  prose: string | null;
}

/** What our code saw of one task. */
export interface TaskRecord extends Changed, Checked {
  name: string;
  /** Its files have changed, by this run or by hand. */
  hasWork: boolean;
  /** It wrote a test for code that a later plan builds. */
  failsOnPurpose: boolean;
}

export function proofOf(task: TaskRecord): TaskProof {
  if (task.acceptedOver !== undefined) return { result: 'accepted', detail: task.acceptedOver };
  const why = whyUnproven(task);
  if (why) return { result: 'unproven', detail: why };
  const commands = task.checks.filter(({ canFail }) => canFail).map(({ command }) => command);
  return { result: 'passed', detail: commands.join(' && ') };
}

const WHOLE_PLAN = 'The plan as a whole';

function whyUnproven({ checks, hasWork }: TaskRecord): string | null {
  if (checks.length === 0) return 'it has no check that can be run';
  if (!checks.some(({ canFail }) => canFail)) return 'its check cannot fail';
  return hasWork ? null : 'nothing was changed for it';
}

const OUTPUT_LINES = 15;

/** Commands stand in fences and not in a table, where their pipes would have to be escaped. */
function checkDetails(title: string, { checks, prose: asked }: Checked, failure = 'Failed'): string {
  const lastLines = (output = '') => output.trimEnd().split('\n').slice(-OUTPUT_LINES).join('\n');
  const commands = checks.map(({ command, canFail, output, passed = true }) =>
    canFail
      ? paragraphs(`${passed ? 'Passed' : failure}:`, fenced(command))
      : paragraphs('Run for its output only:', fenced(`$ ${command}\n${lastLines(output)}`.trimEnd())),
  );
  const details = paragraphs(...commands, asked && `Left to the verifier: ${inline(asked)}`);
  return details ? paragraphs(boldLine(title), details) : '';
}

export interface Execution {
  tasks: TaskRecord[];
  /** The plan's own `<verification>`. */
  verification: Checked;
  /** What was changed after the last task, to make all the checks pass together. */
  afterwards: Changed;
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
  { tasks, verification, afterwards, decisions, commits, headBefore, duration, at }: Execution,
): string {
  const work = [...tasks, afterwards];
  const kinds = new Map(
    work
      .flatMap(({ changes }) => changes)
      .toReversed()
      .map(({ path, kind }) => [path, kind]),
  );
  const deleted = new Set(
    work
      .flatMap(({ changes }) => changes)
      .filter(({ kind }) => kind === 'deleted')
      .map(({ path }) => path),
  );
  const files = (wanted: string) =>
    [...kinds]
      .filter(([path, kind]) => kind === wanted && !deleted.has(path))
      .map(([path]) => path)
      .sort();
  const proofs = [
    ...tasks.map((task) => ({ task: task.name, ...proofOf(task) })),
    ...(afterwards.acceptedOver
      ? [{ task: WHOLE_PLAN, result: 'accepted' as const, detail: afterwards.acceptedOver }]
      : []),
  ];
  const reservations = proofs.filter(({ result }) => result !== 'passed');
  const keys = {
    phase: baseName(phase.key),
    plan: plan.id.slice(plan.id.lastIndexOf('-') + 1),
    subsystem: phase.name,
    tags: [],
    status: 'complete',
    'key-files': { created: files('added'), modified: files('modified') },
    'key-decisions': decisions,
    'requirements-completed': plan.document.requirements,
    proofs,
    actuals: { tasks: tasks.length, commits: commits.length },
    plan_head_before: headBefore ?? undefined,
    duration,
    completed: day(at),
  };
  return withFrontMatter(
    keys,
    `# Plan ${plan.id} Summary`,
    boldLine(plan.title),
    section(
      '## Accomplishments',
      bullets([
        ...tasks.map(({ name, summary }) => `${name}: ${summary}`),
        ...(afterwards.summary ? [`After the last task: ${afterwards.summary}`] : []),
      ]),
    ),
    section(
      '## Task Commits',
      commits.map(({ hash, subject }) => `- ${code(hash.slice(0, 10))} ${inline(subject)}`).join('\n'),
    ),
    section(
      '## Checks',
      table(
        ['Task', 'Result'],
        proofs.map(({ task, result }) => [task, result === 'accepted' ? 'accepted by the user' : result]),
      ),
      bullets(
        reservations.map(({ task, result, detail }) =>
          result === 'accepted'
            ? `${task} was accepted by the user over this: ${detail}`
            : `${task} is unproven: ${detail}.`,
        ),
      ),
      ...tasks.map((task) =>
        checkDetails(task.name, task, task.failsOnPurpose ? 'Failed, as it must' : 'Failed'),
      ),
      checkDetails(WHOLE_PLAN, verification),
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
        unique(work.flatMap(({ strays }) => strays)).map(
          (path) => `${code(path)} was changed, and the plan did not name it.`,
        ),
      ) || 'None.',
    ),
    section('## Issues Encountered', bullets(unique(work.flatMap(({ notes }) => notes)))),
    `## Self-Check: ${reservations.length ? 'UNPROVEN' : 'PASSED'}`,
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
