/** The commands that a task's action tells the agent to run, such as installs and generators. */
import type { Command } from 'unbash';
import { anyWord } from '../../model/patterns';
import type { Checkout } from './checkout';
import { passagesOf } from './passages';
import { anyCommand, destroys, needsServer, reachesOutside } from './programs';
import { relocateCommand } from './relocate';
import { withoutBarred, withoutOuterComments } from './runnable';
import { commandsIn, nodesIn, parseScript, programOf, textOf, wordsOf } from './syntax';

/** Words that lead to a command to run, and not to one that the new code or its docs will hold. */
const TELLS_TO_RUN = anyWord`run, re-?run, running, execute, install, generate, regenerate, scaffold,
  initiali[sz]e, verify, confirm, check, build, via, with, using, then`;
// "Add a usage section with `npm start`"
const DESCRIBES_CONTENT = anyWord`document, readme, example, usage, contents?, script, template, section,
  snippet, users?`;
// The second word of `npm install` or `go mod tidy`
const SETS_UP = /^(?:install|i|add|ci|get|mod|sync|init|create|generate|new|restore)$/;

export function commandsInAction(action: string, checkout: Checkout): string[] {
  const commands = passagesOf(action.replaceAll('\r\n', '\n'))
    .flatMap(({ mentions }) => mentions)
    .filter(({ command, before }) => isInstruction(command, before.slice(-200)))
    .flatMap(({ command }) => separately(relocateCommand(withoutOuterComments(command), checkout)))
    .filter((command) => isComplete(command) && withoutBarred(command, needsApproval) === command);
  return [...new Set(commands)];
}

function isInstruction(command: string, before: string): boolean {
  if (command.startsWith('#!') || DESCRIBES_CONTENT.test(before.replace(/\brun\b.*/i, ''))) return false;
  if (!before.trim() || TELLS_TO_RUN.test(before)) return true;
  const script = parseScript(command);
  return script !== null && anyCommand(script, (one) => SETS_UP.test(wordsOf(one)[1] ?? ''));
}

/** Part of a script that the task is to write has variables, functions or a bare path. An instruction has none. */
function isComplete(command: string): boolean {
  const script = parseScript(command);
  if (!script) return false;
  const isScriptPart = nodesIn(script).some(({ type }) =>
    /^(?:SimpleExpansion|ParameterExpansion|Function|Case)$/.test(type),
  );
  return (
    !isScriptPart &&
    anyCommand(script, ({ name, args }) => args.length > 0 || /^(?:\.\/|\w+$)/.test(name?.text ?? ''))
  );
}

/** The agent runs the lines of a block one at a time, unless they depend on each other. */
function separately(text: string): string[] {
  const script = parseScript(text);
  if (!script) return [];
  const sharesState =
    nodesIn(script).some(({ type }) => type === 'HereDoc' || type === 'Function') ||
    script.commands.some(
      ({ command }) =>
        command.type === 'Command' && /^(?:cd|source|\.|export|set|)$/.test(programOf(command)),
    );
  if (!sharesState) return script.commands.map((statement) => textOf(text, statement));
  const allowed = withoutBarred(text, needsApproval);
  return allowed && commandsIn(script).some((command) => !/^(?:cd|export|)$/.test(programOf(command)))
    ? [allowed]
    : [];
}

function needsApproval(command: Command): boolean {
  const [program, ...args] = wordsOf(command);
  const runsDownload = /^(?:ba|z)?sh$/.test(program ?? '') && args.every((word) => word.startsWith('-'));
  return runsDownload || needsServer(command) || reachesOutside(command) || destroys(command);
}
