/** What a must-have asks of the text of files. Patterns run in linear time, whatever a plan holds. */
import { RE2JS } from 're2js';
import { JAVASCRIPT } from '../../formats/code/javascript';
import { splitCommas } from '../../formats/text/references';
import type { MustHaves } from '../../model/planning/documents';
import { lineCount } from '../../project/sourceFiles';
import { fileSymbols } from '../../project/symbols';
import type { FileText } from './projectFiles';

interface Finding {
  kind: string;
  passed: boolean;
  detail: string;
}

export async function checkContents(
  root: string,
  texts: FileText[],
  { symbol, minLines, contains, exports }: MustHaves['artifacts'][number],
): Promise<Finding[]> {
  const findings: Finding[] = [];
  if (symbol) findings.push(checkSymbol(texts, symbol));
  if (minLines) findings.push(checkLength(texts, minLines));
  if (contains) findings.push(checkContains(texts, contains));
  if (exports.length) findings.push(await checkExports(root, texts, exports));
  if (texts.length) return findings;
  return findings.map(({ kind }) => ({ kind, passed: false, detail: 'It has no text that may be read.' }));
}

/** Plans give plain text and patterns alike, and write `a.*b` for a call that spans lines. */
export function matches(text: string, pattern: string): boolean {
  if (text.includes(pattern)) return true;
  try {
    return RE2JS.compile(pattern, RE2JS.MULTILINE | RE2JS.DOTALL).test(text);
  } catch {
    return false;
  }
}

/** `Server.run` and `Server::run` are declared in two places, so each part is looked for. */
function partsOf(name: string): string[] {
  return name.split(/[.:]+/).filter(Boolean);
}

function mentions(text: string, name: string): boolean {
  const words = new Set(text.split(/[^\p{L}\p{N}_$]+/u));
  return partsOf(name).every((part) => words.has(part));
}

function checkSymbol(texts: FileText[], symbol: string): Finding {
  const passed = texts.some(({ text }) => mentions(text, symbol));
  return { kind: 'symbol', passed, detail: `It ${passed ? 'names' : 'does not name'} ${symbol}.` };
}

function checkLength(texts: FileText[], minLines: number): Finding {
  const lines = texts.reduce((total, { text }) => total + lineCount(text), 0);
  return {
    kind: 'min_lines',
    passed: lines >= minLines,
    detail: `It has ${lines} lines, and needs ${minLines}.`,
  };
}

/** `foo, bar` is one text or a list of them. */
function checkContains(texts: FileText[], contains: string): Finding {
  const holds = (wanted: string) => texts.some(({ text }) => matches(text, wanted));
  const listed = splitCommas(contains);
  const passed = holds(contains) || (listed.length > 1 && listed.every(holds));
  return {
    kind: 'contains',
    passed,
    detail: `It ${passed ? 'contains' : 'does not contain'} "${contains}".`,
  };
}

async function checkExports(root: string, texts: FileText[], exports: string[]): Promise<Finding> {
  const modules = await Promise.all(
    texts.map(async ({ path, text }) => ({
      text,
      // Where exports cannot be read exactly, the name must at least be there.
      exported: JAVASCRIPT.test(path) ? (await fileSymbols(root, path, text)).exports : null,
    })),
  );
  const isExported = (name: string) =>
    modules.some(({ text, exported }) => {
      if (!exported) return mentions(text, name);
      const [owner = '', ...members] = partsOf(name);
      return exported.includes(owner) && members.every((member) => mentions(text, member));
    });
  const missing = exports
    .map((name) => name.replace(/[\s(<].*/s, ''))
    .filter((name) => !name || !isExported(name));
  if (missing.length)
    return { kind: 'exports', passed: false, detail: `It does not export ${missing.join(', ')}.` };
  return { kind: 'exports', passed: true, detail: `It exports ${exports.join(', ')}.` };
}
