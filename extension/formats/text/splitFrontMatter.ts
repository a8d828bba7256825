import matter from 'gray-matter';
import type { Problem } from '../../model/planning/documents';
import { countLineEnds } from './lineEnds';

const MAX_FRONT_MATTER = 256 * 1024;

export interface Split {
  /** Null where the file has no usable front matter. */
  block: string | null;
  blockLine: number;
  body: string;
  bodyLine: number;
  problem: Problem | null;
}

/** gray-matter would hand `---js` to `eval`. It only finds the block here, and no engine reads it. */
const INERT = { parse: () => ({}) };
const SPLIT_ONLY = { engines: { yaml: INERT, json: INERT, javascript: INERT } };

/** A few files put the block after blank lines or after the title. */
const OPENING = /^((?:[ \t]*\n|# [^\n]*\n){0,4})[ \t]*---(?!-)([^\n]*)\n/;

export function splitFrontMatter(text: string): Split {
  const [opening = '', before = '', tag = ''] = OPENING.exec(text) ?? [];
  const line = before.split('\n').length;
  const problem = (message: string, code = 'frontmatter-invalid'): Problem => ({
    code,
    severity: 'error',
    line,
    message,
  });
  const none = (why: Problem | null): Split => ({
    block: null,
    blockLine: 1,
    body: text,
    bodyLine: 1,
    problem: why,
  });
  const found = (block: string, body: string, why: Problem | null): Split => {
    const bodyLine = 1 + countLineEnds(text, 0, text.length - body.length);
    return { block, blockLine: line + 1, body, bodyLine, problem: why };
  };

  const rest = text.slice(opening.length);
  const startsWithKey = /^[\w-]+:/.test(rest);
  if (!opening || (before.trim() && !startsWithKey)) return none(null);
  if (!/^(ya?ml)?$/i.test(tag.trim())) {
    return none(problem(`Front matter must be YAML, so this "---${tag.slice(0, 20)}" block is ignored.`));
  }

  const closing = rest.startsWith('---') ? 0 : lineStartOf(rest, '---');
  const bodyStart = rest.search(/\n\n(?:#{1,3} [^\n]*\n\n|<objective>)/);
  // A rule further down the page does not close a block whose body has plainly begun.
  const isRuleInBody = bodyStart >= 0 && bodyStart < closing && rest.charAt(closing - 2) === '\n';
  const closed = closing >= 0 && !isRuleInBody;
  if (!closed && !startsWithKey) return none(null);

  const upToBody = bodyStart >= 0 ? bodyStart : rest.length;
  const length = closed ? closing : upToBody;
  const head = rest.slice(0, length);
  // gray-matter takes quadratic time over a long run of white space.
  if (length > MAX_FRONT_MATTER || (length >= 500 && /(?<!\s)\s{500}/.test(head))) {
    const message = `The front matter was not read: it is over ${MAX_FRONT_MATTER / 1024} kB, or mostly blank.`;
    return none(problem(message, 'limit-exceeded'));
  }
  if (!closed) {
    return found(
      head,
      rest.slice(length),
      problem('The front matter is never closed. End it with a "---" line.'),
    );
  }
  const lineEnd = rest.indexOf('\n', closing);
  return found(
    matter(`---\n${head}---`, SPLIT_ONLY).matter.slice(1),
    lineEnd < 0 ? '' : rest.slice(lineEnd + 1),
    null,
  );
}

/** Where a later line begins with `mark`, or -1. */
function lineStartOf(text: string, mark: string): number {
  const lineEnd = text.indexOf(`\n${mark}`);
  return lineEnd < 0 ? -1 : lineEnd + 1;
}
