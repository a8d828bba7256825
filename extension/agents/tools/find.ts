import { z } from 'zod';
import type { AgentInput } from '../agent';
import { clip } from '../text';
import { globTest, patternTest } from './patterns';
import { readTextFile } from './textFile';
import { defineTool, type ToolOutput } from './tool';
import { walk } from './walk';

const MAX_FILES = 300;
const MAX_MATCHES = 100;
const MAX_LINE_CHARS = 240;

const scope = z.object({
  path: z.string().nullish().describe('Where to look. The whole project by default.'),
  glob: z.string().max(200).nullish().describe('Such as *.{ts,tsx} or src/**/test_*.py.'),
});
type Scope = z.infer<typeof scope>;

export const listFiles = defineTool({
  name: 'list_files',
  description: 'Lists files at any depth, except ignored files and dependencies.',
  schema: scope,
  step: ({ path, glob }) => `List ${glob || 'files'}${path ? ` in ${path}` : ''}`,
  async run(args, { input }) {
    async function* paths() {
      for await (const file of filesIn(args, input)) yield file.relative;
    }
    return firstOf(paths(), MAX_FILES, 'files');
  },
});

export const searchFiles = defineTool({
  name: 'search_files',
  description: 'Finds the lines that match a pattern, in the files that list_files shows.',
  schema: scope.extend({
    pattern: z.string().min(1).max(500).describe('An RE2 regular expression.'),
    ignore_case: z.boolean().nullish(),
  }),
  step: ({ pattern, path }) => `Search for ${pattern}${path ? ` in ${path}` : ''}`,
  async run(args, { input }) {
    const matches = patternTest(args.pattern, args.ignore_case ?? false);
    async function* hits() {
      for await (const { absolute, relative } of filesIn(args, input)) {
        // One binary, huge or unreadable file must not spoil the search.
        const file = await readTextFile(absolute).catch(() => null);
        for (const [index, line] of file?.text.split('\n').entries() ?? []) {
          if (matches(line)) yield `${relative}:${index + 1}: ${clip(line.trim(), MAX_LINE_CHARS)}`;
        }
      }
    }
    return firstOf(hits(), MAX_MATCHES, 'matches');
  },
});

async function* filesIn({ path, glob }: Scope, { cwd, signal }: AgentInput) {
  const matches = glob ? globTest(glob) : () => true;
  for await (const file of walk(cwd, path ?? '.', signal)) {
    if (matches(file.relative)) yield file;
  }
}

/** Stops the walk as soon as there is more than can be shown. */
async function firstOf(source: AsyncIterable<string>, limit: number, label: string): Promise<ToolOutput> {
  const lines: string[] = [];
  const output = (note: string) => ({ note, data: { label, text: lines.join('\n') } });
  for await (const line of source) {
    if (lines.length === limit)
      return output(`Only the first ${limit} ${label}. Narrow the path or the glob.`);
    lines.push(line);
  }
  if (lines.length > 0) return output(`Found ${lines.length}.`);
  return { note: `No ${label}. Ask more broadly. To look in an ignored folder, give it as the path.` };
}
