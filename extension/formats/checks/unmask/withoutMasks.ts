/** The check that a quick fix writes into a plan: as its author would write it, with nothing to hide the result. */
import type { SyntaxNode } from 'unbash';
import { isSearch } from '../programs';
import { applyEdits, type Edit, parseScript, programOf } from '../syntax';
import { mayNeverEnd } from './pipelines';
import { unmask } from './unmask';
import { messageOf } from './verdicts';

export function withoutMasks(text: string): string {
  const statements = parseScript(text)?.commands ?? [];
  return unmask(
    applyEdits(
      text,
      statements.flatMap(({ command }) => masksOf(command)),
    ),
  );
}

function masksOf(node: SyntaxNode): Edit[] {
  if (node.type === 'AndOr') {
    const [before, last] = node.commands.slice(-2);
    const isExcused = node.operators.at(-1) === '||' && messageOf(last) === '';
    // `grep bad f && exit 1 || true` needs its last step.
    const excuse =
      before && isExcused && programOf(before) !== 'exit'
        ? [{ pos: before.end, end: node.end, text: '' }]
        : [];
    return [...node.commands.flatMap(masksOf), ...excuse];
  }
  if (node.type !== 'Pipeline') return [];
  const [deciding, ...later] = node.commands;
  const onlyShortens = later.length > 0 && later.every((step) => /^(?:head|tail|cat)$/.test(programOf(step)));
  if (!deciding || !onlyShortens || (mayNeverEnd(node) && !isSearch(deciding))) return [];
  return [{ pos: deciding.end, end: node.end, text: '' }];
}
