import { parser } from '@lezer/python';
import {
  append,
  assign,
  type CallExpression,
  define,
  type Expression,
  list,
  loop,
  member,
  name,
  type Named,
  text,
  type Translation,
  UNKNOWN,
} from './expression';
import { childOf, childrenOf, itemsOf, splitAt, syntaxTree, type TreeNode } from './syntaxTree';

// r"…", f'…', """…"""
const OPENING_QUOTE = /^[a-z]*("""|'''|"|')/i;
/** A project's own subclass of one of these makes routers as its base does. */
const ROUTER_BASE = /(Router|Blueprint|Flask|FastAPI)$/;

export function fromPython(source: string): Translation {
  const { root, errorLine } = syntaxTree(parser, source);
  return { code: translate(root), errorLine };
}

function translate(node: TreeNode | undefined): Expression {
  if (!node) return UNKNOWN;
  const { children } = node;
  const [first, second, third] = children;
  switch (node.type) {
    case 'String':
    case 'FormatString':
      return stringOf(node);
    case 'ContinuedString':
      return { kind: 'join', parts: children.map(translate) };
    case 'BinaryExpression': {
      const sides = [first, third].map(translate);
      if (second?.source === 'or') return { kind: 'either', options: sides };
      return second?.source === '+' ? { kind: 'join', parts: sides } : UNKNOWN;
    }
    case 'VariableName':
      return name(node.source);
    case 'MemberExpression':
      return second?.type === '.' ? member(translate(first), third?.source ?? '') : UNKNOWN;
    case 'ParenthesizedExpression':
      return translate(second);
    case 'ArrayExpression':
    case 'TupleExpression':
    case 'SetExpression':
      return list(itemsOf(node).map(([item]) => translate(item)));
    case 'CallExpression': {
      const outer = call(translate(first), second);
      // `router.post("/login")(login)` applies a decorator by hand.
      return outer.callee.kind === 'call' ? { ...outer.callee, decorated: outer.args[0] } : outer;
    }
    case 'AssignStatement': {
      const value = assignedValue(node);
      return value ? assign(translate(first), value) : UNKNOWN;
    }
    case 'ReturnStatement':
      return { kind: 'return', value: translate(second) };
    case 'ForStatement':
      return forLoop(node);
    case 'ImportStatement':
      return imports(children);
    case 'UpdateStatement':
      return second?.source === '+=' ? append(translate(first), translate(third)) : UNKNOWN;
    case 'DecoratedStatement':
      return decorated(node, translate);
    case 'FunctionDefinition':
      return functionOf(node);
    case 'ClassDefinition':
      return classOf(node);
    default:
      return children.length ? list(children.map(translate)) : UNKNOWN;
  }
}

function stringOf(node: TreeNode): Expression {
  const [opening = '', quote = ''] = OPENING_QUOTE.exec(node.source) ?? [];
  const literal = (from: number, to: number) => {
    const written = node.source.slice(from - node.from, to - node.from);
    return text(node.type === 'FormatString' ? written.replace(/([{}])\1/g, '$1') : written);
  };
  const parts: Expression[] = [];
  let at = node.from + opening.length;
  for (const replacement of childrenOf(node, 'FormatReplacement')) {
    parts.push(literal(at, replacement.from), translate(replacement.children[1]));
    at = replacement.to;
  }
  return { kind: 'join', parts: [...parts, literal(at, node.to - quote.length)] };
}

function assignedValue(statement: TreeNode): Expression | undefined {
  return childOf(statement, 'AssignOp') ? translate(statement.children.at(-1)) : undefined;
}

function call(callee: Expression, argumentList: TreeNode | undefined): CallExpression {
  const items = itemsOf(argumentList);
  const isNamed = (item: TreeNode[]) => item[1]?.type === 'AssignOp';
  return {
    kind: 'call',
    callee,
    args: items.filter((item) => !isNamed(item)).map(([value]) => translate(value)),
    named: items.filter(isNamed).map(([key, , value]) => [key?.source ?? '', translate(value)]),
    line: argumentList?.line ?? 1,
  };
}

const dotted = ([first, ...rest]: string[]) => rest.reduce(member, name(first ?? ''));
const namesIn = (nodes: TreeNode[]) =>
  nodes.filter(({ type }) => type === 'VariableName').map(({ source }) => source);

/** The definition, and then a call for each of its decorators. */
function decorated(node: TreeNode, translateDefinition: (definition: TreeNode) => Expression): Expression {
  const definition = node.children.at(-1);
  if (!definition) return UNKNOWN;
  const decorated = name(childOf(definition, 'VariableName')?.source ?? '');
  const calls = childrenOf(node, 'Decorator').flatMap((decorator) => {
    const argumentList = childOf(decorator, 'ArgList');
    return argumentList ? { ...call(dotted(namesIn(decorator.children)), argumentList), decorated } : [];
  });
  return list([translateDefinition(definition), ...calls]);
}

/** `for router, prefix in ROUTERS:` */
function forLoop(node: TreeNode): Expression {
  const [head = [], [items] = []] = splitAt(node.children, 'in');
  const targets = namesIn(head);
  const item = name('#item');
  const bindings = targets.map((target, index) =>
    assign(name(target), targets.length > 1 ? member(item, String(index)) : item),
  );
  return loop(translate(items), '#item', list([...bindings, translate(childOf(node, 'Body'))]));
}

function imports(nodes: TreeNode[]): Expression {
  const written = (run: TreeNode[] = []) => run.map(({ source }) => source).join('');
  const [head = [], tail = []] = splitAt(nodes, 'import');
  const from = written(head.slice(1));
  if (written(tail) === '*') return { kind: 'importAll', specifier: from };
  const bare = tail.filter(({ type }) => type !== '(' && type !== ')');
  const definitions = splitAt(bare, ',').map((item) => {
    const [wanted = '', alias] = splitAt(item, 'as').map(written);
    if (from) return define(alias ?? wanted, { kind: 'import', specifier: from, name: wanted });
    // `import a.b` defines `a`.
    const specifier = alias ? wanted : wanted.replace(/\..*/, '');
    return define(alias ?? specifier, { kind: 'import', specifier });
  });
  return list(definitions);
}

function functionOf(node: TreeNode, owner?: string): Expression {
  const all = itemsOf(childOf(node, 'ParamList')).map((item): Named => {
    const hasDefault = item.some(({ type }) => type === 'AssignOp');
    return [item[0]?.source ?? '', hasDefault ? translate(item.at(-1)) : UNKNOWN];
  });
  const self = owner ? all[0]?.[0] : undefined;
  const body = translate(childOf(node, 'Body'));
  const value: Expression = { kind: 'function', self, parameters: self ? all.slice(1) : all, body };
  return define(childOf(node, 'VariableName')?.source ?? '', value, owner);
}

function classOf(node: TreeNode): Expression {
  const owner = childOf(node, 'VariableName')?.source ?? '';
  const [base] = itemsOf(childOf(node, 'ArgList')).flat();
  if (base && ROUTER_BASE.test(base.source)) return define(owner, translate(base));
  const memberOf = (part: TreeNode): Expression => {
    if (part.type === 'FunctionDefinition') return functionOf(part, owner);
    if (part.type === 'DecoratedStatement') return decorated(part, memberOf);
    const value = part.type === 'AssignStatement' ? assignedValue(part) : undefined;
    return value ? define(part.children[0]?.source ?? '', value, owner) : translate(part);
  };
  return list(childOf(node, 'Body')?.children.map(memberOf) ?? []);
}
