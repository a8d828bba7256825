/** What the tracer knows of a value: its text, its items, or which object it is. */
import type { FunctionExpression } from './expression';

export type Value = string | Value[] | TracedObject;

/** Stands in a path for a part that is only known when the program runs. */
export const UNKNOWN_TEXT = '…';

/** An object, a class, a module, a function or a scope. One from a package is known only by its label. */
export interface TracedObject {
  /** How the code got at it: `express.Router()`. */
  label: string;
  /** Whether the project's own code, or a known framework, made it. */
  isKnown: boolean;
  /** A field is worked out on first use. It gives nothing while that is under way. */
  fields: Map<string, () => Value | undefined>;
  /** Asked in turn for a field that is missing: the outer scope, `export *`, a submodule. */
  fallbacks: ((name: string) => Value | undefined)[];
  /** The names that the fallbacks are being asked for, which stops a circle of `export *`. */
  searching: Set<string>;
  /** Of the scope of a function. */
  outer?: TracedObject;
  closure?: Closure;
  router?: { prefix: string; isOneRoute?: boolean };
}

export interface Closure {
  code: FunctionExpression;
  scope: TracedObject;
  file: string;
  owner?: TracedObject;
  /** Of its run without arguments worth knowing. */
  result?: Value;
}

export const unknownObject = (label = ''): TracedObject => ({
  label,
  isKnown: false,
  fields: new Map(),
  fallbacks: [],
  searching: new Set(),
});

export const knownObject = (label = ''): TracedObject => ({ ...unknownObject(label), isKnown: true });

export const isObject = (value: Value | undefined): value is TracedObject =>
  typeof value === 'object' && !Array.isArray(value);

export const isKnown = (value: Value | undefined): value is Value =>
  isObject(value) ? value.isKnown : value !== undefined;

export function fieldOf(object: Value | undefined, name: string): Value | undefined {
  if (Array.isArray(object)) return object[Number(name)];
  if (!isObject(object)) return undefined;
  const own = object.fields.get(name)?.();
  if (own !== undefined || object.searching.has(name)) return own;
  object.searching.add(name);
  try {
    return object.fallbacks.reduce<Value | undefined>((found, ask) => found ?? ask(name), undefined);
  } finally {
    object.searching.delete(name);
  }
}

/** An unknown field is the same object each time, so routes can be put on it, and it can be mounted. */
export function memberOf(object: Value, name: string): Value {
  const found = fieldOf(object, name);
  if (found !== undefined) return found;
  if (!isObject(object)) return unknownObject(name);
  const made = unknownObject(`${object.label}.${name}`.slice(-100));
  if (!object.fields.has(name)) object.fields.set(name, () => made);
  return made;
}

export function onFirstUse(compute: () => Value): () => Value | undefined {
  let value: Value | undefined;
  let hasBegun = false;
  return () => {
    if (hasBegun) return value;
    hasBegun = true;
    return (value = compute());
  };
}
