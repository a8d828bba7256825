/** Rewrites a script so that it exits as its deciding steps do. A sound script comes back as it was. */
import type { AndOr, If, Pipeline, Script, Statement, SyntaxNode } from 'unbash';
import { failsQuietly, isNegated, mayFail, shellOptions, type ShellOptions } from './exitStatus';
import { isSearch } from './programs';
import {
  anyOf,
  applyEdits,
  commandsIn,
  type Edit,
  insertAt,
  nodesIn,
  parseScript,
  programOf,
  textOf,
} from './syntax';
import { announcesFailure, badBranch, messageOf } from './verdicts';

const DISPLAYS = anyOf('tail head tee cat less more');
/** These may write for ever, and rely on `head` to stop them. The empty name is a loop or a group. */
const MAY_NEVER_END = /^(?:yes|seq|cat|tail|tr|od|base64|)$/;
const KILLED_BY_SIGPIPE = 141;

interface Source extends ShellOptions {
  text: string;
}

export function unmask(text: string): string {
  const withSoundSteps = rewrite(text, stepEdits);
  return rewrite(
    withSoundSteps,
    (script, source) => joinedByAnd(script, source) ?? listEdits(script, source),
  );
}

function rewrite(text: string, editsOf: (script: Script, source: Source) => Edit[]): string {
  const script = parseScript(text);
  return script ? applyEdits(text, editsOf(script, { text, ...shellOptions(script) })) : text;
}

/** The parts whose exit code can become the script's. A condition or a substitution is the author's own affair. */
function decidingParts(node: SyntaxNode): readonly SyntaxNode[] {
  switch (node.type) {
    case 'Script':
    case 'CompoundList':
    case 'AndOr':
      return node.commands;
    case 'Statement':
      return node.background ? [] : [node.command];
    case 'Redirected':
      return [node.command];
    case 'BraceGroup':
    case 'Subshell':
    case 'For':
      return [node.body];
    case 'If':
      return node.else ? [node.then, node.else] : [node.then];
    default:
      return [];
  }
}

function stepEdits(node: SyntaxNode, source: Source): Edit[] {
  if (node.type === 'Pipeline') return pipelineEdits(node, source);
  const inner = decidingParts(node)
    .filter((part, index, parts) => part.type !== 'Statement' || !testsPipeStatus(parts[index + 1], source))
    .flatMap((part) => stepEdits(part, source));
  if (node.type === 'AndOr') return [...inner, ...chainEdits(node, source)];
  if (node.type === 'If') return [...inner, ...ifEdits(node, source)];
  return inner;
}

function testsPipeStatus(next: SyntaxNode | undefined, { text }: Source): boolean {
  return next !== undefined && textOf(text, next).includes('PIPESTATUS') && messageOf(next) === null;
}

/** `npm test | tail -5` */
function pipelineEdits(pipeline: Pipeline, source: Source): Edit[] {
  const { commands } = pipeline;
  const index = commands.findLastIndex((command) => !DISPLAYS.test(programOf(command)));
  const deciding = commands[Math.max(index, 0)];
  const displays = commands.slice(Math.max(index, 0) + 1);
  if (!deciding || displays.length === 0 || source.pipefail || isNegated(pipeline)) return [];
  // In `tsc | grep error | head`, finding nothing may well be the good result.
  if (!mayFail(deciding, source) || (index > 0 && isSearch(deciding))) return [];

  const status = `PIPESTATUS[${Math.max(index, 0)}]`;
  const heads = displays.filter((command) => programOf(command) === 'head');
  const opening = insertAt(pipeline.pos, commands[0]?.type === 'Subshell' ? '( ' : '(');
  if (heads.length && mayNeverEnd(pipeline)) {
    const exit = `; exit $((${status} == ${KILLED_BY_SIGPIPE} ? 0 : ${status})))`;
    return [opening, insertAt(pipeline.end, exit)];
  }
  // A runner that is cut off by `head` never reaches its verdict, so the rest of its output is read too.
  const drained = heads.flatMap(({ pos, end }) => [
    insertAt(pos, '{ '),
    insertAt(end, '; cat >/dev/null; }'),
  ]);
  return [opening, ...drained, insertAt(pipeline.end, `; exit \${${status}})`)];
}

export function mayNeverEnd({ commands: [first] }: Pipeline): boolean {
  const isInlineScript =
    first?.type === 'Command' && first.args[0]?.text === '-c' && /sh$/.test(programOf(first));
  return isInlineScript || MAY_NEVER_END.test(programOf(first));
}

function exitAfter({ pos, end }: SyntaxNode): Edit[] {
  return [insertAt(pos, '{ '), insertAt(end, '; exit 1; }')];
}

/** `test -f a && echo ok || echo missing`, `grep bad f && echo FAIL` */
function chainEdits(chain: AndOr, source: Source): Edit[] {
  const { commands, operators } = chain;
  const last = commands.at(-1);
  if (last && !operators.includes('||')) {
    // As written, these fail when all is well.
    const otherwisePass = insertAt(chain.end, ' || true');
    if (announcesFailure(messageOf(last) ?? '')) return [...exitAfter(last), otherwisePass];
    return endsInFailingExit(last) ? [otherwisePass] : [];
  }
  return commands.flatMap((step, index) => {
    const before = commands[index - 1];
    const onFailure = messageOf(step);
    if (!before || operators[index - 1] !== '||' || onFailure === null) return [];
    const onSuccess = operators[index - 2] === '&&' ? messageOf(before) : null;
    const bad = badBranch(onSuccess ?? '', onFailure);
    // `|| true` says that a failure is acceptable.
    if (bad === 'failure') return onFailure && !mayFail(step, source) ? exitAfter(step) : [];
    if (bad === null) return [];
    if (onSuccess !== null) return exitAfter(before);
    return isSearch(before) ? [insertAt(before.end, ' && exit 1')] : [];
  });
}

function endsInFailingExit(step: SyntaxNode): boolean {
  const last = step.type === 'BraceGroup' ? step.body.commands.at(-1)?.command : step;
  return last?.type === 'Command' && programOf(last) === 'exit' && /^[1-9]/.test(last.args[0]?.text ?? '');
}

/** `if grep -q x f; then echo ok; else echo missing; fi` */
function ifEdits(node: If, source: Source): Edit[] {
  const onSuccess = messageOf(node.then);
  const onFailure = node.else ? messageOf(node.else) : '';
  if (node.elif.length || onSuccess === null || onFailure === null) return [];
  const bad = badBranch(onSuccess, onFailure);
  if (bad === null) return [];
  const lastMessage = (bad === 'success' ? node.then : node.else)?.commands.at(-1);
  const exit = lastMessage
    ? insertAt(lastMessage.command.end, '; exit 1')
    : insertAt(node.end - 'fi'.length, 'else exit 1; ');
  return [...stepEdits(node.clause, source), exit];
}

/** Plain lines read best as one chain. Null where `&&` would change what they mean. */
function joinedByAnd(script: Script, source: Source): Edit[] | null {
  const statements = script.commands;
  const hasHereDocument = nodesIn(script).some(({ type }) => type === 'HereDoc');
  const isPlain = ({ command }: Statement, index: number) =>
    command.type !== 'For' &&
    command.type !== 'If' &&
    !(command.type === 'AndOr' && command.operators.includes('||')) &&
    !nodesIn(command).some((node) => node.type === 'BraceGroup' && mayFail(node, source)) &&
    (index === statements.length - 1 || needsGuard(statements, index, source));
  if (statements.length < 2 || hasHereDocument || !statements.every(isPlain)) return null;
  const joints = statements.slice(1).map(({ pos }, index) => ({
    pos: statements[index]?.command.end ?? pos,
    end: pos,
    text: ' && ',
  }));
  return [...joints, ...statements.flatMap((statement) => listEdits(statement, source))];
}

/** A shell reports only the last statement, so each earlier one gets to end the script. */
function listEdits(node: SyntaxNode, source: Source, isLoopBody = false): Edit[] {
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

function needsGuard(statements: readonly Statement[], index: number, source: Source): boolean {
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
function readsStatus(statement: Statement, { text }: Source): boolean {
  const { command } = statement;
  const first = command.type === 'AndOr' ? command.commands[0] : command;
  if (first?.type === 'Subshell') return false;
  return textOf(text, first ?? command).includes('$?') || /^exit$/.test(textOf(text, command));
}

function printsStatus(statement: Statement, source: Source): boolean {
  return messageOf(statement) !== null && readsStatus(statement, source);
}

/** `npm test > log; grep -q "3 failed" log`: the search decides. */
function outputIsSearched({ command }: Statement, next: Statement | undefined, { text }: Source): boolean {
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
function keepStatus({ command }: Statement, { text }: Source): Edit[] {
  const message = textOf(text, command).replaceAll('$?', '${code}');
  return [{ pos: command.pos, end: command.end, text: `code=$?; ${message}; [ $code = 0 ] || exit $code` }];
}
