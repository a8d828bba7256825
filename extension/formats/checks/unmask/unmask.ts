/** Rewrites a script so that it exits as its deciding steps do. A sound script comes back as it was. */
import type { Script, SyntaxNode } from 'unbash';
import { shellOptions } from '../exitStatus';
import { applyEdits, type Edit, parseScript } from '../syntax';
import { chainEdits, ifEdits } from './branches';
import { pipelineEdits } from './pipelines';
import { decidingParts, type ParsedScript, testsPipeStatus } from './source';
import { joinedByAnd, listEdits } from './statements';

export function unmask(text: string): string {
  const withSoundSteps = rewrite(text, stepEdits);
  return rewrite(
    withSoundSteps,
    (script, source) => joinedByAnd(script, source) ?? listEdits(script, source),
  );
}

/** Whether a pipeline or a printed verdict hides an exit code, even where other steps can still fail. */
export function hasMaskedStep(text: string): boolean {
  return rewrite(text, stepEdits) !== text;
}

function rewrite(text: string, editsOf: (script: Script, source: ParsedScript) => Edit[]): string {
  const script = parseScript(text);
  return script ? applyEdits(text, editsOf(script, { text, ...shellOptions(script) })) : text;
}

function stepEdits(node: SyntaxNode, source: ParsedScript): Edit[] {
  if (node.type === 'Pipeline') return pipelineEdits(node, source);
  const inner = decidingParts(node)
    .filter((part, index, parts) => part.type !== 'Statement' || !testsPipeStatus(parts[index + 1], source))
    .flatMap((part) => stepEdits(part, source));
  if (node.type === 'AndOr') return [...inner, ...chainEdits(node)];
  const ofBranches = node.type === 'If' ? ifEdits(node) : [];
  if (node.type !== 'If' || ofBranches.length === 0) return inner;
  return [...inner, ...stepEdits(node.clause, source), ...ofBranches];
}
