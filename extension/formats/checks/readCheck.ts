/** Reads a check into the commands to run and the prose for the verifier. docs/checks.md lists the forms. */
import type { Command } from 'unbash';
import type { Check, CheckCommand } from '../../model/planning/documents';
import type { TaskEntry } from '../../model/planning/lookup';
import { type Checkout, findCheckout } from './checkout';
import { automatedBlocks } from './elements';
import { mayFail, shellOptions } from './exitStatus';
import { asksOnlySuccess, expectedOf } from './expectation';
import { type Mention, type Passage, passagesOf } from './passages';
import { changesFiles, needsServer, reachesOutside } from './programs';
import { isCommand, type Marking } from './recognise';
import { relocateCommand } from './relocate';
import { withCommentsApplied, withoutBarred, withoutOuterComments, withoutWatch } from './runnable';
import { parseScript } from './syntax';
import { unmask } from './unmask/unmask';
import { inNamedFolder } from './workingFolder';

/** What a task gives as its check, command or prose. */
export function checkText({ plan, task }: TaskEntry): string | null {
  return (plan ? task.field('verify') : task.tags.verify) || null;
}

/** Whether a bare shell script, as it stands, can fail. One that bash refuses does. */
export function canFail(script: string): boolean {
  const parsed = parseScript(script);
  return parsed === null || mayFail(parsed, shellOptions(parsed));
}

/** Without a `checkout`, the author's is guessed from the check alone. */
export function readCheck(text: string | null, checkout?: Checkout): Check {
  return read(text ?? '', checkout, () => false);
}

/** A plan's `<verification>` is written for a person, so even its bare commands are read as prose is. */
export function readVerification(text: string | null, checkout?: Checkout): Check {
  return read(text ?? '', checkout, isBarredInProse);
}

function isBarredInProse(command: Command): boolean {
  return needsServer(command) || reachesOutside(command) || changesFiles(command);
}

function read(written: string, given: Checkout | undefined, isBarred: (command: Command) => boolean): Check {
  const text = written.replaceAll('\r\n', '\n').trim();
  const checkout = given ?? findCheckout(text, { roots: [], subfolder: '', has: () => false });
  const readPart = (part: string, marking: Marking) => {
    if (!isCommand(part, marking)) return passagesOf(part).map((passage) => readPassage(passage, checkout));
    const { command, isWhole } = prepare(part, checkout, isBarred);
    const hasComment = /(?:^|\s)# /.test(part) && withoutOuterComments(part) !== part;
    return [{ commands: command ? [toRun(command, true)] : [], prose: isWhole && !hasComment ? null : part }];
  };
  const { blocks, rest } = automatedBlocks(text);
  // A check that is one code span and nothing else is meant as a command, also of a program that we do not know.
  const onlySpan = /^`([^`]+)`$/.exec(text)?.[1];
  if (onlySpan && isCommand(onlySpan, 'declared')) return combined(readPart(onlySpan, 'declared'));
  if (blocks.length === 0) return combined(readPart(rest, 'bare'));
  return combined([...blocks.flatMap((block) => readPart(block, 'declared')), { commands: [], prose: rest }]);
}

function combined(parts: Check[]): Check {
  const commands = new Map<string, CheckCommand>();
  for (const found of parts.flatMap((part) => part.commands)) {
    if (!commands.get(found.command)?.canFail) commands.set(found.command, found);
  }
  const prose = parts.flatMap((part) => part.prose || []).join('\n');
  return { commands: [...commands.values()], prose: prose.trim() || null };
}

/** `isWhole` is false where a part had to be left out, and so is the verifier's to judge. */
function prepare(written: string, checkout: Checkout, isBarred: (command: Command) => boolean) {
  const finite = withoutWatch(withCommentsApplied(written));
  const allowed = withoutBarred(finite, isBarred);
  return { command: relocateCommand(withoutOuterComments(allowed), checkout), isWhole: allowed === finite };
}

function toRun(written: string, decides: boolean): CheckCommand {
  if (!decides) return { command: written, canFail: false };
  const command = unmask(written);
  return canFail(command) ? { command, canFail: true } : { command: written, canFail: false };
}

function readPassage({ text, mentions }: Passage, checkout: Checkout): Check {
  const parts = mentions.map((mention) => readMention(mention, checkout));
  const isSettled = parts.length > 0 && parts.every((part) => part.isSettled);
  const otherWords = mentions.reduce((rest, { command }) => rest.replace(command, ''), text);
  const isFenced = /^\s*(?:```|~~~)/.test(text);
  const asksMore = isFenced
    ? /(?:^|\s)# /.test(text)
    : !asksOnlySuccess(otherWords.replace(/^\s*\d+[.)]/, ''));
  return { commands: parts.flatMap(({ found }) => found ?? []), prose: isSettled && !asksMore ? null : text };
}

/** `isSettled`: its exit code answers all that the command was named for. */
function readMention({ command: written, before, after }: Mention, checkout: Checkout) {
  const { command, isWhole } = prepare(written, checkout, isBarredInProse);
  if (!command) return { found: null, isSettled: false };
  const expected = expectedOf(command, before, after);
  const placed = inNamedFolder(expected.command, before, after);
  const found = toRun(placed.command, expected.decides && placed.decides);
  return { found, isSettled: isWhole && found.canFail };
}
