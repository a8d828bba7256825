/** What the plan checker says of a plan's checks: one that cannot fail, and one tied to a checkout. */
import type { CheckFault, PlanDocument, PlanTask } from '../../model/planning/documents';
import { isCheckpoint } from '../../model/planning/lookup';
import { element } from '../planning/plan/tasks';
import { amongPlanned, type Checkout, findCheckout } from './checkout';
import { automatedBlocks, outsideTasks } from './elements';
import { passagesOf } from './passages';
import { canFail, readCheck } from './readCheck';
import { isCommand } from './recognise';
import { relocateCommand } from './relocate';
import { withoutOuterComments } from './runnable';
import { hasMaskedStep } from './unmask/unmask';
import { withoutMasks } from './unmask/withoutMasks';

type PlanParts = Pick<PlanDocument, 'text' | 'tasks' | 'filesModified'>;

/** Lines of the plan, from `line` on. */
interface Excerpt {
  line: number;
  text: string;
}

/** A command as the plan has it. */
interface Written {
  command: string;
  /** It stands alone, so no words around it can say what to make of its output. */
  standsAlone: boolean;
  line: number;
  fix: (title: string, mended: string) => Pick<CheckFault, 'fix'>;
}

/** More than any real check has. It bounds the searches for their lines. */
const MAX_COMMANDS = 100;

/** The checker asks after each edit of any file, so a plan keeps its answer. */
export function faultsOnDemand(plan: () => PlanParts): PlanDocument['checkFaults'] {
  let kept: { root: string; faults: CheckFault[] } | undefined;
  return (root) => {
    if (kept?.root !== root) kept = { root, faults: checkFaults(plan(), root) };
    return kept.faults;
  };
}

function checkFaults(plan: PlanParts, root: string): CheckFault[] {
  const planned = [...plan.filesModified, ...plan.tasks.flatMap((task) => task.files())];
  const checkout = findCheckout(plan.text, { roots: [root], subfolder: '', has: amongPlanned(planned) });
  const ofTasks = plan.tasks
    .filter((task) => task.status !== 'done' && !isCheckpoint(task))
    .flatMap((task) => taskFaults(task, checkout));
  const rest = outsideTasks(plan);
  const closing = writtenCommands(element(rest, 'verification'), { line: 1, text: rest });
  return [...ofTasks, ...closing.flatMap((written) => absolutePath(written, checkout))];
}

function taskFaults(task: PlanTask, checkout: Checkout): CheckFault[] {
  const check = task.field('verify');
  const commands = writtenCommands(check, task);
  const paths = commands.flatMap((written) => absolutePath(written, checkout));
  const masked = commands.flatMap(maskedResult);
  const [first] = commands;
  if (!first || masked.length) return [...paths, ...masked];
  // A command that only shows something is welcome beside one that decides.
  const toRun = readCheck(check, checkout).commands;
  if (toRun.length === 0 || toRun.some((one) => one.canFail)) return paths;
  const message =
    'No exit code decides this check, so it proves nothing. Use a command that fails until the task is done.';
  return [...paths, { code: 'check-cannot-fail', line: first.line, message }];
}

function absolutePath({ command, line, fix }: Written, checkout: Checkout): CheckFault[] {
  const mended = relocateCommand(command, checkout);
  if (mended === command) return [];
  const message =
    "The check names one checkout by its absolute path. Write paths from the project's folder, where checks run.";
  return [{ code: 'check-absolute-path', line, message, ...fix('Make the path relative', mended) }];
}

function maskedResult({ command, standsAlone, line, fix }: Written): CheckFault[] {
  if (!standsAlone || (canFail(command) && !hasMaskedStep(command))) return [];
  const mended = withoutMasks(command);
  if (!canFail(mended)) return [];
  const message =
    'As written, a step of the check cannot fail it: what follows that step hides its exit code.';
  return [{ code: 'check-cannot-fail', line, message, ...fix('Let the check fail', mended) }];
}

function writtenCommands(check: string | null, excerpt: Excerpt): Written[] {
  if (!check) return [];
  const { blocks, rest } = automatedBlocks(check);
  const found = (blocks.length ? blocks : [rest]).flatMap((part) => {
    if (isCommand(part, blocks.length ? 'declared' : 'bare')) return [{ command: part, standsAlone: true }];
    return passagesOf(part)
      .flatMap(({ mentions }) => mentions)
      .map(({ command, after }) => ({ command, standsAlone: after === '' }));
  });
  // The action may name the same command, so the search starts at the check.
  let from = Math.max(0, excerpt.text.search(/(?<!`)<verif(?:y|ication)\b|\*\*verify/i));
  return found.slice(0, MAX_COMMANDS).map(({ command: whole, standsAlone }) => {
    const command = withoutOuterComments(whole);
    const { offset, ...place } = locate(command, excerpt, from);
    from = offset;
    return { command, standsAlone, ...place };
  });
}

function escaped(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** A plan may write `&&` as it is or as `&amp;&amp;`, and a fix keeps to its way. */
const SPELLINGS = [(text: string) => text, escaped, (text: string) => text.replaceAll('&&', '&amp;&amp;')];

function locate(command: string, { line, text }: Excerpt, from: number) {
  const lines = command.split('\n');
  const [firstLine = ''] = lines;
  const spell = SPELLINGS.find((spelling) => text.includes(spelling(firstLine), from));
  const offset = spell ? text.indexOf(spell(firstLine), from) : from;
  const above = text.slice(0, offset).split('\n');
  const start = line + above.length - 1;

  // A quick fix replaces part of one line, so it is offered where just one differs.
  const fix: Written['fix'] = (title, mended) => {
    const mendedLines = mended.split('\n');
    const changed = lines.flatMap((old, index) => (old === mendedLines[index] ? [] : index));
    const dropsFirstLine = lines.slice(1).join('\n').trim() === mended;
    const isOneLine = changed.length === 1 && mendedLines.length === lines.length;
    if (!spell || !(dropsFirstLine || isOneLine)) return {};
    const index = dropsFirstLine ? 0 : (changed[0] ?? 0);
    const old = spell(lines[index] ?? '');
    const source = text.split('\n')[above.length - 1 + index] ?? '';
    const column = source.indexOf(old, index === 0 ? above.at(-1)?.length : 0);
    const replacement = dropsFirstLine ? '' : spell(mendedLines[index] ?? '');
    return column < 0
      ? {}
      : { fix: { title, line: start + index, column, length: old.length, text: replacement } };
  };
  return { offset: spell ? offset + firstLine.length : from, line: start, fix };
}
