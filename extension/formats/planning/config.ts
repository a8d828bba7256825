import { getNodeValue, type Node } from 'jsonc-parser';
import { expectation, keySpec } from '../../model/config/config';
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
  return { value: getNodeValue(tree) as object, problems: () => invalidValues(tree, '', json) };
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
