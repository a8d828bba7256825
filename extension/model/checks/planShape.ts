/** Is a plan that has yet to run complete enough, and small enough, to hand to a model? */
import { oneOf } from '../patterns';
import type { PlanTask } from '../planning/documents';
import { isCheckpoint } from '../planning/lookup';
import type { Plan } from '../planning/project';
import { plannedFiles } from '../progress/conflicts';
import { type Diagnostic, diagnostic } from './diagnostic';
import { keyPlace, setKey } from './planKeys';

const MAX_TASKS = 3;
const MAX_FILES = 8;

const REQUIRED_KEYS = [
  'phase',
  'plan',
  'type',
  'wave',
  'depends_on',
  'files_modified',
  'autonomous',
  'requirements',
  'must_haves',
];
const ESSENTIAL = ['files', 'action', 'verify', 'done'];
const HELPFUL = ['read_first', 'acceptance_criteria'];
const LOOKS = oneOf`looks?, seems?, feels?, appears?`;
const GOOD = oneOf`correct, good, right, fine, nice, ok, okay, great, reasonable`;
const EMPTY_PRAISE = oneOf`works? (?:correctly|properly|well|fine|as expected),
  properly (?:configured|implemented|set up), is (?:clean|intuitive|user-friendly|well[- ]written), good enough`;
// "The page looks right", "Login works as expected"
const VAGUE = new RegExp(String.raw`\b(?:${LOOKS} ${GOOD}|${EMPTY_PRAISE})\b`, 'i');

export function checkPlanShape(plan: Plan): Diagnostic[] {
  return [...missingKeys(plan), ...checkpoints(plan), ...size(plan), ...tasks(plan)];
}

function missingKeys(plan: Plan): Diagnostic[] {
  const missing = REQUIRED_KEYS.filter((key) => plan.document.lineOf(key) === null);
  return missing.length
    ? [diagnostic('warning', 'frontmatter-invalid', plan, `The front matter lacks ${missing.join(', ')}.`)]
    : [];
}

function checkpoints(plan: Plan): Diagnostic[] {
  const checkpoint = plan.tasks.find(isCheckpoint);
  if (!checkpoint || plan.document.autonomous !== true) return [];
  const message = `The plan says it is autonomous, but its task at line ${checkpoint.line} waits for a person.`;
  return [
    diagnostic(
      'error',
      'checkpoint-autonomous',
      keyPlace(plan, 'autonomous'),
      message,
      setKey(plan, 'autonomous', 'false'),
    ),
  ];
}

function size(plan: Plan): Diagnostic[] {
  const [work, files] = [
    plan.tasks.filter((task) => !isCheckpoint(task) && !task.name.includes('[BLOCKING]')).length,
    plannedFiles(plan).length,
  ];
  const excess = [work > MAX_TASKS && `${work} tasks`, files > MAX_FILES && `${files} files`].filter(Boolean);
  const message = `The plan has ${excess.join(' and ')}. Models do their best work on at most ${MAX_TASKS} tasks and ${MAX_FILES} files, so split it.`;
  return excess.length
    ? [
        diagnostic(
          'warning',
          'plan-too-large',
          plan.tasks[MAX_TASKS] ?? keyPlace(plan, 'files_modified'),
          message,
        ),
      ]
    : [];
}

function tasks(plan: Plan): Diagnostic[] {
  if (plan.tasks.every(({ type }) => type === 'heading')) {
    return [
      diagnostic(
        'warning',
        'task-incomplete',
        plan.tasks[0] ?? plan,
        'The plan has no <task> elements, so nothing says how to check each step.',
      ),
    ];
  }
  return plan.tasks
    .filter((task) => task.status !== 'done' && !isCheckpoint(task))
    .flatMap((task) => {
      const vague = vagueCriteria(task);
      // Beside a command that decides, loose words do no harm.
      return [...missingParts(task), ...(vague.length > 0 && plan.document.hasRealCheck(task) ? [] : vague)];
    });
}

function missingParts(task: PlanTask): Diagnostic[] {
  // An empty <files> or <read_first> says "none", which is an answer.
  const lacks = (name: string) =>
    ['files', 'read_first'].includes(name) ? task.field(name) === null : !task.field(name);
  const essential = [...(task.named ? [] : ['name']), ...ESSENTIAL.filter(lacks)];
  const missing = [...essential, ...HELPFUL.filter(lacks)];
  const withAnAction = essential.length ? 'warning' : 'info';
  const severity = lacks('action') ? 'error' : withAnAction;
  return missing.length
    ? [
        diagnostic(
          severity,
          'task-incomplete',
          task,
          `The task lacks ${missing.map((name) => `<${name}>`).join(', ')}.`,
        ),
      ]
    : [];
}

function vagueCriteria(task: PlanTask): Diagnostic[] {
  const criteria = ['acceptance_criteria', 'done', 'verify'].flatMap(
    (name) => task.field(name)?.split('\n') ?? [],
  );
  return criteria.flatMap((criterion) => {
    const phrase = VAGUE.exec(criterion)?.[0];
    // A criterion that also names code or a number has something to hold on to.
    if (!phrase || /[`\d]/.test(criterion.replace(/^\s*\d+[.)]/, ''))) return [];
    const offset = Math.max(
      0,
      task.text.split('\n').findIndex((line) => line.includes(criterion.trim())),
    );
    const message = `"${phrase}" cannot be checked. Name a command, a string or a behaviour that shows it.`;
    return diagnostic(
      'warning',
      'criteria-uncheckable',
      { path: task.path, line: task.line + offset },
      message,
    );
  });
}
