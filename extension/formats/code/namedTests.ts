/** The tests that a file declares, each with its name and its body. */
import { either, oneOf } from '../../model/patterns';
import { closingBracket, languageOf, lex, type Source } from './lexer';

export interface NamedTest {
  name: string;
  /** Its source from the name on, without comments. */
  body: string;
  /** It is marked not to run. */
  isSkipped: boolean;
}

export interface TestFile {
  tests: NamedTest[];
  /** What the tests share: all else in the file, but for imports and comments. */
  setup: string;
}

type Declared = Omit<NamedTest, 'body'> & { start: number; end: number };

// It is no part of a longer name, and no method but of `t` or `Deno`.
const ON_ITS_OWN = String.raw`(?<![\w$]|(?<!\b(?:t|Deno))\.)`;
const TEST_WORD = oneOf`x?it, x?test, specify, scenario`;
// it(   test.skip(   test.each([1, 2])(   require('node:test')(   @test, each before a title
const TITLED_CALL = new RegExp(
  String.raw`${ON_ITS_OWN}@?${TEST_WORD}(?:['"]\))?(?<modifiers>(?:\.\w+)*)`,
  'g',
);
const GROUP_MODIFIER = /describe|step|use|extend/;
const FUNCTION = either(
  [
    // def test_add(   func TestAdd(   async fn adds(   public void adds(   fun `it adds`(
    /\b(?:def|func|fn|fun|function|void|Task)\s+(?:\([^()]*\)\s*)?(\w+|`[^`\n]+`)/,
    // test_add() {
    /^(test\w*)\(\) ?\{/,
  ],
  'gm',
);
// @Test   #[tokio::test]   [Fact]
const TEST_MARK = /@\w*[tT]est\b(?!\.)|#\[[\w:]*test|\[(?:Fact|Theory|Test)/;
// @pytest.mark.skip   @Disabled   #[ignore]   [Fact(Skip = "Slow")], but not a skip with a condition
const SKIP_MARK = /@[\w.]*\b(?:skip|xfail|Disabled|Ignore)\b|\[ignore\b|\bSkip ?=/i;
// import { a } from './a';   from a import b   const { a } = require('./a');   use a::b;
const IMPORT = new RegExp(
  [
    String.raw`^(?:from \S+ )?import\b[^\n({]*(?:\([^)]*\)|\{[^}]*\})?.*`,
    String.raw`^(?:const|let|var) (?:\w+|\{[^}]*\}) = require\([^)]*\)`,
    String.raw`^\s*(?:use|using|require(?:_relative|_once)?) [^(\n]*$`,
  ].join('|'),
  'gm',
);

export function readTests(original: string, path: string): TestFile {
  // Other languages have the comments and strings of the one or the other.
  const source = lex(original, languageOf(path) ?? (/\.(sh|bats|exs)$/.test(path) ? 'python' : 'java'));
  const declared = [...titledTests(source), ...(source.language === 'script' ? [] : testFunctions(source))];
  let setup = source.text;
  for (const { start, end } of declared)
    setup = setup.slice(0, start) + ' '.repeat(end - start) + setup.slice(end);
  return {
    tests: declared.map(({ name, isSkipped, start, end }) => ({
      name,
      isSkipped,
      body: source.text.slice(start, end),
    })),
    setup: setup.replace(IMPORT, ''),
  };
}

/** The test that a name means. It may be given with its group, as in `Cart > adds` or `TestCart::test_add`. */
export function testNamed(tests: readonly NamedTest[], cited: string): NamedTest | undefined {
  const isLastPart = ({ name }: NamedTest) =>
    cited.endsWith(name) && /[ :.#]$/.test(cited.slice(0, -name.length));
  return tests.find(({ name }) => name === cited) ?? tests.find(isLastPart);
}

function titledTests(source: Source): Declared[] {
  const { text, code, literals } = source;
  return [...text.matchAll(TITLED_CALL)].flatMap(({ 0: callee, index, groups }) => {
    const modifiers = groups?.['modifiers'] ?? '';
    let at = index + callee.length;
    if (/each|for|If/.test(modifiers) && code[at] === '(') at = closingBracket(code, at + 1) + 1;
    else if (code[at] === '"' && modifiers) at = literals.find(({ start }) => start === at)?.end ?? at;

    const [opening] = /^(?:\(\s*| )(?=")/.exec(code.slice(at, at + 100)) ?? [];
    const title = opening ? literals.find(({ start }) => start === at + opening.length) : undefined;
    if (!opening || !title || GROUP_MODIFIER.test(modifiers)) return [];
    const next = code.slice(title.end, title.end + 200);
    if (!/^\s*(?:,|\)? ?(?:do\b|\{))/.test(next)) return [];
    const hasBodyInBrackets = opening.startsWith('(') && /^\s*,/.test(next);
    const end = hasBodyInBrackets ? closingBracket(code, title.end) : endOfBlock(code, index);
    const isSkipped =
      callee.startsWith('x') ||
      /\.(?:skip|todo|fixme)\b/.test(modifiers) ||
      /^, \{[^}]*\b(?:skip|todo): (?:true|")/.test(next);
    return { name: title.content.replace(/\\(['"`\\])/g, '$1'), isSkipped, start: title.end, end };
  });
}

function testFunctions({ code }: Source): Declared[] {
  return [...code.matchAll(FUNCTION)].flatMap(({ 0: head, 1: declared, 2: inShell, index }) => {
    const name = (declared ?? inShell ?? '').replaceAll('`', '');
    // Its marks stand between it and the blank line or the brace above it.
    const marks =
      code
        .slice(Math.max(0, index - 600), index)
        .split(/\n\s*\n|\}\n/)
        .at(-1) ?? '';
    const isNamedAsOne = /^test/i.test(name) && !/\bprivate\b/.test(marks);
    if (!isNamedAsOne && !TEST_MARK.test(marks)) return [];
    return {
      name,
      isSkipped: SKIP_MARK.test(marks),
      start: index + head.length,
      end: endOfBlock(code, index),
    };
  });
}

/** Where the next line begins that is no deeper than the one at `from`, and is not a lone bracket. */
function endOfBlock(code: string, from: number): number {
  const lineStart = code.lastIndexOf('\n', from) + 1;
  const indent = code.slice(lineStart).search(/\S/);
  const next = new RegExp(String.raw`\n[ \t]{0,${indent}}[^\s(){}]`).exec(code.slice(from));
  return next ? from + next.index : code.length;
}
