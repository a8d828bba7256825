/** What the other readers need from the shell parser: commands, their words, and edits by position. */
import { type Command, forEachChild, parse, type Script, type SyntaxNode } from 'unbash';
import { oneOf } from '../../model/patterns';

/** No real check comes near this. A longer text is not parsed, which bounds the work on any input. */
export const MAX_SCRIPT_CHARS = 20_000;
const MAX_DEPTH = 60;

/** Replaces the source from `pos` up to `end`. Where they are equal, it inserts. */
export interface Edit {
  pos: number;
  end: number;
  text: string;
}

/** Null where bash would refuse it. */
export function parseScript(source: string): Script | null {
  if (source.length > MAX_SCRIPT_CHARS) return null;
  const script = parse(source);
  return isWellFormed(script, 0) ? script : null;
}

function isWellFormed(node: SyntaxNode, depth: number): boolean {
  if (depth > MAX_DEPTH || (node.type === 'Script' && node.errors?.length)) return false;
  return childrenOf(node).every((child) => isWellFormed(child, depth + 1));
}

export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  forEachChild(node, (child) => children.push(child));
  return children;
}

/** The node and all that it holds, in source order. */
export function nodesIn(node: SyntaxNode): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  const visit = (inner: SyntaxNode): void => {
    found.push(inner);
    forEachChild(inner, visit);
  };
  visit(node);
  return found;
}

export function commandsIn(node: SyntaxNode): Command[] {
  return nodesIn(node).filter((inner) => inner.type === 'Command');
}

/** Programs that run the rest of their line: `npx -y vite` runs `vite`. */
const LAUNCHER = /^(?:npx|bunx|pnpx|uvx|env|cross-env|timeout|nohup|nice|exec)$/;
const LAUNCHER_PAIR = oneOf`(?:npm|pnpm|yarn|bundle) (?:exec|dlx), (?:uv|poetry|pipenv|pdm|hatch) run,
  python[\d.]* -m`;
// pnpm exec   uv run   python3 -m
const TWO_WORD_LAUNCHER = new RegExp(`^${LAUNCHER_PAIR}$`);
/** A launcher's own argument: `-y`, `30s`, `CI=1`. */
const LAUNCHER_ARGUMENT = /^(?:-|\d+[smh]?$|\w+=)/;

/** The words of a command without their quotes, from the program that does the work: `['vite', 'build']`. */
export function wordsOf({ name, args }: Command): string[] {
  if (!name) return [];
  const words = [name.value, ...args.map((word) => (word.type === 'Word' ? word.value : word.text))];
  let start = 0;
  for (;;) {
    const program = programName(words[start] ?? '');
    const launcherWords = TWO_WORD_LAUNCHER.test(`${program} ${words[start + 1] ?? ''}`)
      ? 2
      : Number(LAUNCHER.test(program));
    if (launcherWords === 0) return [program, ...words.slice(start + 1)];
    start += launcherWords;
    while (LAUNCHER_ARGUMENT.test(words[start] ?? '')) start++;
  }
}

/** `./node_modules/.bin/vite` and `vite@latest` are both `vite`. */
function programName(word: string): string {
  return word.slice(word.lastIndexOf('/') + 1).replace(/(?<=.)@[\w.^~-]+$|\.exe$/, '');
}

/** Empty for anything but a simple command. */
export function programOf(node: SyntaxNode | undefined): string {
  return node?.type === 'Command' ? (wordsOf(node)[0] ?? '') : '';
}

/** The arguments that are no flags. */
export function operandsOf(command: Command): string[] {
  return wordsOf(command)
    .slice(1)
    .filter((word) => !word.startsWith('-'));
}

export function textOf(source: string, { pos, end }: { pos: number; end: number }): string {
  return source.slice(pos, end);
}

export function insertAt(pos: number, text: string): Edit {
  return { pos, end: pos, text };
}

/** Insertions at one position keep their order. An edit inside a span that is replaced goes with it. */
export function applyEdits(source: string, edits: readonly Edit[]): string {
  let result = '';
  let copied = 0;
  for (const { pos, end, text } of edits.toSorted((a, b) => a.pos - b.pos || a.end - b.end)) {
    if (pos < copied) continue;
    result += source.slice(copied, pos) + text;
    copied = end;
  }
  return result + source.slice(copied);
}

/** A pattern that matches any one of the words, whole. */
export function anyOf(words: string): RegExp {
  return new RegExp(`^(?:${words.trim().split(/\s+/).join('|')})$`);
}
