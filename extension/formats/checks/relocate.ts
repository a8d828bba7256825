/** Takes the checkout off the paths of a command, so that it acts on the folder that it is started in. */
import { posix } from 'node:path';
import type { Script, SyntaxNode } from 'unbash';
import { type Checkout, normalised, WORKTREE } from './checkout';
import { applyEdits, childrenOf, type Edit, nodesIn, operandsOf, parseScript, programOf } from './syntax';

/** Holds the starting folder for a command that leaves it for one that we cannot follow. */
const START_VARIABLE = 'project_folder';
const REST_OF_PATH = String.raw`(?:[\\/](?:\\ |[^\s"'\x60;&|<>(),:$])*)?`;

interface Occurrence {
  pos: number;
  end: number;
  /** From the top of the repository, with a leading slash. */
  place: string;
}

function patternOf(absolute: string): string {
  return absolute
    .replace(/[.*+?^${}()|[\]\\]/g, '\\$&')
    .replaceAll(' ', String.raw`\\? `)
    .replaceAll('/', String.raw`[\\/]{1,2}`)
    .replace(/^~/, () => String.raw`(?:~|\$HOME|\$\{HOME\})`);
}

function occurrencesIn(text: string, { folders }: Checkout): Occurrence[] {
  if (folders.length === 0) return [];
  const anyFolder = folders.map(({ absolute }) => `(${patternOf(absolute)})`).join('|');
  const pattern = new RegExp(
    String.raw`(?<![\w./\\~-])(?:${anyFolder})(?:${WORKTREE})?(?![\w.+-])(?<rest>${REST_OF_PATH})`,
    'g',
  );
  return [...text.matchAll(pattern)].map((match) => {
    const folder = folders.find((_, index) => match[index + 1] !== undefined);
    const written = match.groups?.['rest'] ?? '';
    // A backslash at the end escapes the quote that follows.
    const rest = written.replace(/\\$/, '');
    const slashed = /^[A-Za-z]:/.test(match[0]) ? rest.replace(/\\+(?! )/g, '/') : rest;
    const end = match.index + match[0].length - (written.length - rest.length);
    return { pos: match.index, end, place: `/${folder?.place ?? ''}${slashed}` };
  });
}

function relative(from: string, place: string): string {
  const path = posix.relative(from, place) || '.';
  return /\w\/$/.test(place) && path !== '.' ? `${path}/` : path;
}

/** One path, from the project's folder. One that lies elsewhere is returned as it is. */
export function relocatePath(path: string, checkout: Checkout): string {
  const [first] = occurrencesIn(path, checkout);
  if (first?.pos !== 0) return path;
  return relative(`/${checkout.subfolder}`, first.place + path.slice(first.end));
}

export function relocateCommand(text: string, checkout: Checkout): string {
  const occurrences = occurrencesIn(text, checkout);
  const script = occurrences.length ? parseScript(text) : null;
  if (!script) return text;
  const start = `/${checkout.subfolder}`;
  const moves = movesOf(script, start, occurrences);
  const nodes = nodesIn(script);

  const edits = occurrences.map(({ pos, end, place }): Edit => {
    const around = nodes.filter((node) => node.pos <= pos && pos < node.end);
    const command = around.findLast((node) => node.type === 'Command');
    const folder = moves.findLast((move) => move.pos <= pos)?.folder ?? null;
    // A variable may be used after any later `cd`.
    const isKept = command !== undefined && (!command.name || programOf(command) === 'export');
    if (folder === null || isKept) return { pos, end, text: fromVariable(relative(start, place), around) };
    const path = relative(folder, place);
    const isArgument = command?.args.some((word) => pos - word.pos === Number(/^["']/.test(word.text)));
    return { pos, end, text: isArgument || /^\.\.?(?:\/|$)/.test(path) ? path : `./${path}` };
  });
  const moved = applyEdits(text, edits);
  if (edits.some((edit) => edit.text.includes(START_VARIABLE))) return `${START_VARIABLE}=$PWD; ${moved}`;
  return withoutIdleCd(moved);
}

function fromVariable(path: string, around: SyntaxNode[]): string {
  const quoting = around.findLast(({ type }) =>
    /^(?:SingleQuoted|DoubleQuoted|HereDocBody|Script)$/.test(type),
  )?.type;
  const rest = path === '.' ? '' : `/${path}`;
  if (quoting === 'SingleQuoted') return `'"$${START_VARIABLE}"'${rest}`;
  return quoting === 'Script' ? `"$${START_VARIABLE}"${rest}` : `\${${START_VARIABLE}}${rest}`;
}

/** From `pos` on, the shell is in `folder`; null where that is outside the repository or cannot be known. */
interface Move {
  pos: number;
  folder: string | null;
}

function movesOf(script: Script, start: string, occurrences: Occurrence[]): Move[] {
  const moves: Move[] = [{ pos: 0, folder: start }];
  const visit = (node: SyntaxNode): void => {
    const folder = moves.at(-1)?.folder ?? null;
    const movesBefore = moves.length;
    childrenOf(node).forEach(visit);
    if (node.type === 'Command' && /^(?:cd|pushd|popd)$/.test(programOf(node))) {
      const own = occurrences.find(({ pos }) => node.pos <= pos && pos < node.end);
      moves.push({ pos: node.end, folder: destination(operandsOf(node)[0], folder, own, node.end) });
    } else if (moves.length > movesBefore && /^(?:Subshell|CommandExpansion|Pipeline)$/.test(node.type)) {
      moves.push({ pos: node.end, folder });
    } else if (moves.length > movesBefore && /^(?:If|For|While|Case)$/.test(node.type)) {
      moves.push({ pos: node.end, folder: null });
    }
  };
  visit(script);
  return moves;
}

function destination(
  target: string | undefined,
  from: string | null,
  own: Occurrence | undefined,
  commandEnd: number,
): string | null {
  // All but a closing quote must be the path that we know.
  if (own) return commandEnd - own.end <= 1 ? own.place : null;
  if (from === null || target === undefined || /^[/~]|[$`*:]/.test(target)) return null;
  const inRepository = posix.join(`.${from}`, normalised(target));
  return inRepository.startsWith('..') ? null : `/${inRepository}`;
}

/** `cd . && npm test` is `npm test`. */
function withoutIdleCd(text: string): string {
  return text.replace(/^cd (["']?)\.\1[ \t]*(?:&&(?:\s*\\\n)?|;|\n)\s*(?=\S)/, '');
}
