import type { Uat, UatTest } from '../../../model/planning/documents';
import { lazy } from '../../../model/lists';
import { FrontMatter } from '../../text/frontMatter';
import { blocks, field, type Line, plain, proseLines, unwrap, verbatim } from '../../text/markdown';
import type { Parser } from '../../text/parser';
import { cleanPath } from '../../text/references';
import { column, type Table, tables } from '../../text/tables';

const RESULTS: [UatTest['result'], RegExp][] = [
  ['pass', /^[^a-z]*(pass|ok\b|approved|fixed|resolved|verified|confirmed)|^[✅✓✔]/i],
  ['issue', /^[^a-z]*(issue|fail)|^[❌✗]/i],
  ['skipped', /^[^a-z]*(skip|n\/a)/i],
  ['blocked', /^[^a-z]*blocked/i],
];

// "1. Add a note", "Test 2: Add a note", "3.1 Add a note"
const TEST_HEADING = /^(?:test\s*)?\d+(?:(?:\.\d+)+[a-z]?[.:)]?|[a-z]?[.:)])\s*(.*)/i;
// "1", "#2", "T-03", "UAT-4", "1.2"
const ONLY_A_NUMBER = /^(?:[a-z]{1,4}[ -]?|#)?\d+(?:\.\d+)*[a-z]?\.?$/i;

const resultOf = (text: string) => RESULTS.find(([, pattern]) => pattern.test(text))?.[0] ?? 'pending';

export const parseUat: Parser<Uat> = (text) => {
  const front = new FrontMatter(text);
  const tests = lazy(() => {
    const lines = proseLines(text, front.bodyLine);
    const headed = headedTests(lines);
    const files = gapFiles(lines);
    return headed.length
      ? headed.map((test, index) => ({ ...test, files: files.get(index + 1) }))
      : tableTests(lines);
  });
  const value: Uat = {
    get tests() {
      return tests();
    },
  };
  return { value, problems: front.problems };
};

function headedTests(lines: Line[]): UatTest[] {
  return blocks(lines).flatMap((block) => {
    const heading = plain(block.text);
    const title = TEST_HEADING.exec(heading)?.[1];
    if (title === undefined) return [];
    const written = (...names: string[]) => {
      const at = block.lines.findIndex((line) => names.includes(field(line.text)?.name ?? ''));
      const first = field(block.lines[at]?.text ?? '')?.value.replace(/^[|>]-?$/, '');
      return first === undefined ? '' : unwrap(block.lines, at, first).text;
    };
    const read = (...names: string[]) => plain(written(...names)).replace(/^"(.*)"$/, '$1');
    const [result, note] = [resultOf(read('result', 'status')), unquoted(written('reported', 'reason'))];
    return {
      line: block.line,
      name: title || read('expected') || heading,
      expected: unquoted(written('expected')),
      result,
      note,
      severity: read('severity') || null,
    };
  });
}

/** The file is written again after each answer, so what a person said must come back exactly. */
function unquoted(value: string): string {
  const inside = /^"((?:[^"\\]|\\.)*)"$/.exec(value)?.[1];
  return verbatim(inside?.replace(/\\(["\\])/g, '$1') ?? value.replace(/^"(.*)"$/, '$1'));
}

function tableTests(lines: Line[]): UatTest[] {
  return tables(lines).flatMap((table) => {
    const result = resultColumn(table);
    if (result < 0 || column(table, /test|check|scenario|name/) < 0) return [];
    const name = nameColumn(table, result);
    return table.rows.map((row) => {
      const cell = (at: number) => plain(row[at]?.text ?? '');
      const [expected, note] = [cell(column(table, /expected/)), cell(column(table, /note|reported/))];
      return {
        line: row[0]?.line ?? 1,
        name: ONLY_A_NUMBER.test(cell(name)) ? `Test ${cell(name)}` : cell(name),
        expected,
        result: resultOf(cell(result)),
        note,
        severity: null,
      };
    });
  });
}

/** "Expected result" says what should happen, and not what did. */
function resultColumn(table: Table): number {
  return column(table, /^result/, /status/, /^(?:outcome|verdict|pass\W*fail)/);
}

/** A column headed "Test" may hold only numbers, with the words beside it. */
function nameColumn(table: Table, result: number): number {
  const hasWords = (at: number) =>
    at !== result && table.rows.some((row) => !ONLY_A_NUMBER.test(plain(row[at]?.text ?? '')));
  const all = [...table.headers.keys()];
  const headed = all.filter((at) => /test|check|scenario|name/.test(table.headers[at] ?? ''));
  return [...headed, ...all].find(hasWords) ?? headed[0] ?? 0;
}

/** The files that each entry under Gaps names, by the number of its test. */
function gapFiles(lines: Line[]): Map<number, string[]> {
  const gaps =
    blocks(lines)
      .find(({ text }) => /^gaps/i.test(text))
      ?.lines.map(({ text }) => text)
      .join('\n') ?? '';
  const entries = gaps
    .split(/^- /m)
    .map(
      (gap) =>
        [
          Number(/^ *test: (\d+)/m.exec(gap)?.[1]),
          [...gap.matchAll(/path: (.+)/g)].map(([, path = '']) => cleanPath(path)),
        ] as const,
    );
  return new Map(entries);
}
