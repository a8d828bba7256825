/** Splits a Gradle script, in Groovy or Kotlin, into statements, each with the blocks around it. */
import type { ManifestProblem } from './manifest';

const COMMENT = String.raw`//.*|/\*[^]*?\*/`;
const LONG_STRING = String.raw`"""[^]*?"{3,}|'''[^]*?'''`;
// "io.ktor:ktor-core:${property("ktor")}"
const STRING = String.raw`"(?:\$\{[^{}\n]*\}|\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'`;
// libs.ktor.core
const WORD = String.raw`[\w$]+(?:\.[\w$]+)*`;
const TOKEN = new RegExp(String.raw`${COMMENT}|${LONG_STRING}|${STRING}|${WORD}|\S|\n`, 'g');

export interface Statement {
  line: number;
  /** The names of the blocks that hold it, the outermost first. */
  blocks: string[];
  /** Strings keep their quotes. */
  tokens: string[];
}

export function gradleStatements(text: string): { statements: Statement[]; problems: ManifestProblem[] } {
  const statements: Statement[] = [];
  const open: { name: string; line: number }[] = [];
  let current: Statement | undefined;
  let line = 1;
  let brackets = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    const goesOn = brackets > 0 || current?.tokens.at(-1) === ',';
    if (token === '{') open.push({ name: current?.tokens[0] ?? '', line });
    if (token === '}') open.pop();
    if (token === '(' || token === '[') brackets++;
    if (token === ')' || token === ']') brackets = Math.max(0, brackets - 1);

    if ('{};'.includes(token) || (token === '\n' && !goesOn)) {
      current = undefined;
      brackets = 0;
    } else if (token !== '\n' && !/^\/[/*]/.test(token)) {
      if (!current) statements.push((current = { line, blocks: open.map(({ name }) => name), tokens: [] }));
      current.tokens.push(token);
    }
    line += token.split('\n').length - 1;
  }
  const problems = open.slice(-1).map(({ line }) => ({ line, cause: 'This block is never closed' }));
  return { statements, problems };
}
