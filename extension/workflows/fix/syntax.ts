import { join } from 'node:path';
import { type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { JAVASCRIPT, readScript } from '../../formats/code/javascript';
import { decode } from '../../formats/text/encoding';
import { readBytes } from '../../project/writer';
import type { Backup, Change } from '../../runs/change/backup';
import { runProcess } from '../../system/process';

const PARSE_PYTHON =
  'import ast, sys\ntry: ast.parse(sys.stdin.buffer.read())\nexcept SyntaxError as error: print(error.msg)';

/** The first syntax error that a change brought in. Those that a file had before do not count. */
export async function newSyntaxError(changes: readonly Change[], backup: Backup): Promise<string | null> {
  for (const { path } of changes) {
    const errorsIn = async (bytes: Buffer | null) =>
      bytes ? syntaxErrors(decode(bytes).text, path, backup.root) : [];
    const [before, after] = [
      await errorsIn(await backup.earlierBytes(path)),
      await errorsIn(await readBytes(join(backup.root, path))),
    ];
    const amount = (errors: string[], error: string) => errors.filter((other) => other === error).length;
    const fresh = after.find((error) => amount(after, error) > amount(before, error));
    if (fresh) return `${path} has a new syntax error: ${fresh}`;
  }
  return null;
}

async function syntaxErrors(text: string, path: string, cwd: string): Promise<string[]> {
  if (JAVASCRIPT.test(path)) return readScript(text, path).errors;
  if (path.endsWith('.json')) {
    const errors: ParseError[] = [];
    parseTree(text, errors, { disallowComments: true });
    return errors.map(({ error }) => printParseErrorCode(error));
  }
  if (!path.endsWith('.py')) return [];
  // Isolated, so that no module of the project is imported. Without Python there is nothing to ask.
  const python = process.platform === 'win32' ? 'python' : 'python3';
  const result = await runProcess(python, ['-I', '-c', PARSE_PYTHON], { cwd, input: text }).catch(() => null);
  return result?.stdout.split('\n').filter(Boolean) ?? [];
}
