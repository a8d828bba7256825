/**
 * Follows values through a project's code without running any of it: through imports, assignments, calls and
 * loops over lists that are written out. What it meets of a web framework goes into the route table.
 */
import type { CallExpression, Expression, FunctionExpression, Named } from './expression';
import { frameworkCall } from './frameworks';
import { Modules, type Sources } from './modules';
import type { RouteTable } from './routeTable';
import {
  type Closure,
  fieldOf,
  isKnown,
  isObject,
  knownObject,
  memberOf,
  onFirstUse,
  type TracedObject,
  UNKNOWN_TEXT,
  unknownObject,
  type Value,
} from './values';

const MAX_CALL_DEPTH = 30;
const MAX_RUNS_OF_A_FUNCTION = 200;
const MAX_TEXT_LENGTH = 500;

interface Frame {
  scope: TracedObject;
  file: string;
  stillCounts: () => boolean;
  result?: Value;
}

export class Tracer {
  readonly table: RouteTable = { declared: [], mounts: [] };
  readonly modules: Modules;
  private readonly closures = new Map<FunctionExpression, Closure>();
  /** How often a function was followed with arguments worth knowing. Absent where it never was followed. */
  private readonly informedRuns = new Map<FunctionExpression, number>();
  private readonly running = new Set<FunctionExpression>();

  constructor(sources: Sources) {
    this.modules = new Modules(sources, (code, scope, file) => {
      this.evaluate(code, { scope, file, stillCounts: () => true });
    });
  }

  /** Follows these files, and then each function that nothing was seen to call, such as an app factory. */
  async trace(files: readonly string[], pause: () => Promise<void>): Promise<void> {
    for (const file of files) {
      await pause();
      this.modules.load(file);
    }
    for (const file of files)
      this.modules.attempt(file, () => this.invoke(fieldOf(this.modules.load(file), 'main'), []));
    const wanted = new Set(files);
    for (const [code, closure] of this.closures) {
      if (!wanted.has(closure.file) || this.informedRuns.has(code)) continue;
      await pause();
      this.modules.attempt(closure.file, () => this.run(closure, [], new Map()));
    }
  }

  private evaluate(code: Expression, frame: Frame): Value {
    const each = (parts: Expression[]) => parts.map((part) => this.evaluate(part, frame));
    switch (code.kind) {
      case 'unknown':
        return unknownObject();
      case 'text':
        return code.text;
      case 'name':
        return fieldOf(frame.scope, code.name) ?? memberOf(this.modules.globals(frame.file), code.name);
      case 'member':
        return memberOf(this.evaluate(code.of, frame), code.name);
      case 'join': {
        const parts = each(code.parts).map((part) => (typeof part === 'string' ? part : UNKNOWN_TEXT));
        return parts.join('').slice(0, MAX_TEXT_LENGTH);
      }
      case 'list':
        return each(code.items);
      case 'either': {
        const options = each(code.options);
        return options.find(isKnown) ?? options[0] ?? unknownObject();
      }
      case 'record':
        return this.record(code.type, code.fields, frame);
      case 'import':
        return this.modules.imported(frame.file, code.specifier, code.name);
      case 'importAll':
        frame.scope.fallbacks.push((name) => this.modules.passedOn(frame.file, code.specifier, name));
        return [];
      case 'define':
        this.define(code.owner, [code.name, code.value], frame);
        return [];
      case 'assign':
        return this.assign(code.target, this.evaluate(code.value, frame), code.declares, frame);
      case 'return': {
        // An early `return nil, err` must not hide the router that is returned later.
        const value = this.evaluate(code.value, frame);
        if (isKnown(value) || !isKnown(frame.result)) frame.result = value;
        return value;
      }
      case 'function':
        return this.closure(code, frame);
      case 'call':
        return this.call(code, frame);
    }
  }

  /** All instances of a class or a struct are taken for one object, which is the class itself. */
  private record(type: Expression | undefined, fields: Named[], frame: Frame): Value {
    const typed = type ? this.evaluate(type, frame) : knownObject();
    const label = isObject(typed) ? typed.label : '';
    const object = isObject(typed) && typed.isKnown ? typed : unknownObject(label);
    for (const [name, value] of fields) setField(object, name, this.evaluate(value, frame));
    return object;
  }

  private define(ownerName: string | undefined, [name, code]: Named, frame: Frame): void {
    const owner = ownerName === undefined ? undefined : classIn(frame.scope, ownerName);
    const { fields } = owner ?? frame.scope;
    // A function is made at once, so that it is followed even if nothing calls it.
    const closure = code.kind === 'function' ? this.closure(code, frame, owner) : undefined;
    fields.set(name, closure ? () => closure : onFirstUse(() => this.evaluate(code, frame)));
  }

  private assign(target: Expression, value: Value, declares: boolean, frame: Frame): Value {
    if (target.kind === 'member') {
      const object = this.evaluate(target.of, frame);
      if (isObject(object)) setField(object, target.name, value);
    }
    if (target.kind !== 'name') return value;
    if (isObject(value) && !value.label) value.label = target.name;
    if (declares) frame.scope.fields.set(target.name, () => value);
    else setField(scopeOf(frame.scope, target.name), target.name, value);
    return value;
  }

  private closure(code: FunctionExpression, { scope, file }: Frame, owner?: TracedObject): TracedObject {
    const closure = { code, scope, file, owner };
    this.closures.set(code, closure);
    return { ...knownObject(), closure };
  }

  private call(code: CallExpression, frame: Frame): Value {
    const { callee, line } = code;
    const method = callee.kind === 'member' ? callee.name : '';
    const receiver = callee.kind === 'member' ? this.evaluate(callee.of, frame) : undefined;
    const called = receiver === undefined ? this.evaluate(callee, frame) : memberOf(receiver, method);
    const args = code.args.map((argument) => this.evaluate(argument, frame));
    const named = new Map(code.named?.map(([name, value]) => [name, this.evaluate(value, frame)]));
    const invoke = (callback: Value | undefined, values: Value[]) => this.invoke(callback, values, frame);

    if (Array.isArray(receiver) && ['forEach', 'map'].includes(method)) {
      for (const item of receiver) invoke(args[0], [item]);
      return unknownObject();
    }
    if (!isObject(called)) return unknownObject();
    if (called.closure) return this.run(called.closure, args, named, frame);
    if (called.isKnown) {
      const constructor = fieldOf(called, 'constructor') ?? fieldOf(called, '__init__');
      if (isObject(constructor) && constructor.closure) this.run(constructor.closure, args, named, frame);
      return called;
    }
    const answer = frameworkCall({
      table: this.table,
      origin: { file: frame.file, line, stillCounts: frame.stillCounts },
      label: called.label,
      receiver: isObject(receiver) ? receiver : undefined,
      decorated: code.decorated ? this.evaluate(code.decorated, frame) : undefined,
      method,
      args,
      named,
      invoke,
    });
    return answer ?? wrapped(args) ?? unknownObject(`${called.label}()`);
  }

  private invoke(callback: Value | undefined, args: Value[], caller?: Frame): void {
    if (isObject(callback) && callback.closure) this.run(callback.closure, args, new Map(), caller);
  }

  /**
   * A function is followed anew for each call that passes it something worth knowing, and once for all other
   * calls. What that one blind run declares lacks its prefixes, so it counts only where there is no better.
   */
  private run(closure: Closure, args: Value[], named: Map<string, Value>, caller?: Frame): Value {
    const { code, file, owner } = closure;
    const isInformed = code.parameters.length > 0 && [...args, ...named.values()].some(isWorthKnowing);
    if (!isInformed && closure.result !== undefined) return closure.result;
    const runs = this.informedRuns.get(code) ?? 0;
    const isTooDeep = this.running.has(code) || this.running.size >= MAX_CALL_DEPTH;
    if (isTooDeep || runs >= MAX_RUNS_OF_A_FUNCTION) return unknownObject();
    this.informedRuns.set(code, runs + Number(isInformed));

    const scope = { ...knownObject(), outer: closure.scope };
    scope.fallbacks.push((name) => fieldOf(closure.scope, name));
    const stillCounts = isInformed && caller ? caller.stillCounts : () => !this.informedRuns.get(code);
    const frame: Frame = { scope, file, stillCounts };
    if (code.self && owner) scope.fields.set(code.self, () => owner);
    for (const [index, [name, fallback]] of code.parameters.entries()) {
      const given = named.get(name) ?? args[index];
      const assumed = isKnown(given) ? given : this.evaluate(fallback, frame);
      const value = isKnown(assumed) ? assumed : (given ?? assumed);
      this.assign({ kind: 'name', name }, value, true, frame);
    }
    this.running.add(code);
    try {
      this.evaluate(code.body, frame);
    } finally {
      this.running.delete(code);
    }
    const result = frame.result ?? unknownObject();
    if (!isInformed) closure.result = result;
    return result;
  }
}

/** A router, a path, or a list or an object that may hold one. */
function isWorthKnowing(value: Value): boolean {
  if (typeof value === 'string') return value.startsWith('/');
  return Array.isArray(value) ? value.length > 0 : value.isKnown && !value.closure;
}

/** A package's function that is given only a router, such as `cors(router)`, is taken to wrap it. */
function wrapped([only, ...rest]: Value[]): Value | undefined {
  return isObject(only) && only.router && rest.length === 0 ? only : undefined;
}

/** What is known is not given up for what is not. */
function setField(object: TracedObject, name: string, value: Value): void {
  if (isKnown(value) || !object.fields.has(name)) object.fields.set(name, () => value);
}

function scopeOf(scope: TracedObject, name: string): TracedObject {
  return scope.fields.has(name) || !scope.outer ? scope : scopeOf(scope.outer, name);
}

function classIn(scope: TracedObject, name: string): TracedObject {
  const existing = scope.fields.get(name)?.();
  if (isObject(existing) && existing.isKnown) return existing;
  const made = knownObject(name);
  scope.fields.set(name, () => made);
  return made;
}
