/** Loads each file once, when the tracer first needs something from it. The files of a Go package share a scope. */
import { posix } from 'node:path';
import type { ImportResolver } from '../imports';
import { JAVASCRIPT } from '../javascript';
import type { Expression, Translation } from './expression';
import { fromGo } from './fromGo';
import { fromJavaScript } from './fromJavaScript';
import { fromPython } from './fromPython';
import {
  fieldOf,
  isKnown,
  knownObject,
  memberOf,
  type TracedObject,
  unknownObject,
  type Value,
} from './values';

export interface Sources {
  /** By path. */
  texts: ReadonlyMap<string, string>;
  resolve: ImportResolver;
}

export const isTraceable = (path: string) => JAVASCRIPT.test(path) || /\.(py|go)$/.test(path);

const moduleKey = (file: string) => (file.endsWith('.go') ? `${posix.dirname(file)}/*.go` : file);

export class Modules {
  /** The files that could not be followed, each with its line and cause. */
  readonly failures: string[] = [];
  private readonly scopes = new Map<string, TracedObject>();
  private readonly undeclared = new Map<string, TracedObject>();

  constructor(
    private readonly sources: Sources,
    private readonly follow: (code: Expression, scope: TracedObject, file: string) => void,
  ) {}

  load(file: string): TracedObject {
    const loaded = this.scopes.get(moduleKey(file));
    if (loaded) return loaded;
    const scope = knownObject(posix.parse(file).name);
    this.scopes.set(moduleKey(file), scope);
    if (JAVASCRIPT.test(file)) {
      const commonJs = knownObject('module');
      commonJs.fields.set('exports', () => scope);
      scope.fields.set('exports', () => scope).set('module', () => commonJs);
    }
    const { texts } = this.sources;
    const members = file.endsWith('.go')
      ? [...texts.keys()].filter((path) => isInPackageOf(file, path))
      : [file];
    for (const path of members.filter(isTraceable)) {
      this.attempt(path, () => {
        const { code, errorLine } = translate(texts.get(path) ?? '', path);
        if (errorLine)
          this.failures.push(`${path}:${errorLine}: Syntax not understood, so routes may be missing`);
        this.follow(code, scope, path);
      });
    }
    return scope;
  }

  /** A syntax error, or code nested too deeply, costs only the file that it is in. */
  attempt(file: string, step: () => unknown): void {
    try {
      step();
    } catch (error) {
      this.failures.push(describeFailure(file, error));
    }
  }

  /** Holds the names that a file uses and never declares. */
  globals(file: string): TracedObject {
    const found = this.undeclared.get(moduleKey(file)) ?? unknownObject();
    this.undeclared.set(moduleKey(file), found);
    return found;
  }

  imported(from: string, specifier: string, name?: string): Value {
    const module = this.module(from, specifier);
    if (name === undefined) return module;
    return name === 'default' ? (fieldOf(module, name) ?? module) : memberOf(module, name);
  }

  /** What `export *` or `from … import *` gives for a name. */
  passedOn(from: string, specifier: string, name: string): Value | undefined {
    const value = fieldOf(this.module(from, specifier), name);
    return isKnown(value) ? value : undefined;
  }

  private module(from: string, specifier: string): Value {
    const [file] = this.sources.resolve(from, specifier);
    const scope = file === undefined ? unknownObject(specifier) : this.load(file);
    if (!from.endsWith('.py')) return fieldOf(fieldOf(scope, 'module'), 'exports') ?? scope;

    // In Python a name in a package may be a file in its folder, and the folder needs no `__init__.py`.
    const submodule = (name: string) => this.module(from, specifier.replace(/(?<!\.)$/, '.') + name);
    const fallbacks = [(name: string) => fieldOf(scope, name), submodule];
    return { ...unknownObject(specifier), isKnown: scope.isKnown, fallbacks };
  }
}

const isInPackageOf = (file: string, path: string) =>
  path.endsWith('.go') && moduleKey(path) === moduleKey(file);

function translate(text: string, path: string): Translation {
  if (path.endsWith('.py')) return fromPython(text);
  return path.endsWith('.go') ? fromGo(text) : { code: fromJavaScript(text, path) };
}

/** Babel ends its messages with `(line:column)`. */
function describeFailure(path: string, error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const [position = '', line = '1'] = / \((\d+):\d+\)$/.exec(message) ?? [];
  return `${path}:${line}: ${message.replace(position, '')}`;
}
