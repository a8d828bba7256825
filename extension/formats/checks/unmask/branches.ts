/** A check that prints its verdict gets an `exit 1` in the branch that prints the bad one. */
import type { AndOr, If, SyntaxNode } from 'unbash';
import { isSearch } from '../programs';
import { type Edit, insertAt, programOf } from '../syntax';
import { announcesFailure, badBranch, messageOf } from './verdicts';

/** `test -f a && echo ok || echo missing`, `grep bad f && echo FAIL` */
export function chainEdits(chain: AndOr): Edit[] {
  if (chain.operators.includes('||'))
    return chain.commands.flatMap((_, index) => fallbackEdits(chain, index));
  const last = chain.commands.at(-1);
  if (!last) return [];
  const printsFailure = announcesFailure(messageOf(last) ?? '');
  if (!printsFailure && !endsInFailingExit(last)) return [];
  // As written, these fail when all is well.
  const otherwisePass = insertAt(chain.end, ' || true');
  const scope = invertedScope(chain, chain.commands.length - 2, chain.end);
  return [...(printsFailure ? exitAfter(last) : []), otherwisePass, ...scope];
}

/** For the step at `index`, if it is an `|| echo …`. */
function fallbackEdits(chain: AndOr, index: number): Edit[] {
  const { commands, operators } = chain;
  const [before, step] = [commands[index - 1], commands[index]];
  const onFailure = messageOf(step);
  if (!before || !step || operators[index - 1] !== '||' || onFailure === null) return [];
  const onSuccess = operators[index - 2] === '&&' ? messageOf(before) : null;
  const bad = badBranch(onSuccess ?? '', onFailure);
  if (bad === null) return [];
  // `|| true` says that a failure is acceptable.
  if (bad === 'failure') return onFailure ? exitAfter(step) : [];
  if (onSuccess !== null) return [...exitAfter(before), ...invertedScope(chain, index - 2, step.end)];
  if (!isSearch(before)) return [];
  return [insertAt(before.end, ' && exit 1'), ...invertedScope(chain, index - 1, step.end)];
}

function exitAfter({ pos, end }: SyntaxNode): Edit[] {
  return [insertAt(pos, '{ '), insertAt(end, '; exit 1; }')];
}

/**
 * In `npm test && grep bad f && echo FAIL || echo PASS`, only the search is meant to fail.
 * Braces from that condition up to `end` keep a failure of the steps before it from counting as a pass.
 */
function invertedScope({ commands, operators }: AndOr, condition: number, end: number): Edit[] {
  const isLookup = (step: SyntaxNode | undefined) =>
    step !== undefined && (isSearch(step) || /^(?:test|\[)$/.test(programOf(step)));
  let first = condition;
  while (operators[first - 1] === '&&' && isLookup(commands[first - 1])) first--;
  const opening = commands[first];
  if (!opening || operators[first - 1] !== '&&') return [];
  return [insertAt(opening.pos, '{ '), insertAt(end, '; }')];
}

function endsInFailingExit(step: SyntaxNode): boolean {
  const last = step.type === 'BraceGroup' ? step.body.commands.at(-1)?.command : step;
  return last?.type === 'Command' && programOf(last) === 'exit' && /^[1-9]/.test(last.args[0]?.text ?? '');
}

/** `if grep -q x f; then echo ok; else echo missing; fi` */
export function ifEdits(node: If): Edit[] {
  const onSuccess = messageOf(node.then);
  const onFailure = node.else ? messageOf(node.else) : '';
  if (node.elif.length || onSuccess === null || onFailure === null) return [];
  const bad = badBranch(onSuccess, onFailure);
  if (bad === null) return [];
  const lastMessage = (bad === 'success' ? node.then : node.else)?.commands.at(-1);
  const exit = lastMessage
    ? insertAt(lastMessage.command.end, '; exit 1')
    : insertAt(node.end - 'fi'.length, 'else exit 1; ');
  return [exit];
}
