/** JSON, TOML, YAML and XML, each read by its library. A syntax error becomes the manifest's problem. */
import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { parse as parseJson, type ParseError, printParseErrorCode } from 'jsonc-parser';
import { parse as parseToml, TomlError } from 'smol-toml';
import { parseDocument } from 'yaml';
import { isRecord, valueAt } from '../../../model/config/config';
import { lineAt, type Manifest, unreadable } from './manifest';

export const firstLine = (error: unknown) =>
  (error instanceof Error ? error.message : String(error)).replace(/\n[^]*/, '');

export function fromJson(text: string, read: (value: unknown) => Manifest): Manifest {
  const errors: ParseError[] = [];
  const value: unknown = parseJson(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (error)
    return unreadable(lineAt(text, error.offset), `Invalid JSON: ${printParseErrorCode(error.error)}`);
  return isRecord(value) ? read(value) : unreadable(1, 'Not a JSON object');
}

export function fromToml(text: string, read: (value: unknown) => Manifest): Manifest {
  try {
    return read(parseToml(text));
  } catch (error) {
    return unreadable(error instanceof TomlError ? error.line : 1, firstLine(error));
  }
}

export function fromYaml(text: string, read: (value: unknown) => Manifest): Manifest {
  const document = parseDocument(text, { schema: 'failsafe', prettyErrors: false });
  const [error] = document.errors;
  return error ? unreadable(lineAt(text, error.pos[0]), firstLine(error)) : read(document.toJS());
}

export function fromXml(text: string, rootName: string, read: (root: XmlElement) => Manifest): Manifest {
  try {
    // Maven knows the entities of HTML, such as `&oslash;` in an author's name.
    const { root } = parseXml(text, { ignoreUndefinedEntities: true, includeOffsets: true });
    return root?.name === rootName ? read(root) : unreadable(1, `The root element is not <${rootName}>`);
  } catch (error) {
    const cause = firstLine(error).replace(/ \(line \d+, column \d+\)$/, '');
    return unreadable(error instanceof XmlError ? error.line : 1, cause);
  }
}

/** The entries of the table at a dotted key. None where there is no table. */
export function tableAt(root: unknown, key: string): [string, unknown][] {
  const table = valueAt(root, key);
  return Object.entries(isRecord(table) ? table : {});
}

export function textAt(root: unknown, key: string): string | undefined {
  const value = valueAt(root, key);
  return typeof value === 'string' ? value : undefined;
}

/** The elements at a path such as `dependencies/dependency`, where `*` is any name. */
export function elementsAt(root: XmlElement, path: string): XmlElement[] {
  const step = (parents: XmlElement[], name: string) =>
    parents
      .flatMap(({ children }) => children)
      .filter((child) => child instanceof XmlElement)
      .filter((child) => name === '*' || child.name === name);
  return path.split('/').reduce(step, [root]);
}

export function elementText(root: XmlElement, path: string): string | undefined {
  return elementsAt(root, path)[0]?.text.trim() || undefined;
}
