/** What can be found in source code without understanding it. A warning must be worth a reader's time. */
import { findLeaks, type Leak } from '../../model/files/leaks';
import { isTestPath } from '../../model/files/pathKinds';
import { worstFirst } from '../../model/lists';
import type { Finding } from '../../model/planning/basics';
import { type Language, languageOf, lex, lineAt, type Source } from './lexer';
import { findInjections, type Injection } from './scan/injections';

export interface Hazard {
  severity: Finding['severity'];
  line: number;
  title: string;
  issue: string;
  fix: string;
}

const INJECTIONS: Record<Injection['kind'], { title: string; target: string; fix: string }> = {
  sql: {
    title: 'SQL is joined from values',
    target: 'the text of a query',
    fix: 'Write a placeholder in the query, and pass the value as a parameter.',
  },
  shell: {
    title: 'A shell command is built from values',
    target: 'a shell command',
    fix: 'Pass the program and its arguments as a list, without a shell.',
  },
  code: {
    title: 'Text is run as code',
    target: 'code that is run',
    fix: 'Parse the data instead of running it.',
  },
  markup: {
    title: 'Values are written into the page as markup',
    target: "the page's markup",
    fix: 'Set textContent, or escape the value.',
  },
  loading: {
    title: 'Loading this data can run code',
    target: 'a loader that can build any object',
    fix: 'Use JSON, or a safe loader.',
  },
};

// error   Exception e   \Throwable $e   error: unknown
const ANY_ERROR = String.raw`(?:\\?(?:Exception|Throwable) )?\$?\w+(?:: (?:any|unknown|Exception))?`;
// catch (error) {}   catch {}   catch (Exception e) {}, but not the catch of one expected kind
const EMPTY_CATCH = new RegExp(String.raw`\bcatch\s?(?:\(${ANY_ERROR}\)\s*)?\{\s*\}`, 'g');
// except: pass   except Exception as error: pass
const EMPTY_EXCEPT = /\bexcept(?: (?:Base)?Exception(?: as \w+)?)?:\s*pass\b.*/g;
const BREAKPOINTS: Partial<Record<Language, RegExp>> = {
  script: /(?<=^[ \t]*)debugger;?$/gm,
  python: /(?<=^[ \t]*|; )(?:breakpoint|i?pdb\.set_trace)\(\)/gm,
  ruby: /\bbinding\.(?:pry|irb)\b/g,
};
// third_party/   static/js/libs/   plugins/picker-2.4.5/
const LIBRARY_FOLDER = /(?:^|\/)(?:third[_-]?party|js\/libs?|[\w.-]+-\d+\.\d+\.\d+)\//;
// drivers/test.js   db/seeds.rb   make-fixture.js
const SAMPLE_FILE = /(?:^|[/_.-])(?:tests?|seeds?|fixtures?)\.\w+$/;
const KEY_BODY = /[A-Za-z\d+/]{40}|Proc-Type/;
// password: "<32 or more hexadecimal digits>"
const PASSWORD_DIGEST = /password\W{1,6}[\da-f]{32,}["']/i;
// A comment such as "This key is public", or "safe to commit"
const SAID_TO_BE_PUBLIC = /(?:^|\s)(?:\/\/|#).*\b(?:safe to|is public|not (?:a )?secret)\b/i;
const MOST_PER_FILE = 50;

export function findHazards(text: string, path: string): Hazard[] {
  const language = languageOf(path);
  const source = language ? lex(text, language) : null;
  const leaks = secrets(text, path, source);
  if (!source || isLibraryCopy(text, path)) return leaks;
  // A test builds its queries and commands from its own values.
  const inProduct = holdsSamples(path) ? [] : [...injections(source, text), ...swallowedErrors(source, text)];
  const inCode = worstFirst([...inProduct, ...breakpoints(source, text)]).slice(0, MOST_PER_FILE);
  return [...leaks, ...inCode].sort((a, b) => a.line - b.line);
}

function holdsSamples(path: string): boolean {
  return isTestPath(path) || SAMPLE_FILE.test(path);
}

/** Known by its folder, by its banner, or by being minified. */
function isLibraryCopy(text: string, path: string): boolean {
  const isMinified = text.split('\n').some((line) => line.length > 1000 && line.split(';').length > 20);
  return LIBRARY_FOLDER.test(path) || text.startsWith('/*!') || isMinified;
}

function secrets(text: string, path: string, source: Source | null): Hazard[] {
  const lines = text.split('\n');
  const isDoubtful = ({ line, what }: Leak) => {
    const [above = '', own = '', below = ''] = [lines[line - 2], lines[line - 1], lines[line]];
    if (SAID_TO_BE_PUBLIC.test(`${above}\n${own}`)) return true;
    if (what === 'a private key') return holdsSamples(path) || !KEY_BODY.test(own + below);
    // A vendor's token is known by its form wherever it stands. Any other word may be a made-up one.
    if (what !== 'a password or key') return false;
    return holdsSamples(path) || PASSWORD_DIGEST.test(own) || isDocumentation(lines, line, path, source);
  };
  return findLeaks(text).map((leak) => ({
    severity: isDoubtful(leak) ? 'info' : 'critical',
    line: leak.line,
    title: 'A secret is in the source',
    issue: `This is ${leak.what} (${leak.masked}).`,
    fix: 'Revoke it, and read its successor from the environment.',
  }));
}

/** Whether a line is prose, or lies wholly in a comment or in a long string, as a docstring's does. */
function isDocumentation(
  lines: readonly string[],
  line: number,
  path: string,
  source: Source | null,
): boolean {
  if (!source) return /\.(?:mdx?|rst|adoc)$/.test(path);
  const start = lines.slice(0, line - 1).reduce((offset, { length }) => offset + length + 1, 0);
  const end = start + (lines[line - 1]?.length ?? 0);
  return /^["\s]*$/.test(source.code.slice(start, end));
}

function injections(source: Source, text: string): Hazard[] {
  return findInjections(source).map(({ kind, at, value, severity }) => {
    const { title, target, fix } = INJECTIONS[kind];
    const name = `\`${value.replace(/[\s`]+/g, ' ').slice(0, 60)}\``;
    const issue =
      severity === 'critical'
        ? `${name} comes from the request, and goes unescaped into ${target}.`
        : `${name} goes unescaped into ${target}. Whoever controls that value can change what it does.`;
    return { severity, line: lineAt(text, at), title, issue, fix };
  });
}

function swallowedErrors({ code, language }: Source, text: string): Hazard[] {
  const isUnexplained = ({ 0: block, index }: RegExpExecArray) => text.startsWith(block, index);
  return [...code.matchAll(language === 'python' ? EMPTY_EXCEPT : EMPTY_CATCH)]
    .filter(isUnexplained)
    .slice(0, MOST_PER_FILE)
    .map(({ index }) => ({
      severity: 'info',
      line: lineAt(text, index),
      title: 'An error is swallowed',
      issue: 'Every error is caught here and dropped, the unexpected ones too.',
      fix: 'Catch only the error that you expect, or say in a comment why it is safe to ignore.',
    }));
}

function breakpoints({ code, language }: Source, text: string): Hazard[] {
  const pattern = BREAKPOINTS[language];
  return [...(pattern ? code.matchAll(pattern) : [])].slice(0, MOST_PER_FILE).map(({ index }) => ({
    severity: 'warning',
    line: lineAt(text, index),
    title: 'A debugging statement is left in',
    issue: 'The program stops here for a debugger.',
    fix: 'Remove it.',
  }));
}
