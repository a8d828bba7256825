/** The script that is being rewritten, and the parts of it that may be. */
import type { SyntaxNode } from 'unbash';
import type { ShellOptions } from '../exitStatus';
import { textOf } from '../syntax';
import { messageOf } from './verdicts';

export interface ParsedScript extends ShellOptions {
  text: string;
}

/** The parts whose exit code can become the script's. A condition or a substitution is the author's own affair. */
export function decidingParts(node: SyntaxNode): readonly SyntaxNode[] {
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

/** Whether the statement after a pipeline already judges it by `PIPESTATUS`. */
export function testsPipeStatus(next: SyntaxNode | undefined, { text }: ParsedScript): boolean {
  return next !== undefined && textOf(text, next).includes('PIPESTATUS') && messageOf(next) === null;
}
