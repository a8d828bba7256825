import { unique } from '../../../model/lists';
import { escaped } from './escapes';
import { fenced, flat, paragraphs, withFrontMatter } from '../../text/render';

interface TaskContent {
  type: string;
  name: string;
  files: string[];
  read_first: string[];
  action: string;
  verify: string;
  acceptance_criteria: string[];
  done: string;
  options?: string[];
}

export interface PlanContent {
  objective: string;
  tdd: boolean;
  requirements: string[];
  decisions: string[];
  files_deleted: string[];
  user_setup: { service: string; why: string; steps: string[] }[];
  must_haves: { truths: string[]; artifacts: object[]; key_links: object[] };
  threats: { threat: string; severity: string; mitigation: string }[];
  no_threats_because?: string;
  tasks: TaskContent[];
}

export interface PlanPosition {
  /** The phase's folder name. */
  phase: string;
  number: string;
  wave: number;
  dependsOn: string[];
  gapClosure: boolean;
  /** Null where no threat model is asked for. */
  asvsLevel: number | null;
}

/** Inside an element only tags are structure, so Markdown's marks need no backslash. */
const list = (items: readonly string[]) => items.map((item) => `- ${flat(item)}`).join('\n');

/** Spaces and line ends can matter in a command. */
const listedCheck = (check: string) => (check.includes('\n') ? fenced(check) : `- ${check}`);

const block = (tag: string, text: string) => `<${tag}>\n${escaped(text)}\n</${tag}>`;

function child(tag: string, text: string): string {
  return text.includes('\n')
    ? `  <${tag}>\n${escaped(text)}\n  </${tag}>`
    : `  <${tag}>${escaped(text)}</${tag}>`;
}

export function renderPlan(
  plan: PlanContent,
  { phase, number, wave, dependsOn, gapClosure, asvsLevel }: PlanPosition,
): string {
  const keys = {
    phase,
    plan: number,
    type: plan.tdd ? 'tdd' : 'execute',
    wave,
    depends_on: dependsOn,
    files_modified: unique(plan.tasks.flatMap(({ files }) => files)).filter(
      (file) => !plan.files_deleted.includes(file),
    ),
    ...(plan.files_deleted.length && { files_deleted: plan.files_deleted }),
    autonomous: plan.tasks.every(({ type }) => type === 'auto'),
    ...(gapClosure && { gap_closure: true }),
    requirements: plan.requirements,
    ...(plan.user_setup.length && { user_setup: plan.user_setup }),
    must_haves: plan.must_haves,
  };
  const threats = plan.threats
    .map(
      ({ threat, severity, mitigation }) =>
        `- Threat: ${flat(threat)}\n  Severity: ${severity}\n  Mitigation: ${flat(mitigation) || 'Accepted'}`,
    )
    .join('\n');
  const threatModel = threats || (plan.no_threats_because && `No threats: ${flat(plan.no_threats_because)}`);
  const checks = plan.tasks.filter(({ type }) => type === 'auto').map(({ verify }) => verify.trim());
  return withFrontMatter(
    keys,
    block(
      'objective',
      paragraphs(
        plan.objective,
        plan.decisions.length > 0 && `Decisions: ${flat(plan.decisions.join(', '))}`,
      ),
    ),
    `<tasks>\n\n${paragraphs(...plan.tasks.map(renderTask))}\n\n</tasks>`,
    asvsLevel !== null &&
      threatModel &&
      block('threat_model', paragraphs(`ASVS level ${asvsLevel}`, threatModel)),
    block('verification', checks.map(listedCheck).join('\n')),
    block('success_criteria', list(plan.must_haves.truths)),
  );
}

function renderTask(task: TaskContent, index: number): string {
  const name = child('name', `Task ${index + 1}: ${flat(task.name).replace(/^task \d+[\s:.)—–-]+/i, '')}`);
  const signal = child('resume-signal', 'Answer to go on.');
  const options = (task.options ?? []).map(
    (option, at) => `    <option id="${at + 1}"><name>${escaped(flat(option))}</name></option>`,
  );
  const byType: Record<string, string[] | undefined> = {
    'checkpoint:human-verify': [
      child('what-built', task.action),
      child('how-to-verify', task.verify),
      signal,
    ],
    'checkpoint:human-action': [
      child('action', task.action),
      child('instructions', task.action),
      child('verification', task.verify),
      signal,
    ],
    'checkpoint:decision': [
      child('decision', task.action),
      '  <options>',
      ...options,
      '  </options>',
      signal,
    ],
  };
  const children = byType[task.type] ?? [
    child('files', task.files.join(', ')),
    child('read_first', task.read_first.join(', ')),
    child('action', task.action),
    `  <verify>\n  ${child('automated', task.verify)}\n  </verify>`,
    child('acceptance_criteria', `${list(task.acceptance_criteria)}\n`),
    child('done', task.done),
  ];
  return [`<task type="${task.type}">`, name, ...children, '</task>'].join('\n');
}
