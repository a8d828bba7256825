/** Which of a project's files go into the index, and which do not. */
import { walk } from '../../agents/tools/walk';
import { roleOf } from '../../formats/code/fileRoles';
import { languageName } from '../../formats/code/languages';
import { isManifestPath } from '../../formats/code/manifests/formats';
import { isGeneratedPath, isLockFile, isPlanningPath } from '../../model/files/pathKinds';
import { either, oneOf } from '../../model/patterns';
import { readNamedFile } from '../../project/sourceFiles';
import { isNamedForSecrets } from '../../project/symbols';

const OTHER_ENDING = oneOf`s?css, less, html, hbs, ejs, jinja2?, json, ya?ml, toml, sql, csv, prisma, proto,
  graphql, gql`;
// theme.scss   schema.prisma   Dockerfile
const OTHER = either([String.raw`\.${OTHER_ENDING}$`, /(^|\/)(Dockerfile|Makefile)$/]);
/** Where agent tooling is installed. It is the project's own only if the project is such tooling. */
const INSTALLED = /^\.(claude|kilo|agents|codex|cursor|gemini|opencode)\//;
const TOOLING = /(^|\/)(agents?|commands?|skills|workflows|references)\/.*\.md$/;
// "name": "@scope/gsd-core"
const NAMED_AS_GSD = /"name"\s*:\s*"[^"]*(get-shit-done|gsd-core)/;

export interface ProjectFiles {
  /** The shallowest first. */
  indexed: string[];
  /** Each other file that git does not ignore, apart from the planning files, under the reason. */
  skipped: Record<'generated' | 'namedForSecrets' | 'agentTooling' | 'otherKinds', string[]>;
}

/** A compiler does not write source files, so `adapter/out/Store.java` and `internal/build/build.go` are code. */
function isGenerated(path: string): boolean {
  const isCompiled = /\.(java|kt|cs|go|rs)$/.test(path);
  const judged = isCompiled ? path.replace(/(?<=^|\/)(dist|build|out|coverage)\//g, '') : path;
  return isGeneratedPath(judged) || isLockFile(path);
}

export async function projectFiles(root: string, signal: AbortSignal): Promise<ProjectFiles> {
  const all: string[] = [];
  for await (const { relative } of walk(root, '.', signal)) if (!isPlanningPath(relative)) all.push(relative);
  const isOwnCode = (path: string) =>
    languageName(path) &&
    !INSTALLED.test(path) &&
    !isGenerated(path) &&
    !['test', 'script'].includes(roleOf(path));
  const isTooling =
    !all.some(isOwnCode) || NAMED_AS_GSD.test((await readNamedFile(root, 'package.json')) ?? '');

  const files: ProjectFiles = {
    indexed: [],
    skipped: { generated: [], namedForSecrets: [], agentTooling: [], otherKinds: [] },
  };
  const listFor = (path: string) => {
    if (isGenerated(path)) return files.skipped.generated;
    if (isNamedForSecrets(path)) return files.skipped.namedForSecrets;
    if (INSTALLED.test(path) && !isTooling) return files.skipped.agentTooling;
    const isKnown = languageName(path) || isManifestPath(path) || OTHER.test(path) || TOOLING.test(path);
    return isKnown ? files.indexed : files.skipped.otherKinds;
  };
  for (const path of all) listFor(path).push(path);
  return files;
}
