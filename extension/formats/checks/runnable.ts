/** Cuts a script down to what may be run unattended, and applies what its comments expect. */
import type { Command, Statement } from 'unbash';
import { expectedOf } from './expectation';
import { anyCommand, isTestRunner, needsServer, startsServer, WATCH_FLAG } from './programs';
import { applyEdits, commandsIn, type Edit, nodesIn, parseScript, programOf, textOf } from './syntax';

/** `CI=true` stops most test runners from watching, but not one that is told to. */
export function withoutWatch(text: string): string {
  const script = parseScript(text);
  if (!script) return text;
  const flags = commandsIn(script)
    .filter(isTestRunner)
    .flatMap(({ args }) => args.filter((word) => WATCH_FLAG.test(word.text)));
  return applyEdits(
    text,
    flags.map(({ pos, end }) => ({ pos: text[pos - 1] === ' ' ? pos - 1 : pos, end, text: '' })),
  );
}

/** Leaves out each statement that starts a server or that `isBarred`, and whatever tends such a server. */
export function withoutBarred(text: string, isBarred: (command: Command) => boolean): string {
  const script = parseScript(text);
  if (!script) return '';
  const isServer = (statement: Statement) =>
    statement.background === true || anyCommand(statement, startsServer);
  const hasServer =
    anyCommand(script, startsServer) || (script.commands.some(isServer) && anyCommand(script, needsServer));
  const tendsServer = (command: Command) =>
    needsServer(command) ||
    /^(?:kill|pkill|wait|sleep)$/.test(programOf(command)) ||
    textOf(text, command).includes('$!');
  const isLeftOut = (command: Command) =>
    isBarred(command) || startsServer(command) || (hasServer && tendsServer(command));
  if (!anyCommand(script, isLeftOut)) return text;
  const nodes = nodesIn(script);
  // Later lines may depend on a variable or a here-document of one that goes.
  const isEntangled =
    nodes.some((node) => node.type === 'HereDoc') ||
    commandsIn(script).some((command) => !command.name && anyCommand(command, isBarred));
  if (isEntangled) return '';

  // What follows a server in the background was written to run against it.
  const background = hasServer ? script.commands.findIndex((statement) => statement.background) : -1;
  const kept = script.commands.slice(0, background < 0 ? undefined : background).flatMap((statement) => {
    const { command } = statement;

    if (!anyCommand(command, isLeftOut)) return textOf(text, statement);
    if (command.type !== 'AndOr' || command.operators.includes('||')) return [];
    // Of `npm run build && npm start`, the build stays.
    const firstLeftOut = command.commands.findIndex((step) => anyCommand(step, isLeftOut));
    const lastKept = command.commands[firstLeftOut - 1];
    return lastKept ? text.slice(command.pos, lastKept.end) : [];
  });
  const rest = kept.join('\n');
  const remaining = parseScript(rest);
  const doesSomething =
    remaining && anyCommand(remaining, (command) => !/^(?:cd|echo|export|)$/.test(programOf(command)));
  return doesSomething ? rest : '';
}

/** A comment on the lines below a command that is still about it: `# Expected: no output`. */
const FOLLOW_UP = /^#\s*(?:should|expect|must|→|->)/i;

/** `grep -c TODO a.ts  # should be 0` must not fail the check by finding nothing. */
export function withCommentsApplied(text: string): string {
  const statements = parseScript(text)?.commands ?? [];
  const edits = statements.flatMap(({ command, pos, background }, index): Edit[] => {
    const commentsIn = (gap: string) => gap.split('\n').map((line) => /#.*/.exec(line)?.[0] ?? '');
    const above = commentsIn(text.slice(statements[index - 1]?.end ?? 0, pos)).slice(index ? 1 : 0);
    const [beside = '', ...below] = commentsIn(text.slice(command.end, statements[index + 1]?.pos));
    const followsUp = FOLLOW_UP.test(below[0] ?? '');
    const before = above.filter((line, at) => !(index > 0 && at === 0 && FOLLOW_UP.test(line))).join(' ');
    const after = `${beside} ${followsUp ? (below[0] ?? '') : ''}`.replaceAll('#', '').trim();
    const hasHereDocument = nodesIn(command).some(({ type }) => type === 'HereDoc');
    if (background || hasHereDocument || !(before.trim() || after) || programOf(command) === 'cd') return [];
    const expected = expectedOf(textOf(text, command), before, after);
    const isGuarded = command.type === 'AndOr' && command.operators.at(-1) === '||';
    const excused = expected.decides || isGuarded ? '' : ' || true';
    return [{ pos: command.pos, end: command.end, text: expected.command + excused }];
  });
  return applyEdits(text, edits);
}

/** Without the comments above its first statement and after its last. */
export function withoutOuterComments(text: string): string {
  const script = parseScript(text);
  const [first, last] = [script?.commands[0], script?.commands.at(-1)];
  if (!script || !first || !last) return text;
  const hasHereDocument = nodesIn(script).some(({ type }) => type === 'HereDoc');
  const hasComment = text.slice(last.end).includes('#') && !hasHereDocument;
  return text.slice(first.pos, hasComment ? last.end : undefined);
}
