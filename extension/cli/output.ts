import { stripVTControlCharacters } from 'node:util';
import { GsdError } from '../model/errors';

/** What a command found: `json` for scripts, and `lines` for people. */
export interface Output {
  json: unknown;
  lines: () => string[];
  /** It ran, and the check or the work did not pass. */
  failed?: boolean;
}

export interface Format {
  json?: boolean;
  pick?: string;
}

export function render(output: Output, { json, pick }: Format): string {
  if (pick !== undefined) return asPlainValue(picked(output.json, pick));
  return json ? JSON.stringify(output.json, null, 2) : output.lines().map(withoutControlCodes).join('\n');
}

/** Control characters besides line ends and tabs, and the marks that change the direction of text. */
const CONTROLS = /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Text from files cannot move the cursor, change colours or reorder a line. */
export function withoutControlCodes(text: string): string {
  return stripVTControlCharacters(text).replace(CONTROLS, '');
}

/** Inert with nothing left out, for a command that is to be approved: an escape shows as `\u001b`. */
export function spelledOut(text: string): string {
  return text.replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function asPlainValue(value: unknown): string {
  return typeof value === 'string' ? withoutControlCodes(value) : JSON.stringify(value);
}

function picked(root: unknown, path: string): unknown {
  return path
    .split(/[.[\]]+/)
    .filter(Boolean)
    .reduce<unknown>((node, key) => {
      const value = childOf(node, key);
      if (value === undefined) throw new GsdError('usage', `--pick ${path}: the result has no "${key}".`);
      return value;
    }, root);
}

/** In a list, `-1` is the last item. */
function childOf(node: unknown, key: string): unknown {
  if (Array.isArray(node) && /^-\d+$/.test(key)) return node.at(Number(key));
  const holdsKey = typeof node === 'object' && node !== null && Object.hasOwn(node, key);
  return holdsKey ? Reflect.get(node, key) : undefined;
}
