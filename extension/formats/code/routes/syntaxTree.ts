/** A Lezer tree as plain nodes, for the translations of Python and Go. */
import type { Parser, SyntaxNode } from '@lezer/common';

export interface TreeNode {
  /** The grammar's name for it, such as `CallExpression`, `import` or `(`. */
  type: string;
  source: string;
  /** Offsets in the file. */
  from: number;
  to: number;
  line: number;
  children: TreeNode[];
}

export function syntaxTree(parser: Parser, text: string): { root: TreeNode; errorLine?: number } {
  let errorLine: number | undefined;
  let line = 1;
  let counted = 0;
  const convert = (node: SyntaxNode): TreeNode => {
    const { name: type, from, to } = node;
    for (; counted < from; counted++) if (text[counted] === '\n') line++;
    if (node.type.isError) errorLine ??= line;
    const converted: TreeNode = { type, source: text.slice(from, to), from, to, line, children: [] };
    for (let child = node.firstChild; child; child = child.nextSibling)
      if (!child.name.endsWith('Comment')) converted.children.push(convert(child));
    return converted;
  };
  const root = convert(parser.parse(text).topNode);
  return { root, errorLine };
}

export const childOf = (node: TreeNode | undefined, type: string) =>
  node?.children.find((child) => child.type === type);

export const childrenOf = (node: TreeNode | undefined, type: string) =>
  node?.children.filter((child) => child.type === type) ?? [];

/** The runs of nodes between those of one type. */
export function splitAt(nodes: readonly TreeNode[], type: string): TreeNode[][] {
  const runs: TreeNode[][] = [[]];
  for (const node of nodes) {
    if (node.type === type) runs.push([]);
    else runs.at(-1)?.push(node);
  }
  return runs;
}

/** What stands between the commas of `(a, b = 1)`. */
export function itemsOf(bracketed: TreeNode | undefined): TreeNode[][] {
  return splitAt(bracketed?.children.slice(1, -1) ?? [], ',').filter((item) => item.length > 0);
}
