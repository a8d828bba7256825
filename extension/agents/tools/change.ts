import { lstat, unlink } from 'node:fs/promises';
import { resolve } from 'node:path';
import { z } from 'zod';
import { encodeLike } from '../../formats/text/encoding';
import { writeAtomic } from '../../system/atomic';
import { throwIfCancelled, unlessCancelled } from '../../system/cancellation';
import { confine, type Confined } from '../../system/confine';
import type { Policy } from '../agent';
import { noSuchPath, readIfPresent, readTextFile, statIfPresent } from './textFile';
import { defineTool, type ToolContext, ToolError, type ToolOutput } from './tool';

const allowedBy = (policy: Policy) => policy.mayWrite !== null;
const pathSchema = z.string().min(1);

export const editFile = defineTool({
  name: 'edit_file',
  description: 'Replaces one exact, unique piece of a file.',
  schema: z.object({
    path: pathSchema,
    old_text: z.string().min(1).describe('Exactly as in the file, without line numbers.'),
    new_text: z.string(),
  }),
  allowedBy,
  step: ({ path }) => `Edit ${path}`,
  run: ({ path, old_text, new_text }, context) =>
    guarded(path, context, async (absolute) => {
      const { bytes, text } = await readTextFile(absolute);
      const edited = replaceOnce(text, withLf(old_text), withLf(new_text));
      await writeAtomic(absolute, encodeLike(bytes, edited));
      return { note: 'Edited.' };
    }),
});

export const writeFile = defineTool({
  name: 'write_file',
  description: 'Creates a file, with its folders, or replaces all of it. For a small change, use edit_file.',
  schema: z.object({ path: pathSchema, content: z.string() }),
  allowedBy,
  step: ({ path }) => `Write ${path}`,
  run: ({ path, content }, context) =>
    guarded(path, context, async (absolute) => {
      const existing = await readIfPresent(absolute);
      await writeAtomic(absolute, existing ? encodeLike(existing.bytes, content) : content);
      return { note: existing ? 'Replaced.' : 'Created.' };
    }),
});

export const deleteFile = defineTool({
  name: 'delete_file',
  description: 'Deletes one file.',
  schema: z.object({ path: pathSchema }),
  allowedBy,
  step: ({ path }) => `Delete ${path}`,
  run: ({ path }, context) =>
    guarded(path, context, async (absolute) => {
      if (!(await statIfPresent(absolute))) throw noSuchPath();
      // `absolute` is a link's target, which is not what the model asked to delete.
      if ((await lstat(resolve(context.input.cwd, path.replaceAll('\\', '/')))).isSymbolicLink()) {
        throw new ToolError('That is a link. Leave it, and say in your answer that it should go.');
      }
      await unlink(absolute);
      return { note: 'Deleted.' };
    }),
});

/** The gate around every change. `change` reads the file itself, because the hook may wait on the user. */
async function guarded(
  path: string,
  context: ToolContext,
  change: (absolute: string) => Promise<ToolOutput>,
): Promise<ToolOutput> {
  const { absolute, relative } = await permitWrite(path, context);
  const output = await change(absolute);
  await context.input.afterWrite?.(relative);
  return output;
}

/** Throws unless the role and the run let this file be changed now. */
export async function permitWrite(path: string, { policy, input }: ToolContext): Promise<Confined> {
  const { absolute, relative } = await confine(input.cwd, path, input.isGranted);
  if ((await statIfPresent(absolute))?.isDirectory()) throw new ToolError('That is a folder. Name one file.');
  if (!policy.mayWrite?.(relative)) {
    throw new ToolError(
      'Your role may not change that file. Leave it, and say in your answer what it needs.',
    );
  }
  if (input.beforeWrite) await unlessCancelled(input.beforeWrite(relative), input.signal);
  throwIfCancelled(input.signal);
  return { absolute, relative };
}

function replaceOnce(text: string, from: string, to: string): string {
  const at = text.indexOf(from);
  if (at < 0) {
    throw new ToolError(
      'old_text is not in the file. Read it again and copy the text exactly, without line numbers.',
    );
  }
  if (text.includes(from, at + 1)) {
    throw new ToolError('old_text occurs more than once. Add the lines around it, to make it unique.');
  }
  if (from === to) throw new ToolError('old_text and new_text are the same. Send the text as it should be.');
  return text.slice(0, at) + to + text.slice(at + from.length);
}

function withLf(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}
