import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import type { Problem, Span } from '../../model/planning/documents';
import { MAX_NESTING, nestsTooDeep } from './yaml';

export interface Json {
  /** As much of the file as could be understood. */
  tree: Node | undefined;
  problem: Problem | null;
  span: (node: Pick<Node, 'offset' | 'length'>) => Span;
}

/** Reads strict JSON, with positions. `code` is the problem's, where the text is not JSON. */
export function readJson(text: string, code: string): Json {
  const lineStarts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const span: Json['span'] = ({ offset, length }) => {
    let [low, high] = [0, lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - (lineStarts[low] ?? 0), length };
  };
  if (nestsTooDeep(text)) {
    const message = `The file was not read: it nests more than ${MAX_NESTING} levels deep.`;
    return {
      tree: undefined,
      span,
      problem: { code: 'limit-exceeded', severity: 'error', line: 1, message },
    };
  }
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { disallowComments: true });
  const [error] = errors;
  if (!error) return { tree, span, problem: null };
  const cause = printParseErrorCode(error.error)
    .replace(/\B(?=[A-Z])/g, ' ')
    .toLowerCase();
  const hint = text.slice(0, error.offset).trimEnd().endsWith(',') ? ' Remove the comma before it.' : '';
  return {
    tree,
    span,
    problem: {
      code,
      severity: 'error',
      line: span(error).line,
      message: `This is not valid JSON: ${cause}.${hint}`,
    },
  };
}

/** An object's value as text, or each of its list of values. Whatever is no string or number is left out. */
export function textsAt(node: Node, key: string): string[] {
  const found = findNodeAtLocation(node, [key]);
  const values = found?.type === 'array' ? (found.children ?? []) : [found];
  return values.flatMap((one) =>
    one?.type === 'string' || one?.type === 'number' ? String(one.value).trim() : [],
  );
}
