/** Runs a bundle from V8's compiled code where an earlier start has left it. No file of a project is cached. */
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';

export interface Bundle {
  path: string;
  /** Of its text. V8 compares only lengths, so this is what keeps one build from running another's code. */
  hash: string;
  /** V8 compiles a function when it is first called, so each way to use the bundle has a cache of its own. */
  use: string;
}

/** Modules of Node that are imported widely, and that reading a project seldom calls. */
const SLOW_TO_LOAD = /^(node:)?(child_process|crypto|readline|fs\/promises)$/;

export function runBundle({ path, hash, use }: Bundle, require: NodeJS.Require): void {
  const build = `${hash}-${process.versions.v8}-${process.arch}`;
  const cachePath = join(cacheFolder(), `${build}-${use}`);
  const cachedData = readIfThere(cachePath);
  // The bundle is one function of `require`, and holds only ASCII, which is the fastest to read.
  const script = new Script(readFileSync(path, 'latin1'), { filename: path, cachedData });
  // Another project's files call other functions, and saving again adds those.
  const isFromHere = readIfThere(`${cachePath}.folder`)?.toString() === process.cwd();
  if (!cachedData || script.cachedDataRejected || !isFromHere)
    process.once('exit', () => save(script, cachePath, build));
  (script.runInThisContext() as (require: (name: string) => unknown) => void)((name) =>
    SLOW_TO_LOAD.test(name) ? onFirstUse(() => require(name) as object) : require(name),
  );
}

function onFirstUse(load: () => object): object {
  return new Proxy({}, { get: (_, key): unknown => Reflect.get(load(), key) });
}

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'gsd-workbench', 'compiled');
}

function readIfThere(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** Whole or not at all, since V8 trusts what it is given. What other builds have left is removed. */
function save(script: Script, path: string, build: string): void {
  const folder = dirname(path);
  const draft = `${path}.${process.pid}`;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(draft, script.createCachedData(), { mode: 0o600 });
    renameSync(draft, path);
    writeFileSync(`${path}.folder`, process.cwd());
    const others = readdirSync(folder).filter((name) => !name.startsWith(build));
    for (const name of others) rmSync(join(folder, name), { force: true });
  } catch {
    // Without a cache the next start is only slower.
  }
}
