/** What a JavaScript or TypeScript file exports and imports, from its syntax tree. */
import { parse, type ParserPlugin } from '@babel/parser';
import type { Node } from '@babel/types';
import { unique } from '../../model/lists';

export const JAVASCRIPT = /\.[cm]?[jt]sx?$/i;

export interface ScriptFacts {
  exports: string[];
  imports: string[];
  /** The sources of `export * from`. */
  passesOn: string[];
  /** Syntax errors, without their positions. */
  errors: string[];
}

/** Throws at a syntax error that the parser cannot get past. */
export function parseScript(text: string, path: string) {
  const typescript: ParserPlugin[] = /\.[cm]?tsx?$/i.test(path)
    ? [['typescript', { dts: /\.d\.[cm]?ts$/i.test(path) }]]
    : [];
  const plugins: ParserPlugin[] = [
    ...typescript,
    ...(/\.[cm]?ts$/i.test(path) ? [] : ['jsx' as const]),
    'decorators-legacy',
    'decoratorAutoAccessors',
  ];
  return parse(text, {
    sourceType: 'unambiguous',
    errorRecovery: true,
    allowReturnOutsideFunction: true,
    allowAwaitOutsideFunction: true,
    plugins,
  });
}

export function readScript(text: string, path: string): ScriptFacts {
  const facts: ScriptFacts = { exports: [], imports: [], passesOn: [], errors: [] };
  try {
    const file = parseScript(text, path);
    facts.errors = (file.errors ?? []).map(describe);
    facts.exports = unique(file.program.body.flatMap(exportsOf));
    for (const node of descendants(file.program)) note(node, facts);
  } catch (error) {
    facts.errors = [describe(error)];
  }
  return { ...facts, imports: unique(facts.imports) };
}

function describe(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/ \(\d+:\d+\)$/, '');
}

function exportsOf(node: Node): string[] {
  switch (node.type) {
    case 'ExportDefaultDeclaration':
      return ['default'];
    case 'ExportNamedDeclaration':
      return [...node.specifiers.map(({ exported }) => nameOf(exported)), ...namesBoundBy(node.declaration)];
    case 'ExpressionStatement':
      return commonJsExports(node.expression);
    default:
      return [];
  }
}

function commonJsExports(node: Node): string[] {
  if (node.type !== 'AssignmentExpression') return [];
  const target = nameOf(node.left);
  if (target !== 'module.exports')
    return [
      ...(/^(?:module\.)?exports\.([\w$]+)$/.exec(target)?.slice(1) ?? []),
      ...commonJsExports(node.right),
    ];
  if (node.right.type !== 'ObjectExpression') return ['default'];
  return node.right.properties.flatMap((property) =>
    'key' in property && !property.computed ? nameOf(property.key) : [],
  );
}

function namesBoundBy(node: Node | null | undefined): string[] {
  switch (node?.type) {
    case 'VariableDeclaration':
      return node.declarations.flatMap(namesBoundBy);
    case 'ObjectPattern':
      return node.properties.flatMap(namesBoundBy);
    case 'ArrayPattern':
      return node.elements.flatMap(namesBoundBy);
    case 'ObjectProperty':
      return namesBoundBy(node.value);
    case 'AssignmentPattern':
      return namesBoundBy(node.left);
    case 'RestElement':
      return namesBoundBy(node.argument);
    case 'Identifier':
      return [node.name];
    default:
      return node && 'id' in node ? namesBoundBy(node.id) : [];
  }
}

/** `a`, `'a'` or `a.b`; empty for anything else. */
export function nameOf(node: Node): string {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'StringLiteral') return node.value;
  return node.type === 'MemberExpression' ? `${nameOf(node.object)}.${nameOf(node.property)}` : '';
}

function note(node: Node, facts: ScriptFacts): void {
  if ('source' in node && node.source?.type === 'StringLiteral') facts.imports.push(node.source.value);
  if (node.type === 'ExportAllDeclaration') facts.passesOn.push(node.source.value);
  if (node.type !== 'CallExpression') return;
  const { callee, arguments: args } = node;
  if (args[0]?.type !== 'StringLiteral') return;
  if (callee.type === 'Import' || nameOf(callee) === 'require') facts.imports.push(args[0].value);
}

export function childrenOf(node: Node): Node[] {
  const isNode = (value: unknown): value is Node =>
    typeof value === 'object' && value !== null && 'type' in value;
  return Object.values(node).flat().filter(isNode);
}

function descendants(root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}
