import { readFile, stat } from 'node:fs/promises';
import { decode } from '../../formats/text/encoding';
import { ToolError } from './tool';

const MAX_MEGABYTES = 2;

export interface TextFile {
  bytes: Uint8Array;
  text: string;
}

export async function readTextFile(absolute: string): Promise<TextFile> {
  const file = await readIfPresent(absolute);
  if (!file) throw noSuchPath();
  return file;
}

export async function readIfPresent(absolute: string): Promise<TextFile | null> {
  const stats = await statIfPresent(absolute);
  if (!stats) return null;
  // Reading a pipe or a device would never end.
  if (!stats.isFile()) throw new ToolError('That is not a file. For a folder, use list_files.');
  if (stats.size > MAX_MEGABYTES * 2 ** 20) {
    throw new ToolError(`That file is over ${MAX_MEGABYTES} MB, too large for these tools. Work without it.`);
  }
  const bytes = await readFile(absolute);
  const { text } = decode(bytes);
  if (text.includes('\0'))
    throw new ToolError('That file is binary, and these tools are for text. Work without it.');
  return { bytes, text };
}

export function noSuchPath(): ToolError {
  return new ToolError('That path does not exist. Find the right one with list_files.');
}

export async function statIfPresent(absolute: string) {
  try {
    return await stat(absolute);
  } catch (error) {
    if (error instanceof Error && 'code' in error && error.code === 'ENOENT') return null;
    throw error;
  }
}
