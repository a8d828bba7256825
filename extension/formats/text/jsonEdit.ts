import { applyEdits, findNodeAtLocation, type JSONPath, modify, parseTree } from 'jsonc-parser';

/** Sets one value. Only what is new gets laid out, in the file's own indentation. */
export function setJson(text: string, path: JSONPath, value: unknown): string {
  const indent = /^([ \t]+)"/m.exec(text)?.[1];
  const tree = parseTree(text);
  const existing = tree ? findNodeAtLocation(tree, path) : undefined;
  const isScalar = typeof value !== 'object' || value === null;
  if ((existing && isScalar) || (!indent && tree?.children?.length))
    return applyEdits(text, modify(text, path, value, {}));

  const unit = indent ?? '  ';
  const [edit] = modify(text, path, value, {});
  if (!edit || !tree?.children?.length) {
    return applyEdits(
      text,
      modify(text, path, value, { formattingOptions: { insertSpaces: true, tabSize: 2, eol: '\n' } }),
    );
  }
  const lineStart = text.lastIndexOf('\n', edit.offset - 1) + 1;
  const margin = /^[ \t]*/.exec(text.slice(lineStart))?.[0] ?? '';
  const laidOut = (json: unknown, at: string) => JSON.stringify(json, null, unit).replaceAll('\n', `\n${at}`);
  if (existing) return applyEdits(text, [{ ...edit, content: laidOut(value, margin) }]);

  // The library's own formatter would also reflow the neighbouring line.
  const depth = path.findLastIndex((_, index) => findNodeAtLocation(tree, path.slice(0, index)));
  const parent = findNodeAtLocation(tree, path.slice(0, depth));
  if (!parent || parent.offset >= lineStart) return applyEdits(text, [edit]);
  const nested = path.slice(depth + 1).reduceRight<unknown>((inner, key) => ({ [key]: inner }), value);
  const own = parent.children?.length ? margin : margin + unit;
  const name = parent.type === 'object' ? `${JSON.stringify(path[depth])}: ` : '';
  return applyEdits(text, [
    { ...edit, content: `${parent.children?.length ? ',' : ''}\n${own}${name}${laidOut(nested, own)}` },
  ]);
}
