/** Kiro: `.kiro/specs/name/tasks.md`, beside `requirements.md` and `design.md`. */
import { unique } from '../../../model/lists';
import type { Requirement, Section } from '../../../model/planning/documents';
import { blocks, plain, proseLines, unwrap } from '../../text/markdown';
import { noProblems, type Parser } from '../../text/parser';
import { sectionOf, type TaskFormat } from '../format';
import { type Box, boxesIn, inFileOrder, isNumberedHeading, withGroups } from './boxes';
import { foldersIn, idRange, markdownIn, readFeatures, requirementAt } from './features';
import { inGraphOrder, readWaveGraph } from './kiroGraph';

// "2. Search" or "2.1 Build the index"
const TASK_ID = /^(\d+[a-z]?(?:\.\d+[a-z]?)*)(?:[.:]? |$)/;
// "- [ ]* 2.2 Test it". A formatter may have escaped the star.
const OPTIONAL = /^[^[]*\[.?\]\\?\*(?!\*)/;
const LABEL = /requirements?|requisitos?|requerimientos?|anforderungen|exigences|需求|要件|要求|요구사항/;
// "_Requirements: 1.1, 3.2_" or "**Validates: Requirements 1.1**", on a line of its own
const CITATION = new RegExp(
  String.raw`^[ \t*_+-]{0,40}(?:[^:：\n]{2,12}[:：][ *]{0,4})?(?:${LABEL.source})[ *_:：]+(.*)`,
  'gim',
);
// 3.2   1.1-1.4   2
const CITED = /(?<![\w.-])(\d+(?:\.\d+)?)(?: ?[-–~〜] ?(\d+(?:\.\d+)?))?(?![\da-z]|\.\d)/gi;
const CHECKPOINT = /^[\d. ]*(final )?checkpoint\b/i;

const parseTasks: Parser<Section[]> = (text, path) => {
  const boxes = withGroups(withDepths(boxesIn(text, path, isNumberedHeading).map(withMeaning)));
  const graph = readWaveGraph(text, boxes);
  const tasks = graph.waves.length ? inGraphOrder(boxes, graph.waves) : inFileOrder(boxes);
  return { value: [sectionOf('tasks', 'Tasks', tasks)], problems: () => graph.problems };
};

function withMeaning(box: Box): Box {
  const { task, mark } = box;
  const name = task.name.replace(/^\\?\* ?/, '');
  const lists = [...task.text.matchAll(CITATION)].map(([, list = '']) => list.replace(/[(（].*?[)）]/g, ''));
  const cited = lists.flatMap((list) => [...list.matchAll(CITED)]);
  return {
    ...box,
    task: {
      ...task,
      id: TASK_ID.exec(name)?.[1] ?? null,
      name: name.replace(' (P)', ''),
      status: mark === '-' ? 'active' : task.status,
      cites: unique(cited.flatMap(([, first = '', last]) => idRange(first, last))),
      isParallel: name.includes(' (P)'),
      isOptional: OPTIONAL.test(task.text),
      isOnlyCheck: CHECKPOINT.test(name),
    },
  };
}

/** 2.1 belongs to 2 whether or not it is indented, and is optional if 2 is. */
function withDepths(boxes: readonly Box[]): Box[] {
  const above: Box['task'][] = [];
  return boxes.map((box) => {
    const { id, depth: indented } = box.task;
    const byId = above.findLastIndex((other) => other.id !== null && id?.startsWith(`${other.id}.`)) + 1;
    const depth = Math.min(above.length, Math.max(indented, byId));
    const task = {
      ...box.task,
      depth,
      isOptional: box.task.isOptional === true || above[depth - 1]?.isOptional,
    };
    above.splice(depth, Infinity, task);
    return { ...box, task };
  });
}

// "Requirement 3: Search", in any language, or "3. Search"
const NUMBERED_HEADING = /^\D{0,24}?(\d+)(?!\.?\d)/;
// "2. WHEN a word is typed…", or with its whole number, as in a bugfix.md: "1.2 WHEN…"
const CRITERION = /^(?:[-*] )?\**(?:(\d+\.\d+)\.?|(\d+)[.)])\**\s+(.*)/;

const parseRequirements: Parser<Requirement[]> = (text, path) => {
  const lines = proseLines(text);
  const owners = new Map<number, string>();
  for (const block of blocks(lines).filter(({ level }) => level === 2 || level === 3)) {
    const number = NUMBERED_HEADING.exec(plain(block.text))?.[1];
    if (number) for (const line of block.lines) owners.set(line.number, number);
  }
  const criteria = lines.flatMap((line, index) => {
    const [, whole, own, first = ''] = CRITERION.exec(line.text) ?? [];
    const owner = owners.get(line.number);
    const id = whole ?? (own && owner ? `${owner}.${own}` : null);
    if (!id) return [];
    const written = whole ? first : unwrap(lines, index, first).text;
    return requirementAt(path, line.number, id, plain(written), written);
  });
  return { value: criteria, problems: noProblems };
};

export const KIRO: TaskFormat = {
  kind: 'kiro',
  name: "Kiro's specs",
  expectedForm: 'Expected a folder for each spec, with requirements.md or tasks.md in it.',
  locate: (root) => [root.locate('.kiro', 'specs')],
  owns: /^\.kiro\//,
  parse: parseTasks,
  read: (files, path) =>
    readFeatures(files, foldersIn(files, path), {
      parse: parseTasks,
      specs: ['requirements.md', 'bugfix.md'],
      parseRequirements,
      documents: (_, folder) => [files.find(folder, 'design.md'), ...markdownIn(files, '.kiro/steering')],
    }),
};
