import { z } from 'zod';
import { confine } from '../../system/confine';
import { clip } from '../text';
import { readTextFile } from './textFile';
import { defineTool, ToolError } from './tool';

const MAX_CHARS = 24_000;
const MAX_LINE_CHARS = 2000;

export const readFile = defineTool({
  name: 'read_file',
  description: 'Reads a text file, or a range of its lines. Each line follows its number and a tab.',
  schema: z.object({
    path: z.string().min(1),
    start_line: z.int().min(1).nullish(),
    end_line: z.int().min(1).nullish().describe('Inclusive.'),
  }),
  step: ({ path }) => `Read ${path}`,
  async run({ path, start_line, end_line }, { input }) {
    const { absolute, relative } = await confine(input.cwd, path, input.isGranted);
    const { text } = await readTextFile(absolute);
    if (!text) return { note: 'The file is empty.' };

    const lines = text.replace(/\n$/, '').split('\n');
    const first = start_line ?? 1;
    const wanted = lines.slice(first - 1, end_line ?? undefined);
    if (wanted.length === 0)
      throw new ToolError(`That range is empty. Choose from lines 1 to ${lines.length}.`);

    const shown = numbered(wanted, first);
    const last = first + shown.length - 1;
    const more = shown.length < wanted.length ? ` For more, use start_line ${last + 1}.` : '';
    return {
      data: { label: relative, text: shown.join('\n') },
      note: `Lines ${first} to ${last} of ${lines.length}.${more}`,
    };
  },
});

/** As many whole lines as fit. */
function numbered(lines: string[], first: number): string[] {
  const shown: string[] = [];
  let room = MAX_CHARS;
  for (const line of lines) {
    const entry = `${first + shown.length}\t${clip(line, MAX_LINE_CHARS)}`;
    room -= entry.length + 1;
    if (room < 0) break;
    shown.push(entry);
  }
  return shown;
}
