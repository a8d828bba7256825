import { heading, type Line } from './markdown';

/** A heading with its own lines, which end at the next heading of any level. */
export interface OutlineNode {
  level: number;
  title: string;
  /** Null for what stands above the first heading. */
  heading: Line | null;
  lines: Line[];
  parent: OutlineNode | null;
  /** The last line under it, subsections included. */
  endLine: number;
}

export function outline(lines: readonly Line[]): OutlineNode[] {
  let node: OutlineNode = { level: 0, title: '', heading: null, lines: [], parent: null, endLine: 0 };
  const nodes = [node];
  for (const line of lines) {
    const found = heading(line.text);
    if (found) {
      const parent = ancestors(node).find(({ level }) => level < found.level) ?? null;
      node = {
        level: found.level,
        title: found.text,
        heading: line,
        lines: [],
        parent,
        endLine: line.number,
      };
      nodes.push(node);
    } else node.lines.push(line);
    for (let above: OutlineNode | null = node; above; above = above.parent) above.endLine = line.number;
  }
  return nodes;
}

/** A node and those above it, nearest first. */
export function ancestors(node: OutlineNode | null): OutlineNode[] {
  return node ? [node, ...ancestors(node.parent)] : [];
}
