import type { PromptSection } from '../../../agents/agent';
import { clip } from '../../../agents/text';
import { checkText } from '../../../formats/checks/readCheck';
import { SPECS } from '../../../formats/taskLists/taskGraph';
import { blocks, plain, proseLines, sourceOf, unescapeFile } from '../../../formats/text/markdown';
import { isPlanningPath } from '../../../model/files/pathKinds';
import { unique } from '../../../model/lists';
import { slug } from '../../../model/planning/ids';
import { placeText, type TaskEntry } from '../../../model/planning/lookup';
import type { Project } from '../../../model/planning/project';
import { requirementsCitedBy } from '../../../model/progress/taskCoverage';
import { readNamedFile } from '../../../project/sourceFiles';
import { projectInstructions } from './projectSections';
import { taskPosition } from './taskPosition';

export const MAX_BRIEF = 12_000;
/** A feature's design and standing rules are longer than what a list's task refers to. */
const MAX_FEATURE_BRIEF = 32_000;
/** Room for a label and its frame. */
const FRAME = 24;
/** Less of a file than this is of no use, and it is only named. */
const MIN_SHARE = 300;

const MAX_REFERENCES = 20;

type ListEntry = Extract<TaskEntry, { plan: null }>;

/** What an agent needs for one task of a list: its text and place, the house rules, and what it refers to. */
export async function buildBrief(
  project: Project,
  entry: ListEntry,
  extra: PromptSection[] = [],
): Promise<PromptSection[]> {
  const { phase, task } = entry;
  const { root } = project;
  const goal = [phase.title, phase.goal].filter(Boolean).join('\n\n');
  const list = task.path.endsWith('.json') ? null : await readNamedFile(root, task.path);
  const cited = requirementsCitedBy(task, phase).map(({ id, written }) => `${id}: ${written}`);
  const documents = phase.section?.documents ?? [];
  const parts: PromptSection[] = [
    { label: `Task (${placeText(task)})`, text: clip(unescapeFile(task.text), MAX_BRIEF * 0.6) },
    { label: 'Where it stands in the list', text: list ? clip(taskPosition(list, phase, task), 1200) : '' },
    { label: 'The task that it is a part of', text: clip(task.parentText ?? '', 3000) },
    { label: 'The requirements that it cites', text: clip(cited.join('\n'), 6000) },
    { label: 'Goal', text: clip(goal, 1200) },
    { label: 'Check', text: clip(checkText(entry) ?? '', 500) },
  ];
  const core = parts.filter(({ text }) => text);

  const named = unique([...task.tags.see, ...documents]).slice(0, MAX_REFERENCES);
  const references = [...named, ...uxPagesOf(entry)].slice(0, MAX_REFERENCES);
  const read = await Promise.all(
    references.map((reference) =>
      named.includes(reference) ? nearestTo(root, reference) : referenced(root, reference),
    ),
  );
  const unread = named.filter((_, index) => !read[index]);
  const all = [
    ...(await projectInstructions(project)),
    ...extra,
    ...read.flatMap((section) => section ?? []),
  ];
  // Two lines of one file are one text.
  const found = all.filter(({ text }, index) => text && all.findIndex((one) => one.text === text) === index);

  const names = [...unread, ...found.map(({ label }) => label)].join(', ');
  const room = documents.length + cited.length > 0 ? MAX_FEATURE_BRIEF : MAX_BRIEF;
  const fitted = share(found, Math.max(0, room - briefText(core).length - names.length - 120));
  const left = found.map(({ label }) => label).filter((label) => !fitted.some((one) => one.label === label));
  const remarks = [
    { label: 'Referred to, but not included', text: left.join(', ') },
    { label: 'Referred to, but missing or withheld', text: unread.join(', ') },
  ];
  return [...core, ...fitted, ...remarks.filter(({ text }) => text)];
}

/** The brief as one Markdown text, for a file or for another tool. */
export function briefText(brief: readonly PromptSection[]): string {
  return brief.map(({ label, text }) => `## ${label}\n\n${text}\n`).join('\n');
}

function uxPagesOf({ phase }: ListEntry): string[] {
  const pages = phase.section?.fields['ux pages covered']?.split(/[,;]/) ?? [];
  return pages
    .filter((page) => !/^\W*(none)?$/i.test(page.trim()))
    .map((page) => `docs/UX.md#${page.trim()}`);
}

async function referenced(root: string, label: string): Promise<PromptSection | null> {
  const text = await readReference(root, label);
  if (text === null) return null;
  const isOurs = isPlanningPath(label.replace(/#.*/, '')) || label.startsWith('planning/');
  return { label, text: isOurs ? unescapeFile(text) : text };
}

/** A graph's bare `prd.md` is read as one of its specs, and may lie at the top. A lost section gives its file. */
async function nearestTo(root: string, reference: string): Promise<PromptSection | null> {
  const places = unique([reference, reference.replace(`${SPECS}/`, '')]);
  const files = places.map((place) => place.replace(/\s?[#§].*/, ''));
  for (const candidate of unique([...places, ...files])) {
    const section = await referenced(root, candidate);
    if (section) return section;
  }
  return null;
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
function share(data: readonly PromptSection[], budget: number): PromptSection[] {
  const fitted = new Map<PromptSection, PromptSection>();
  let left = budget;
  for (const [index, section] of data.toSorted((a, b) => a.text.length - b.text.length).entries()) {
    const frame = section.label.length + FRAME;
    const room = Math.floor(left / (data.length - index)) - frame;
    if (room < Math.min(MIN_SHARE, section.text.length)) continue;
    const text = clip(section.text, room);
    fitted.set(section, { label: section.label, text });
    left -= text.length + frame;
  }
  return data.flatMap((section) => fitted.get(section) ?? []);
}
