import type * as Babel from '@babel/types';
import { childrenOf, nameOf, parseScript } from '../javascript';
import {
  append,
  assign,
  define,
  type Expression,
  list,
  loop,
  member,
  name,
  type Named,
  text,
  UNKNOWN,
} from './expression';

/** No identifier can have this name. It holds a value while a pattern takes it apart. */
const whole = (pattern: Babel.Node) => `#${pattern.start ?? 0}`;

export function fromJavaScript(source: string, path: string): Expression {
  return translate(parseScript(source, path).program);
}

function translate(node: Babel.Node | null | undefined): Expression {
  if (!node) return UNKNOWN;
  switch (node.type) {
    case 'StringLiteral':
      return text(node.value);
    case 'TemplateLiteral': {
      const parts = node.quasis.flatMap(({ value, tail }, index) => [
        text(value.raw),
        tail ? text('') : translate(node.expressions[index]),
      ]);
      return { kind: 'join', parts };
    }
    case 'BinaryExpression':
      return node.operator === '+'
        ? { kind: 'join', parts: [node.left, node.right].map(translate) }
        : UNKNOWN;
    case 'LogicalExpression':
      return { kind: 'either', options: [node.left, node.right].map(translate) };
    case 'Identifier':
      return name(node.name);
    case 'ThisExpression':
      return name('this');
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return member(translate(node.object), nameOf(node.property));
    case 'ObjectExpression':
      return { kind: 'record', fields: node.properties.flatMap(field) };
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
      return translate(node.expression);
    case 'AwaitExpression':
      return translate(node.argument);
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      return call(node);
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return functionOf(node);
    case 'AssignmentExpression':
      if (node.operator === '+=') return append(translate(node.left), translate(node.right));
      return assign(translate(node.left), translate(node.right), false);
    default:
      return statement(node);
  }
}

function statement(node: Babel.Node): Expression {
  switch (node.type) {
    case 'Program':
    case 'BlockStatement': {
      const isHoisted = (child: Babel.Node) => Number(child.type === 'FunctionDeclaration');
      return list(node.body.toSorted((a, b) => isHoisted(b) - isHoisted(a)).map(translate));
    }
    case 'VariableDeclarator': {
      const value = translate(node.init);
      const isImport = value.kind === 'import' && node.id.type === 'Identifier';
      return isImport ? define(nameOf(node.id), value) : bind(node.id, value);
    }
    case 'FunctionDeclaration':
      return define(node.id?.name ?? 'default', functionOf(node));
    case 'ClassDeclaration':
      return classOf(node);
    case 'TSEnumDeclaration':
      return list(
        node.members.map(({ id, initializer }) => define(nameOf(id), translate(initializer), node.id.name)),
      );
    case 'ReturnStatement':
      return { kind: 'return', value: translate(node.argument) };
    case 'ForOfStatement': {
      const item = node.left.type === 'VariableDeclaration' ? node.left.declarations[0]?.id : node.left;
      const body = list([bind(item, name(whole(node))), translate(node.body)]);
      return loop(translate(node.right), whole(node), body);
    }
    case 'ImportDeclaration':
      return list(node.specifiers.map((specifier) => imported(specifier, node.source.value)));
    case 'ExportNamedDeclaration':
      return list([translate(node.declaration), ...node.specifiers.flatMap((one) => exported(one, node))]);
    case 'ExportDefaultDeclaration': {
      const value = translate(node.declaration);
      if (!node.declaration.type.endsWith('Declaration')) return assign(name('default'), value);
      const id = 'id' in node.declaration ? node.declaration.id : undefined;
      return id ? list([value, define('default', translate(id))]) : value;
    }
    case 'ExportAllDeclaration':
      return { kind: 'importAll', specifier: node.source.value };
    default:
      return list(childrenOf(node).map(translate));
  }
}

function call(node: Babel.CallExpression | Babel.OptionalCallExpression | Babel.NewExpression): Expression {
  const { callee } = node;
  const [first] = node.arguments;
  const isImport = callee.type === 'Import' || nameOf(callee) === 'require';
  if (isImport && first?.type === 'StringLiteral') return { kind: 'import', specifier: first.value };
  if (nameOf(callee) === 'Object.freeze') return translate(first);
  return {
    kind: 'call',
    callee: translate(callee),
    args: node.arguments.map(translate),
    line: callee.loc?.end.line ?? 1,
  };
}

function field(property: Babel.ObjectExpression['properties'][number]): Named[] {
  if (property.type === 'SpreadElement') return [];
  const value = property.type === 'ObjectMethod' ? functionOf(property) : translate(property.value);
  return [[nameOf(property.key), value]];
}

function functionOf(node: Babel.Function, self?: string): Expression {
  const result = translate(node.body);
  const body: Expression = node.body.type === 'BlockStatement' ? result : { kind: 'return', value: result };
  const nameFor = (parameter: Babel.Node) => nameOf(parameter) || whole(parameter);
  const patterns = node.params.filter((parameter) => parameter.type !== 'Identifier');
  return {
    kind: 'function',
    self,
    parameters: node.params.map((parameter) => [nameFor(parameter), UNKNOWN]),
    body: list([...patterns.map((pattern) => bind(pattern, name(whole(pattern)))), body]),
  };
}

function classOf(node: Babel.ClassDeclaration): Expression {
  const owner = node.id?.name ?? 'default';
  const members = node.body.body.flatMap((part) => {
    if (part.type === 'ClassMethod') return define(nameOf(part.key), functionOf(part, 'this'), owner);
    if (part.type !== 'ClassProperty' || !part.value) return [];
    return define(nameOf(part.key), translate(part.value), owner);
  });
  return list(members);
}

function bind(pattern: Babel.Node | null | undefined, value: Expression): Expression {
  switch (pattern?.type) {
    case 'Identifier':
      return assign(name(pattern.name), value);
    case 'AssignmentPattern':
      return bind(pattern.left, { kind: 'either', options: [value, translate(pattern.right)] });
    case 'TSParameterProperty':
      return assign(member(name('this'), nameOf(pattern.parameter)), bind(pattern.parameter, value));
    case 'ObjectPattern':
    case 'ArrayPattern': {
      const held = name(whole(pattern));
      const parts = childrenOf(pattern).map((part, index) =>
        part.type === 'ObjectProperty'
          ? bind(part.value, member(held, nameOf(part.key)))
          : bind(part, member(held, String(index))),
      );
      return list([assign(held, value), ...parts]);
    }
    default:
      return value;
  }
}

function imported(node: Babel.ImportDeclaration['specifiers'][number], specifier: string): Expression {
  if (node.type === 'ImportNamespaceSpecifier') return define(node.local.name, { kind: 'import', specifier });
  const wanted = node.type === 'ImportSpecifier' ? nameOf(node.imported) : 'default';
  return define(node.local.name, { kind: 'import', specifier, name: wanted });
}

/** Every top-level name counts as exported, so only another name or another file needs a definition. */
function exported(node: Babel.Node, { source }: Babel.ExportNamedDeclaration): Expression[] {
  if (node.type !== 'ExportSpecifier') return [];
  const [local, outer] = [node.local.name, nameOf(node.exported)];
  if (source) return [define(outer, { kind: 'import', specifier: source.value, name: local })];
  return local === outer ? [] : [define(outer, name(local))];
}
