import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'jsonc-parser';
import { type CodePage, codePageNamed } from '../formats/text/codePages';
import { isRecord } from '../model/config/config';
import type { Buffers } from './buffers';

/** The code page that `files.encoding` names for a file that is not UTF-8. Outside the editor, that of the workspace. */
export function codePageOf(absolute: string, bytes: Uint8Array, buffers?: Buffers): CodePage | undefined {
  if (isUtf8(bytes)) return undefined;
  const name = buffers?.encoding ? buffers.encoding(absolute) : workspaceEncoding(dirname(absolute));
  return name === undefined ? undefined : codePageNamed(name);
}

function workspaceEncoding(folder: string): string | undefined {
  const settings = readSettings(join(folder, '.vscode/settings.json'));
  const name = isRecord(settings) ? settings['files.encoding'] : undefined;
  if (typeof name === 'string') return name;
  return dirname(folder) === folder ? undefined : workspaceEncoding(dirname(folder));
}

function readSettings(path: string): unknown {
  try {
    return parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}
