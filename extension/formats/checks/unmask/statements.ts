/** Several statements must all pass, though a shell reports only the last. */
import type { Script, Statement, SyntaxNode } from 'unbash';
import { failsQuietly, mayFail } from '../exitStatus';
import { isSearch } from '../programs';
import { commandsIn, type Edit, insertAt, nodesIn, programOf, textOf } from '../syntax';
import { decidingParts, type ParsedScript, testsPipeStatus } from './source';
import { messageOf } from './verdicts';

/** Plain lines read best as one chain. Null where `&&` would change what they mean. */
export function joinedByAnd(script: Script, source: ParsedScript): Edit[] | null {
  const statements = script.commands;
  const hasHereDocument = nodesIn(script).some(({ type }) => type === 'HereDoc');
  const isPlain = ({ command }: Statement, index: number) => {
    if (command.type === 'For' || command.type === 'If') return false;
    if (command.type === 'AndOr' && command.operators.includes('||')) return false;
    if (nodesIn(command).some((node) => node.type === 'BraceGroup' && mayFail(node, source))) return false;
    return index === statements.length - 1 || needsGuard(statements, index, source);
  };
  if (statements.length < 2 || hasHereDocument || !statements.every(isPlain)) return null;
  const joints = statements.slice(1).map(({ pos }, index) => ({
    pos: statements[index]?.command.end ?? pos,
    end: pos,
    text: ' && ',
  }));
  return [...joints, ...statements.flatMap((statement) => listEdits(statement, source))];
}

/** Lets each statement but the last end the script when it fails. */
export function listEdits(node: SyntaxNode, source: ParsedScript, isLoopBody = false): Edit[] {
  const inner = decidingParts(node).flatMap((part) => listEdits(part, source, node.type === 'For'));
  if ((node.type !== 'Script' && node.type !== 'CompoundList') || source.errexit) return inner;
  const own = node.commands.flatMap((statement, index) => {
    const next = node.commands[index + 1];
    if (next && printsStatus(next, source))
      return failsQuietly(statement, source) ? keepStatus(next, source) : [];
    // In a loop, `[ -f "$f" ] && check "$f"` skips what does not apply.
    const isGuarded = isLoopBody ? statement.command.type !== 'AndOr' : next !== undefined;
    if (!isGuarded || !needsGuard(node.commands, index, source)) return [];
    return [insertAt(statement.command.end, ' || exit')];
  });
  return [...inner, ...own];
}

function needsGuard(statements: readonly Statement[], index: number, source: ParsedScript): boolean {
  const [statement, next] = [statements[index], statements[index + 1]];
  if (!statement || statement.background || source.errexit) return false;
  const { command } = statement;
  if (programOf(command) === 'cd') return true;
  const isAssignment = command.type === 'Command' && !command.name;
  const statusIsRead = next !== undefined && (readsStatus(next, source) || testsPipeStatus(next, source));
  if (isAssignment || statusIsRead || outputIsSearched(statement, next, source)) return false;
  return failsQuietly(statement, source);
}

/** `$?` before any command of the statement has run. */
function readsStatus(statement: Statement, { text }: ParsedScript): boolean {
  const { command } = statement;
  const first = command.type === 'AndOr' ? command.commands[0] : command;
  if (first?.type === 'Subshell') return false;
  return textOf(text, first ?? command).includes('$?') || /^exit$/.test(textOf(text, command));
}

function printsStatus(statement: Statement, source: ParsedScript): boolean {
  return messageOf(statement) !== null && readsStatus(statement, source);
}

/** `npm test > log; grep -q "3 failed" log`: the search decides. */
function outputIsSearched(
  { command }: Statement,
  next: Statement | undefined,
  { text }: ParsedScript,
): boolean {
  if (!next || command.type !== 'Command') return false;
  const files = command.redirects.flatMap((redirect) =>
    redirect.operator === '>' || redirect.operator === '&>' ? (redirect.target?.text ?? []) : [],
  );
  const searches = commandsIn(next).filter(isSearch);
  return files.some(
    (file) => file !== '/dev/null' && searches.some((search) => textOf(text, search).includes(file)),
  );
}

/** `npm test; echo "exit $?"` */
function keepStatus({ command }: Statement, { text }: ParsedScript): Edit[] {
  const message = textOf(text, command).replaceAll('$?', '${code}');
  return [{ pos: command.pos, end: command.end, text: `code=$?; ${message}; [ $code = 0 ] || exit $code` }];
}
