import type { Section } from '../../model/planning/documents';
import { PHASE_ID, slug, unpadded } from '../../model/planning/ids';
import { groupDomain } from '../../model/progress/readiness';
import { FrontMatter } from '../text/frontMatter';
import { field, listItem, plain, proseLines, unwrap, withoutEmoji } from '../text/markdown';
import { ancestors, outline, type OutlineNode } from '../text/outline';
import { noProblems, type Parser } from '../text/parser';
import { signStatus } from '../text/statusWords';
import { acceptanceIn } from './acceptance';
import { readOneFile, type TaskFormat } from './format';
import {
  boxedHeadingTask,
  checkboxTasks,
  type FoundTask,
  isPlaceholder,
  rowTasks,
  statusHeadingTask,
  statusLine,
} from './taskLines';

const WORD = 'phase|fase|faz|milestone|sprint|step|stage|etapa|étape|aşama|этап|фаза|阶段|階段|フェーズ';
// "Phase 2: Export", "[x] Phase 2.1 — Export", "第 2 阶段：导出"
const PHASE = new RegExp(
  String.raw`^(?:\[.\] )?(?:(?:${WORD})\s*|第\s*)(${PHASE_ID})(?![\w.]\w)(?:\s*阶段)?[\s:：.—–-]*(.*)`,
  'iu',
);
const NUMBERED = /^(\d{1,4}(?:\.\d{1,4})*)(?:[.):]\s*|\s[—–-]\s)(?!\d)(.+)/;

const titleOf = (node: OutlineNode) => withoutEmoji(plain(node.title));
const STEP = /^(?:\[.\] )?(?:step|étape|etapa)/i;

/** A step is a phase only in a list that has no larger unit around it. */
function isPhase(node: OutlineNode): boolean {
  const isNumbered = (one: OutlineNode) => PHASE.test(titleOf(one));
  return isNumbered(node) && !(STEP.test(titleOf(node)) && ancestors(node.parent).some(isNumbered));
}

/** Reads `TASKS.md`. Headings give the sections; a file without a single task or status has none. */
export const parseChecklist: Parser<Section[]> = (text, path) => {
  const source = text.split('\n');
  const nodes = outline(proseLines(text, new FrontMatter(text).bodyLine));
  const soleTitle = nodes.filter(({ level }) => level === 1).length === 1;
  const phases = new Set(nodes.filter(isPhase));
  const sections = new Map<OutlineNode, Section>();
  const sectionOf = (node: OutlineNode) => {
    const above = ancestors(node);
    const owner =
      above.find((one) => phases.has(one)) ??
      above.findLast(({ level }) => level > Number(soleTitle)) ??
      above.find(({ level }) => level === 1) ??
      node;
    const section = sections.get(owner) ?? emptySection(owner);
    sections.set(owner, section);
    return { section, group: owner === node ? null : titleOf(node) };
  };

  const own = new Map(
    nodes.map((node) => [
      node,
      [...checkboxTasks(node), ...rowTasks(node).filter(({ name }) => !PHASE.test(name))],
    ]),
  );
  const holdsWork = new Set(
    nodes
      .filter((node) => own.get(node)?.length || placeholderIn(node) || groupDomain(node.title))
      .flatMap(ancestors),
  );
  for (const node of nodes.toReversed()) {
    if (!holdsWork.has(node) && statusLine(node.lines))
      for (const above of ancestors(node.parent)) holdsWork.add(above);
  }

  for (const node of nodes) {
    const add = (at: OutlineNode, tasks: FoundTask[], deeper = 0) => {
      const { section, group } = sectionOf(at);
      for (const task of tasks.sort((a, b) => a.line - b.line)) {
        const text = source
          .slice(task.line - 1, endWithFence(source, task.endLine))
          .join('\n')
          .trimEnd();
        const acceptance = task.acceptance ?? acceptanceIn(text);
        const depth = task.depth + deeper;
        section.tasks.push({ ...task, path, group, text, depth, ...(acceptance && { acceptance }) });
      }
    };
    const phase = phases.has(node);
    const boxed = phase && holdsWork.has(node) ? null : boxedHeadingTask(node);
    const headed = boxed ?? (holdsWork.has(node) || node.level < 2 ? null : statusHeadingTask(node));
    const owner = headed && !phase ? (node.parent ?? node) : node;
    if (headed) add(owner, [headed]);
    if (phase || own.get(node)?.length) add(owner, own.get(node) ?? [], headed ? 1 : 0);

    const placeholder = placeholderIn(node);
    if (placeholder) sectionOf(node).section.placeholderLine ??= placeholder.number;
    if (groupDomain(node.title)) sectionOf(node).section.tagged = true;
  }

  const all = [...sections.values()].sort((a, b) => a.line - b.line);
  const readable = all.some(
    (section) => section.tasks.length || section.claimed || section.tagged || section.placeholderLine,
  );
  return { value: readable ? all : [], problems: noProblems };
};

const MAX_FENCE_LINES = 200;

/** A task's last line, or that of an indented code block right after it. */
function endWithFence(source: readonly string[], endLine: number): number {
  const start = source[endLine]?.trim() ? endLine : endLine + 1;
  const fence = /^\s+(```+|~~~+)/.exec(source[start] ?? '')?.[1];
  if (!fence) return endLine;
  const inside = source.slice(start + 1, start + MAX_FENCE_LINES).findIndex((line) => line.trim() === fence);
  return inside < 0 ? endLine : start + inside + 2;
}

function placeholderIn({ lines }: OutlineNode) {
  return lines.find((line) => isPlaceholder(listItem(line)?.text ?? ''));
}

function emptySection(node: OutlineNode): Section {
  const heading = titleOf(node).replace(/^\[.\] /, '') || 'Tasks';
  const [, number, rest = heading] = PHASE.exec(heading) ?? NUMBERED.exec(heading) ?? [];
  // A heading that is only "Phase 1" often has its name on the next line.
  const below = rest ? '' : plain(node.lines.find(({ text }) => text.trim())?.text ?? '');
  const name = rest || (/^[\p{L}][^:]{0,60}$/u.test(below) ? below : '');
  const fields = node.lines.flatMap((line, index) => {
    const found = field(line.text);
    const wanted = found && (found.bold || found.name === 'goal');
    return wanted ? [[found.name, plain(unwrap(node.lines, index, found.value).text)] as const] : [];
  });
  return {
    id: number ? unpadded(number) : slug(heading) || 'tasks',
    name: name || heading,
    title: rest || !name ? heading : `${heading}: ${name}`,
    line: node.heading?.number ?? 1,
    endLine: node.endLine,
    claimed: statusLine(node.lines)?.status ?? signStatus(node.title),
    fields: Object.fromEntries(fields),
    tagged: false,
    placeholderLine: null,
    tasks: [],
  };
}

export const CHECKLIST: TaskFormat = {
  kind: 'checklist',
  name: 'a TASKS.md',
  expectedForm: 'Write tasks as "- [ ] Do this" under headings like "## Phase 1: Name".',
  locate: (root) => [root.locate('TASKS.md'), root.locate('docs', 'TASKS.md')],
  parse: parseChecklist,
  read: readOneFile(parseChecklist),
};
