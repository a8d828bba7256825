/**
 * The little of JavaScript, Python and Go that it takes to follow a router from where it is made to where it is
 * mounted. Each language is translated into this. Branches are flattened: every one of them counts as taken.
 */
export type Expression =
  | { kind: 'unknown' }
  | { kind: 'text'; text: string }
  | { kind: 'name'; name: string }
  | { kind: 'member'; of: Expression; name: string }
  | { kind: 'join'; parts: Expression[] }
  /** An array, and also any run of statements. */
  | { kind: 'list'; items: Expression[] }
  /** `a || b`, whose value is the first that is known. */
  | { kind: 'either'; options: Expression[] }
  | { kind: 'record'; type?: Expression; fields: Named[] }
  | { kind: 'import'; specifier: string; name?: string }
  | { kind: 'importAll'; specifier: string }
  /** Evaluated on first use, so that order does not matter. `owner` is the class or type that it belongs to. */
  | { kind: 'define'; owner?: string; name: string; value: Expression }
  | { kind: 'assign'; target: Expression; value: Expression; declares: boolean }
  | { kind: 'return'; value: Expression }
  | CallExpression
  | FunctionExpression;

export interface Translation {
  code: Expression;
  /** The first line that the parser had to skip some of. */
  errorLine?: number;
}

export type Named = [name: string, value: Expression];

export interface CallExpression {
  kind: 'call';
  callee: Expression;
  args: Expression[];
  named?: Named[];
  line: number;
  /** Of a decorator: the function or the class below it. */
  decorated?: Expression;
}

export interface FunctionExpression {
  kind: 'function';
  /** The name by which a method knows its owner. */
  self?: string;
  /** Each with what stands in where no caller tells its value. */
  parameters: Named[];
  body: Expression;
}

export const UNKNOWN: Expression = { kind: 'unknown' };

export const text = (text: string): Expression => ({ kind: 'text', text });
export const name = (name: string): Expression => ({ kind: 'name', name });
export const member = (of: Expression, name: string): Expression => ({ kind: 'member', of, name });
export const list = (items: Expression[]): Expression => ({ kind: 'list', items });

export function define(name: string, value: Expression, owner?: string): Expression {
  return { kind: 'define', name, value, owner };
}

export function assign(target: Expression, value: Expression, declares = true): Expression {
  return { kind: 'assign', target, value, declares };
}

/** `target += value` */
export function append(target: Expression, value: Expression): Expression {
  return assign(target, { kind: 'join', parts: [target, value] }, false);
}

/** A loop is written as `items.forEach(item => body)`. */
export function loop(items: Expression, item: string, body: Expression): Expression {
  const step: Expression = { kind: 'function', parameters: [[item, UNKNOWN]], body };
  return { kind: 'call', callee: member(items, 'forEach'), args: [step], line: 0 };
}
