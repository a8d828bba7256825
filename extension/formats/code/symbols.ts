import { unique } from '../../model/lists';
import { JAVASCRIPT, readScript, type ScriptFacts } from './javascript';

export interface Symbols {
  exports: string[];
  imports: string[];
  passesOn?: string[];
  calls?: ScriptFacts['calls'];
}

const captures = (text: string, pattern: RegExp) =>
  [...text.matchAll(pattern)].flatMap((match) => match.slice(1).filter(Boolean));

/** Exact for JavaScript and TypeScript, a best effort for Python and Go, and null for other languages. */
export function symbolsOf(text: string, path: string): Symbols | null {
  if (JAVASCRIPT.test(path)) return readScript(text, path);
  if (path.endsWith('.py')) return python(text.replace(/"""[^]*?"""/g, ''));
  return path.endsWith('.go') ? go(text) : null;
}

function python(text: string): Symbols {
  const listed = /^__all__ ?= ?[[(]([^\])]*)/m.exec(text)?.[1];
  const defined = captures(
    text,
    /^(?:async )?(?:def|class) ([A-Za-z]\w*)|^([A-Za-z]\w*)(?:: ?[^=\n]+)? ?=(?!=)/gm,
  );
  const imported = captures(text, /^[ \t]*(?:from ([\w.]+) import|import ([\w., ]+))/gm);
  return {
    exports: unique(listed === undefined ? defined : captures(listed, /["'](\w+)["']/g)),
    imports: unique(
      imported.flatMap((list) => list.split(',')).map((name) => name.trim().replace(/ .*/, '')),
    ),
  };
}

function go(text: string): Symbols {
  const groups = (keywords: string) =>
    captures(text, new RegExp(String.raw`^(?:${keywords}) \(\n((?:[^)\n].*\n|\n)*)`, 'gm')).join('\n');
  return {
    exports: unique([
      ...captures(text, /^(?:func(?: \([^)]*\))?|type|var|const) ([A-Z]\w*)/gm),
      ...captures(groups('const|var|type'), /^\t([A-Z]\w*)/gm),
    ]),
    imports: unique([
      ...captures(text, /^import (?:[\w.]+ )?"([^"]+)"/gm),
      ...captures(groups('import'), /"([^"]+)"/g),
    ]),
  };
}
