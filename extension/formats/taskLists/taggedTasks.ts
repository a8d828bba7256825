/** Writes the tasks of one phase in the tagged dialect. */
import type { ListTask, Section } from '../../model/planning/documents';
import { slug } from '../../model/planning/ids';
import { groupDomain } from '../../model/progress/readiness';
import { isPlaceholder } from './taskLines';
import { heading, listItem } from '../text/markdown';
import { seeTag, tagValue, taskWords } from './taskTags';

export interface NewTask {
  domain: 'design' | 'feature';
  name: string;
  see: string | null;
  research: string;
  finishers: string[];
  snapshot: boolean;
}

const withoutId = ({ name, id }: ListTask) =>
  id ? name.slice(name.indexOf(id) + id.length).replace(/^[\s:—–.-]+/, '') : name;

export function survivorOf(old: ListTask, tasks: readonly NewTask[]): NewTask | undefined {
  return tasks.find(({ name }) => slug(name, 400) === slug(withoutId(old), 400));
}

/** Both subsections, design first. Ids, finishers and snapshots are for iOS. */
export function renderTaggedTasks(
  tasks: readonly NewTask[],
  earlier: readonly ListTask[],
  ios: boolean,
): string[] {
  const ordered = [
    ...tasks.filter(({ domain }) => domain === 'design'),
    ...tasks.filter(({ domain }) => domain === 'feature'),
  ];
  const line = (task: NewTask) => {
    const ticked = earlier.some((old) => old.status === 'done' && survivorOf(old, tasks) === task);
    const tags = [
      `domain: ${task.domain}`,
      task.research ? `research: yes — ${tagValue(task.research)}` : 'research: no',
      ...(ios && task.domain === 'design'
        ? [`finishers: [${task.finishers.join(', ')}]`, `snapshot: ${task.snapshot ? 'yes' : 'no'}`]
        : []),
    ];
    const id = ios ? `**T${ordered.indexOf(task) + 1}** — ` : '';
    return `- [${ticked ? 'x' : ' '}] ${taskWords(id + task.name)} *(${task.see ? `${seeTag([task.see])}; ` : ''}${tags.join(', ')})*`;
  };
  const subsection = (title: string, domain: string) => {
    const own = ordered.filter((task) => task.domain === domain).map(line);
    return [`### ${title}`, '', ...(own.length ? own : [`_None — this phase has no ${domain} work._`])];
  };
  return [...subsection('Design tasks', 'design'), '', ...subsection('Feature tasks', 'feature')];
}

const isNone = (line: string) => /^[_*]None\b/.test(line.trim());

/** A subsection that stays empty keeps the reason that its author gave. */
export function withOwnReasons(added: readonly string[], old: readonly string[]): string[] {
  const domainAt = (lines: readonly string[], index: number) =>
    groupDomain(
      lines
        .slice(0, index)
        .flatMap((line) => heading(line)?.text ?? [])
        .at(-1) ?? null,
    );
  return added.map((line, index) => {
    const isItsReason = (one: string, at: number) =>
      isNone(one) && domainAt(old, at) === domainAt(added, index);
    return isNone(line) ? (old.find(isItsReason) ?? line) : line;
  });
}

/** Takes out a phase's tasks, placeholder and subsection headings, and puts `added` where the first stood. Notes stay. */
export function replaceTasks(
  text: string,
  section: Section,
  added: string[],
): { text: string; removed: string[]; first: number; last: number } {
  const lines = text.split('\n');
  const isOld = (source: string, number: number) =>
    section.tasks.some(({ line, endLine }) => number >= line && number <= endLine) ||
    groupDomain(heading(source)?.text ?? null) !== null ||
    isPlaceholder(listItem({ number, text: source })?.text ?? '') ||
    isNone(source);
  const body = lines
    .slice(section.line, section.endLine)
    .map((source, at) => ({ source, old: isOld(source, section.line + at + 1) }));
  const end = body.findLastIndex(({ source }) => !/^(-{3,})?\s*$/.test(source)) + 1;
  const [start, stop] = body.some(({ old }) => old)
    ? [body.findIndex(({ old }) => old), body.findLastIndex(({ old }) => old) + 1]
    : [end, end];
  const notes = body
    .slice(start, stop)
    .filter(({ source, old }) => !old && source.trim())
    .map(({ source }) => source);
  const lead = lines[section.line + start - 1]?.trim() ? [''] : [];
  lines.splice(
    section.line + start,
    stop - start,
    ...lead,
    ...added,
    ...(notes.length ? ['', ...notes] : []),
  );
  const first = section.line + start + lead.length + 1;
  return {
    text: lines.join('\n'),
    removed: body.filter(({ old }) => old).map(({ source }) => source),
    first,
    last: first + added.length - 1,
  };
}
