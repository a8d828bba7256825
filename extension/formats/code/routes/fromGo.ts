import { parser } from '@lezer/go';
import {
  append,
  assign,
  define,
  type Expression,
  list,
  member,
  name,
  type Named,
  text,
  type Translation,
  UNKNOWN,
} from './expression';
import { childOf, childrenOf, itemsOf, splitAt, syntaxTree, type TreeNode } from './syntaxTree';

// ready = true // at last
const BOOLEAN_AT_LINE_END = /\b(true|false)(?=[ \t]*(\/\/.*)?$)/gm;

/** The grammar ends no statement after `true` or `false`, and lacks `for range`, so both are reworded for it. */
export function fromGo(source: string): Translation {
  const reworded = source.replace(BOOLEAN_AT_LINE_END, '$1_').replace(/\bfor range\b/g, 'for _ = range');
  const { root, errorLine } = syntaxTree(parser, reworded);
  return { code: translate(root), errorLine };
}

function translate(node: TreeNode | undefined): Expression {
  if (!node) return UNKNOWN;
  const { children } = node;
  const [first, second, third] = children;
  switch (node.type) {
    case 'String':
      return text(node.source.slice(1, -1));
    case 'BinaryExp':
      return second?.source === '+' ? { kind: 'join', parts: [first, third].map(translate) } : UNKNOWN;
    case 'VariableName':
    case 'DefName':
    case 'TypeName':
      return name(node.source);
    case 'SelectorExpr':
    case 'QualifiedType':
      return member(translate(first), third?.source ?? '');
    case 'UnaryExp':
    case 'PointerType':
    case 'ParenthesizedExpr':
      return translate(second);
    case 'TypedLiteral': {
      const fields = childrenOf(second, 'Element').map(field);
      if (first?.type === 'SliceType') return list(fields.map(([, value]) => value));
      return { kind: 'record', type: translate(first), fields };
    }
    case 'CallExpr': {
      const args = itemsOf(second).map(([argument]) => translate(argument));
      return { kind: 'call', callee: translate(first), args, line: second?.line ?? node.line };
    }
    case 'ReturnStatement':
      return { kind: 'return', value: translate(second) };
    case 'Assignment':
      if (second?.source === '+=') return append(translate(first), translate(third));
      return list(pairs(children, '=').map(([target, value]) => assign(translate(target), value, false)));
    case 'VarDecl':
      if (!childOf(node, ':=')) return list(children.map(translate));
      return list(pairs(children, ':=').map(([target, value]) => assign(translate(target), value)));
    case 'VarSpec':
    case 'ConstSpec':
      return variables(node);
    case 'ImportSpec':
      return imported(node);
    case 'TypeSpec':
      return structFields(node);
    case 'FunctionLiteral':
      return functionOf(node, second);
    case 'FunctionDecl':
      return define(second?.source ?? '', functionOf(node, childOf(node, 'Parameters')));
    case 'MethodDecl':
      return method(node);
    default:
      return children.length ? list(children.map(translate)) : UNKNOWN;
  }
}

const valueOfType = (type: TreeNode | undefined): Expression => ({
  kind: 'record',
  type: translate(type),
  fields: [],
});

function field({ children }: TreeNode): Named {
  return [children.length > 1 ? (children[0]?.source ?? '') : '', translate(children.at(-1))];
}

/** The sides of `a, b := x, y`. Of `r, err := f()`, only `r` gets the value. */
function pairs(nodes: TreeNode[], operator: string): [TreeNode | undefined, Expression][] {
  const [left = [], right = []] = splitAt(nodes, operator);
  const values = splitAt(right, ',');
  return splitAt(left, ',').map(([target], index) => [target, translate(values[index]?.[0])]);
}

function variables(node: TreeNode): Expression {
  const hasValue = childOf(node, '=');
  return list(
    pairs(node.children, '=').map(([target, value]) =>
      define(target?.source ?? '', hasValue ? value : valueOfType(node.children.at(-1))),
    ),
  );
}

function imported(node: TreeNode): Expression {
  const specifier = childOf(node, 'String')?.source.slice(1, -1) ?? '';
  // "example.com/chi/v5" is `chi`, but "example.com/shop/api/v1" is `v1`.
  const usual = [specifier.replace(/\/v\d+$/, ''), specifier].map((path) => path.replace(/.*\//, ''));
  const alias = childOf(node, 'DefName')?.source;
  return list((alias ? [alias] : usual).map((known) => define(known, { kind: 'import', specifier })));
}

/** `a, b *Store` in a struct or in a list of parameters. */
function typedNames(declarations: TreeNode[], nameType: string): Named[] {
  return declarations.flatMap((declaration) => {
    const type = declaration.children.findLast((child) => child.type !== 'String');
    return childrenOf(declaration, nameType).map(({ source }): Named => [source, valueOfType(type)]);
  });
}

function structFields(node: TreeNode): Expression {
  const body = childOf(childOf(node, 'StructType'), 'StructBody');
  const fields = typedNames(childrenOf(body, 'FieldDecl'), 'FieldName');
  return list(fields.map(([field, value]) => define(field, value, childOf(node, 'DefName')?.source)));
}

function functionOf(node: TreeNode, parameterList: TreeNode | undefined, self?: string): Expression {
  const parameters = typedNames(childrenOf(parameterList, 'Parameter'), 'DefName');
  return { kind: 'function', self, parameters, body: translate(childOf(node, 'Block')) };
}

/** `func (s *Server) Routes(r chi.Router) { … }` */
function method(node: TreeNode): Expression {
  const [receivers, parameterList] = childrenOf(node, 'Parameters');
  const receiver = childOf(receivers, 'Parameter');
  const owner = /\w+/.exec(receiver?.children.at(-1)?.source ?? '')?.[0];
  const value = functionOf(node, parameterList, childOf(receiver, 'DefName')?.source);
  return define(childOf(node, 'FieldName')?.source ?? '', value, owner);
}
