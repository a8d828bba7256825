/** Works out which absolute paths of a plan stand for the project: its author's checkout, and ours. */
import { posix } from 'node:path';
import { oneOf } from '../../model/patterns';

/** What is known of the project on this machine. */
export interface LocalProject {
  /** The project's absolute folder, under each name that it has. */
  roots: string[];
  /** The project's folder inside its repository, such as `apps/web`. Empty at the top. */
  subfolder: string;
  /** Whether the project has this file or folder, or a plan is to create it. */
  has: (path: string) => boolean;
}

export interface Checkout {
  subfolder: string;
  /** Absolute folders, longest first, each with the place in the repository that it stands for. */
  folders: { absolute: string; place: string }[];
}

const HOME = String.raw`~|\$HOME|\$\{HOME\}`;
const START = String.raw`(?:(?:${HOME})(?=/)|[A-Za-z]:(?=[\\/])|(?=/\w))`;
const BARE_PART = String.raw`(?:\\ |[^\s"'\x60;&|<>(),:*$=]){1,500}`;
/** `cd "/Users/me/My App"`, `--prefix ~/app`, `@C:\app\a.ts` */
const ABSOLUTE_PATH = new RegExp(
  String.raw`(\b(?:cd|pushd)(?: /d)? |(?:-C|--prefix|--cwd|--dir|--directory)[ =])?` +
    String.raw`(?:(["'])(${START}[^"'\n$|;&]{1,500})\2|(?<![\w.:/\\*})\]~$-])(${START}${BARE_PART}))`,
  'g',
);
const MAX_PATHS = 300;

// /home/ann   C:/Users/ann   /mnt/c/Users/ann
const HOME_FOLDER = '(?:[A-Za-z]:|/mnt/[a-z]|/[a-z])?/(?:Users|home)/[^/]+';
// D:   /mnt/data   /Volumes/Work
const MOUNT_POINT = '[A-Za-z]:|/mnt/[^/]+|/[a-z]|/Volumes/[^/]+|/var/www|/media/[^/]+';
// The empty start of /workspace/shop or /app
const CONTAINER_ROOT = `(?=/${oneOf`workspaces?, work, app, code, src, srv, data, projects?, repos?`}(?:/|$))`;
/** Where people keep checkouts. The match is the part that cannot be one itself. */
const USER_AREA = new RegExp(`^(?:~|${HOME_FOLDER}|/root|${MOUNT_POINT}|${CONTAINER_ROOT})(?=/)`);
const SYSTEM_FOLDER = oneOf`Library, AppData, Windows, Program Files[^/]*, ProgramData, Temp, tmp, bin,
  go/(?:bin|pkg)`;
/** Folders of the user or the system that hold no checkout: `~/.config`, `C:/Windows`. */
const NOT_PROJECTS = new RegExp(String.raw`^/(?:\.|${SYSTEM_FOLDER}(?:/|$))`, 'i');
const CODE_FOLDER = oneOf`code, src, dev, projects?, repos?, repositories, git, github, documents, desktop,
  workspaces?, work`;
/** Folders that hold checkouts and are none: `~/projects`. */
const HOLDS_PROJECTS = new RegExp(`/${CODE_FOLDER}$`, 'i');
/** The worktrees that agents make inside a checkout. */
export const WORKTREE = String.raw`[\\/]\.(?:claude[\\/])?worktrees[\\/][\w.+-]+`;

/** With forward slashes, `~` for the home folder, and no slash or full stop at the end. */
export function normalised(path: string): string {
  return path
    .replaceAll('\\ ', ' ')
    .replace(/[\\/]+/g, '/')
    .replace(new RegExp(`^(?:${HOME})`), '~')
    .replace(/(?<=[^./])[./]{1,2}$/, '');
}

/** `text` is the whole plan, since one path in it often explains the others. */
export function findCheckout(text: string, here: LocalProject): Checkout {
  const ours = here.roots.map(normalised);
  const named = [...text.matchAll(ABSOLUTE_PATH)].slice(0, MAX_PATHS).map((match) => ({
    path: normalised(match[3] ?? match[4] ?? ''),
    isEntered: match[1] !== undefined,
  }));
  const foreign = named.filter(
    ({ path }) => mayBeCheckout(path) && !ours.some((root) => isInside(path, root)),
  );
  const entered = foreign.filter(({ isEntered }) => isEntered);

  // The kinds of evidence, from the best. A folder that a better one does not explain is another project's.
  const evidence = [
    () => foreign.flatMap(({ path }) => byMarker(path, here) ?? byName(path, ours, here) ?? []),
    () => entered.flatMap(({ path }) => byContents(path, here) ?? []),
    () => outermost(entered.map(({ path }) => path)),
    () => foreign.flatMap(({ path }) => byContents(path, here) ?? []),
  ];
  const authors = evidence.reduce<string[]>((found, look) => (found.length ? found : look()), []);
  const folders = [...new Set([...ours, ...authors])].flatMap((absolute) => withRepository(absolute, here));
  return {
    subfolder: here.subfolder,
    folders: folders.sort((a, b) => b.absolute.length - a.absolute.length),
  };
}

function mayBeCheckout(path: string): boolean {
  const area = USER_AREA.exec(path)?.[0];
  return area !== undefined && !NOT_PROJECTS.test(path.slice(area.length));
}

function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(`${folder}/`);
}

function outermost(paths: string[]): string[] {
  return paths.filter((path) => !paths.some((other) => other !== path && isInside(path, other)));
}

/** The folders on the way to a path that could be a checkout, from the outermost. */
function candidates(path: string): string[] {
  const areaLength = USER_AREA.exec(path)?.[0].length ?? 0;
  const ends = [...`${path}/`.matchAll(/\//g)].map(({ index }) => index).filter((end) => end > areaLength);
  return ends.map((end) => path.slice(0, end));
}

/** `.planning` lies in the project's folder, and an agent's worktree in the repository's. */
function byMarker(path: string, { subfolder }: LocalProject): string | undefined {
  const worktree = path.search(new RegExp(WORKTREE));
  if (worktree > 0) return posix.join(path.slice(0, worktree), subfolder);
  return candidates(path).find((folder) => isInside(path, `${folder}/.planning`));
}

function byName(path: string, ours: string[], here: LocalProject): string | undefined {
  const { subfolder } = here;
  const folders = candidates(path);
  const names = ours.map((root) => posix.basename(withRepository(root, here).at(-1)?.absolute ?? root));
  const project = subfolder ? folders.find((folder) => folder.endsWith(`/${subfolder}`)) : undefined;
  if (project) return project;
  const namesakes = folders.filter((folder) => names.includes(posix.basename(folder)));
  // In `~/app/app`, the second is the checkout unless the project has an `app` of its own.
  const repository = namesakes.find((folder) => {
    const name = posix.basename(folder);
    return !namesakes.includes(`${folder}/${name}`) || here.has(name);
  });
  return repository && posix.join(repository, subfolder);
}

/** `/Users/me/shop`, of `/Users/me/shop/web`, where the project has a `web`. */
function byContents(path: string, { has }: LocalProject): string | undefined {
  return candidates(path)
    .slice(0, -1)
    .find((folder) => {
      const holdsProjects = HOLDS_PROJECTS.test(folder) && folder.lastIndexOf('/') > 0;
      return !holdsProjects && has(path.slice(folder.length + 1));
    });
}

function withRepository(absolute: string, { subfolder }: LocalProject): Checkout['folders'] {
  const project = { absolute, place: subfolder };
  if (!subfolder || !absolute.endsWith(`/${subfolder}`)) return [project];
  return [project, { absolute: absolute.slice(0, -subfolder.length - 1), place: '' }];
}

/** Says whether a path is one of the planned files, or a folder on the way to one. */
export function amongPlanned(files: readonly string[]): (path: string) => boolean {
  const known = new Set(
    files.flatMap((file) =>
      file.split('/', 20).map((_, depth, parts) => parts.slice(0, depth + 1).join('/')),
    ),
  );
  return (path) => known.has(path);
}
