/** The project's files, as the checks of must-haves look for them. Nothing outside the project is touched. */
import { lstat, stat } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { type IgnoreRules, isIgnored as matchesRules, rulesIn } from '../../agents/tools/ignoreRules';
import { globTest } from '../../agents/tools/patterns';
import { walk } from '../../agents/tools/walk';
import { isIgnored } from '../../git/repository';
import { readNamedFile } from '../../project/sourceFiles';
import { confine, isSecretFile } from '../../system/confine';

/** Of a folder or a glob, no more files than this are read. */
const MAX_FILES_READ = 200;

export interface FileText {
  path: string;
  text: string;
}

export class ProjectFiles {
  private readonly listings = new Map<string, Promise<string[]>>();

  constructor(
    readonly root: string,
    private readonly mayRunGit: boolean,
  ) {}

  /** False for what lies outside the project or in `.git`, links followed. */
  async isInReach(path: string): Promise<boolean> {
    return (await this.absolute(path)) !== null;
  }

  async exists(path: string): Promise<boolean> {
    const absolute = await this.absolute(path);
    const look = isSecretFile(path) ? lstat : stat;
    return absolute !== null && (await look(absolute).catch(() => null)) !== null;
  }

  /** The files that a glob matches. What git ignores counts only under a folder that the glob names. */
  async matching(glob: string): Promise<string[]> {
    const fixedPart = glob.split(/[*?]/)[0] ?? '';
    const folder = fixedPart.slice(0, fixedPart.lastIndexOf('/') + 1);
    const isMatch = globTest(glob.replace(/\/$/, ''));
    const isInMatch = globTest(posix.join(glob, '**'));
    return (await this.under(folder)).filter((path) => isMatch(path) || isInMatch(path));
  }

  /** The files under a folder, or the one file that the path names. */
  under(path: string): Promise<string[]> {
    const listing = this.listings.get(path) ?? this.list(path).catch(() => []);
    this.listings.set(path, listing);
    return listing;
  }

  /** Those of the files, and of the files in these folders, that are text and hold no secrets. */
  async read(paths: readonly string[]): Promise<FileText[]> {
    const listed = await Promise.all(paths.slice(0, MAX_FILES_READ).map((path) => this.under(path)));
    const texts: FileText[] = [];
    for (const path of listed.flat().slice(0, MAX_FILES_READ)) {
      const text = await readNamedFile(this.root, path);
      if (text !== null) texts.push({ path, text });
    }
    return texts;
  }

  /** Without git, the project's own `.gitignore` files decide. */
  async isIgnored(path: string): Promise<boolean> {
    // `dist` may mean a folder, and the rule `dist/` covers only a path that says so.
    const forms = posix.extname(path) || path.endsWith('/') ? [path] : [path, `${path}/`];
    for (const form of forms) {
      if (this.mayRunGit && (await isIgnored(this.root, form))) return true;
      if (await this.isIgnoredByRules(form)) return true;
    }
    return false;
  }

  private async isIgnoredByRules(path: string): Promise<boolean> {
    let rules: IgnoreRules = [];
    let prefix = '';
    for (const part of path.split(/(?<=\/)/)) {
      rules = await rulesIn(this.root, prefix, rules);
      prefix += part;
      if (matchesRules(prefix, rules)) return true;
    }
    return false;
  }

  private async list(path: string): Promise<string[]> {
    const paths: string[] = [];
    for await (const { relative } of walk(this.root, path, new AbortController().signal))
      paths.push(relative);
    return paths;
  }

  /** A file of secrets is never read, but that it is there is no secret. */
  private async absolute(path: string): Promise<string | null> {
    const [confined, name] = isSecretFile(path) ? [posix.dirname(path), posix.basename(path)] : [path, ''];
    return confine(this.root, confined).then(
      ({ absolute }) => join(absolute, name),
      () => null,
    );
  }
}
