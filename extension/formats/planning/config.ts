import { getNodeValue, type Node } from 'jsonc-parser';
import { expectation, hasEffect, keySpec } from '../../model/config/config';
import type { Problem } from '../../model/planning/documents';
import { type Json, readJson } from '../text/json';
import type { Parser } from '../text/parser';

/** The value is null where the file is broken. */
export const parseConfig: Parser<object | null> = (text) => {
  const json = readJson(text, 'config-invalid');
  const { tree, problem } = json;
  if (problem) return { value: null, problems: () => [problem] };
  if (tree?.type !== 'object') {
    const message = 'The file must hold one JSON object.';
    return { value: null, problems: () => [{ code: 'config-invalid', severity: 'error', line: 1, message }] };
  }
  return {
    value: getNodeValue(tree) as object,
    problems: () => [...invalidValues(tree, '', json), ...noEffectNote(tree, json)],
  };
};

/** Unknown keys are left alone: other tools and later releases keep theirs here too. */
function invalidValues(object: Node, prefix: string, json: Json): Problem[] {
  return (object.children ?? []).flatMap(({ children: [name, node] = [] }): Problem[] => {
    if (!name || !node) return [];
    const key = prefix + String(name.value);
    const spec = keySpec(key);
    const expected = spec ? expectation(key, spec, getNodeValue(node)) : undefined;
    if (!spec || !expected) return node.type === 'object' ? invalidValues(node, `${key}.`, json) : [];
    const message = `"${key}" must be ${expected}. Until it is, the default is used.`;
    return [
      {
        code: 'config-invalid',
        severity: spec.choices ? 'warning' : 'error',
        line: json.span(node).line,
        message,
      },
    ];
  });
}

/** One note for the file, since a config that GSD Core wrote sets many such keys. */
function noEffectNote(tree: Node, json: Json): Problem[] {
  const idle = leavesOf(tree, '').filter(({ key }) => !hasEffect(key) && key !== '$schema');
  const [first] = idle;
  if (!first) return [];
  const message = `Set, and without effect in GSD Workbench: ${idle.map(({ key }) => key).join(', ')}.`;
  return [{ code: 'config-no-effect', severity: 'info', line: json.span(first.node).line, message }];
}

function leavesOf(object: Node, prefix: string): { key: string; node: Node }[] {
  return (object.children ?? []).flatMap(({ children: [name, node] = [] }) => {
    if (!name || !node || node.type === 'null') return [];
    const key = prefix + String(name.value);
    return node.type === 'object' && !prefix ? leavesOf(node, `${key}.`) : { key, node };
  });
}
