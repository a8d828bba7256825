import type { Datum } from '../agents/agent';
import { clip } from '../agents/text';
import { checkText } from '../formats/checks/readCheck';
import { blocks, plain, proseLines, sourceOf } from '../formats/markdown';
import { slug } from '../model/ids';
import { unique } from '../model/lists';
import { placeText, type TaskEntry } from '../model/lookup';
import { readNamedFile } from '../project/sourceFiles';

export const MAX_BRIEF = 12_000;
/** Room for a label and its frame. */
const FRAME = 24;
/** Less of a file than this is of no use, and it is only named. */
const MIN_SHARE = 300;

type ListEntry = Extract<TaskEntry, { plan: null }>;

/** What an agent needs for one task of a list and no more: its text, its goal, and what it refers to. */
export async function buildBrief(
  roots: readonly string[],
  entry: ListEntry,
  extra: Datum[] = [],
): Promise<Datum[]> {
  const { phase, task } = entry;
  const goal = [phase.title, phase.goal].filter(Boolean).join('\n\n');
  const check = checkText(entry);
  const core: Datum[] = [
    { label: `Task (${placeText(task)})`, text: clip(task.text, MAX_BRIEF * 0.7) },
    { label: 'Goal', text: clip(goal, 1200) },
    ...(check ? [{ label: 'Check', text: clip(check, 500) }] : []),
  ];

  const references = unique(referencesOf(entry)).slice(0, 20);
  const read = await Promise.all(
    references.map(async (label) => ({ label, text: await firstRead(roots, label) })),
  );
  const found = [...extra, ...read.flatMap(({ label, text }) => (text ? { label, text } : []))];
  const spare = Math.max(0, MAX_BRIEF - briefText(core).length - references.join(', ').length - 60);
  const fitted = share(found, spare);
  const left = references.filter((label) => !fitted.some((datum) => datum.label === label));
  return [
    ...core,
    ...fitted,
    ...(left.length ? [{ label: 'Referred to, but not included', text: left.join(', ') }] : []),
  ];
}

/** The brief as one Markdown text, for a file or for another tool. */
export function briefText(brief: readonly Datum[]): string {
  return brief.map(({ label, text }) => `## ${label}\n\n${text}\n`).join('\n');
}

function referencesOf({ phase, task }: ListEntry): string[] {
  const pages = phase.section?.fields['ux pages covered']?.split(/[,;]/) ?? [];
  return [
    ...task.tags.see,
    ...pages.filter((page) => !/^\W*(none)?$/i.test(page.trim())).map((page) => `docs/UX.md#${page.trim()}`),
  ];
}

/** A worktree has the latest code, and the user's checkout whatever git does not track. */
export async function firstRead(
  [root, ...others]: readonly string[],
  reference: string,
): Promise<string | null> {
  return root === undefined ? null : ((await readReference(root, reference)) ?? firstRead(others, reference));
}

/** Reads `spec.md`, or only a section of it: `spec.md#user-flow`, `spec.md § User Flow`. */
export async function readReference(root: string, reference: string): Promise<string | null> {
  const [path = '', anchor] = reference.split(/\s?[#§]\s?/);
  const text = await readNamedFile(root, path.replace(/^@|:\d+(-\d+)?$/g, '').trim());
  return text === null || !anchor ? text : sectionOf(text, anchor);
}

export function sectionOf(text: string, anchor: string): string | null {
  const wanted = slug(anchor);
  const titled = blocks(proseLines(text)).map((block) => ({ block, title: slug(plain(block.text)) }));
  const { block } =
    titled.find(({ title }) => title === wanted) ??
    titled.find(({ title }) => `-${title}-`.includes(`-${wanted}-`)) ??
    {};
  return block ? `${block.text}\n\n${sourceOf(text)(block)}` : null;
}

/** Short texts go in whole, and the long ones share what is left evenly. */
function share(data: readonly Datum[], budget: number): Datum[] {
  const fitted = new Map<Datum, Datum>();
  let left = budget;
  for (const [index, datum] of data.toSorted((a, b) => a.text.length - b.text.length).entries()) {
    const frame = datum.label.length + FRAME;
    const room = Math.floor(left / (data.length - index)) - frame;
    if (room < Math.min(MIN_SHARE, datum.text.length)) continue;
    const text = clip(datum.text, room);
    fitted.set(datum, { label: datum.label, text });
    left -= text.length + frame;
  }
  return data.flatMap((datum) => fitted.get(datum) ?? []);
}
