/** Spec Kit: `specs/001-name/tasks.md`, beside `spec.md` and `plan.md`. */
import { groupBy, unique } from '../../../model/lists';
import { either } from '../../../model/patterns';
import type { Requirement, Section } from '../../../model/planning/documents';
import { blocks, listItem, plain, proseLines, sourceOf, unwrap, withoutEmoji } from '../../text/markdown';
import { ancestors } from '../../text/outline';
import { noProblems, type Parser } from '../../text/parser';
import { type Root, sectionOf, type TaskFormat } from '../format';
import { type Box, boxesIn, inFileOrder, isNumberedHeading } from './boxes';
import { foldersIn, idRange, readFeatures, requirementAt } from './features';

// T012   T007b   T158-1   T031-MIN
const TASK_ID = /^T\d+[A-Za-z]?(?:[.-][A-Za-z\d]+)*\b/;
// The labels of "T012 [P] [US1] Add the index", and also [US1/2] or [US1, US2]
const LABEL = / ?\[(P|US[-\d ,/+US]+)\]/g;
// "depends on T012, T013" or "depends on T013-T015 and T020"
const DEPENDS = /\bdepends? on:? ((?:T\d+[A-Za-z]?\b|[-–,+&/ ]|and\b)+)/gi;
const ID_OR_RANGE = /(T\d+[A-Za-z]?)(?: ?[-–] ?(T\d+))?/g;
// FR-001   FR-012a
const FUNCTIONAL = /\bFR-\d+[a-z]?\b/g;
const OPTIONAL = /\boptional\b|可选|任意/i;
// "(skipped: no time)", "— deferred to v2" or "SKIPPED", but not "Log skipped rows"
const GIVEN_UP = either([/([([]|\s[-–—] ) ?([Ss]kipped|[Dd]eferred)\b/, /\b(SKIPPED|DEFERRED)\b/]);
// src/index.py   app/[id]/page.tsx   "in package.json", but not "Node.js"
const FILE = /^(?:[\w.@[\]()-]+\/)+[\w.@[\]-]+\.\w+$/;
const TOP_FILE = /\b(?:in|to) ([\w-]+\.(?:json|toml|ya?ml|[jt]sx?|py|go|rs))\b/g;
/** A task mentions these to say where to look, and does not write them. */
const DESIGN_FILE = /^(contracts|specs)\/|^(Node|Next|Vue)\.js$/;

const parseTasks: Parser<Section[]> = (text, path) => {
  const boxes = boxesIn(text, path, isNumberedHeading).filter(({ mark }) => mark !== 'P');
  // Beside tasks that have ids, a box without one belongs to a checklist.
  const numbered = boxes.filter(({ task }) => TASK_ID.test(task.name));
  const tasks = inFileOrder((numbered.length ? numbered : boxes).map(withMeaning));
  return { value: [sectionOf('tasks', 'Tasks', tasks)], problems: noProblems };
};

function withMeaning(box: Box): Box {
  const { task, node } = box;
  const labels = [...task.name.matchAll(LABEL)].map(([, label = '']) => label);
  const stories = labels.flatMap((label) => label.match(/\d+/g) ?? []).map((number) => `US${Number(number)}`);
  const awaited = [...task.text.matchAll(DEPENDS)].flatMap(([, list = '']) => [
    ...list.matchAll(ID_OR_RANGE),
  ]);
  const isUnderOptional = ancestors(node).some(({ level, title }) => level >= 2 && OPTIONAL.test(title));
  return {
    ...box,
    task: {
      ...task,
      id: TASK_ID.exec(task.name)?.[0] ?? null,
      name: task.name.replace(LABEL, ''),
      dependsOn: unique(awaited.flatMap(([, first = '', last]) => idRange(first, last))),
      cites: unique([...stories, ...(task.text.match(FUNCTIONAL) ?? [])]),
      files: filesNamed(task.name),
      isParallel: labels.includes('P'),
      isOptional: isUnderOptional || GIVEN_UP.test(task.name),
      isCriterion: false,
    },
  };
}

function filesNamed(words: string): string[] {
  const paths = words.split(/[\s,;:，、：（）]+/).map((word) => word.replace(/^\(|[).。]{1,3}$/g, ''));
  const atTop = [...words.matchAll(TOP_FILE)].map(([, name = '']) => name);
  return unique([...paths.filter((word) => FILE.test(word)), ...atTop]).filter(
    (path) => !DESIGN_FILE.test(path),
  );
}

// "User Story 1 - Find a note", in English or translated
const STORY =
  /^(?:user story|us|historia\D{0,15}|用[户戶]故事|使用者故事|ユーザーストーリー)[ -]?(\d+)[\s:：.—–-]*(.*)/i;
// "FR-001: The system must…", with its marks taken off
const DEFINITION = /^(FR-\d+[a-z]?)\b[\s:：—–-]*(.*)/;

const parseRequirements: Parser<Requirement[]> = (text, path) => {
  const lines = proseLines(text);
  const sourceOfBlock = sourceOf(text);
  const stories = blocks(lines).flatMap((block) => {
    const [, number, title = ''] = STORY.exec(withoutEmoji(plain(block.text))) ?? [];
    return number
      ? requirementAt(path, block.line, `US${Number(number)}`, title, `${title}\n${sourceOfBlock(block)}`)
      : [];
  });
  const functional = lines.flatMap((line, index) => {
    if (!line.text.includes('FR-')) return [];
    const item = listItem(line);
    const written = item ? unwrap(lines, index, item.text).text : line.text.replace(/^[#|\s]+/, '');
    const [, id, wanted = ''] = DEFINITION.exec(plain(written)) ?? [];
    return id ? requirementAt(path, line.number, id, wanted, wanted) : [];
  });
  // An id that is mentioned again, as in a table of coverage, keeps its definition.
  const byId = groupBy([...stories, ...functional], ({ id }) => id);
  return { value: [...byId.values()].flatMap(([first]) => first ?? []), problems: noProblems };
};

/** Many repositories ignore `.specify/`, so a numbered feature with its files counts too. */
function locate(root: Root): (string | undefined)[] {
  const specs = root.locate('specs');
  const isFeature = (name: string) =>
    /^\d{3}/.test(name) && root.namesIn(`${specs ?? ''}/${name}`).includes('tasks.md');
  return specs && (root.locate('.specify') ?? root.namesIn(specs).some(isFeature)) ? [specs] : [];
}

export const SPEC_KIT: TaskFormat = {
  kind: 'speckit',
  name: "Spec Kit's specs",
  expectedForm: 'Expected a folder such as 001-search, with spec.md or tasks.md in it.',
  locate,
  owns: /^specs\/[^/]+\/tasks\.md$/i,
  parse: parseTasks,
  read: (files, path) =>
    readFeatures(files, foldersIn(files, path), {
      parse: parseTasks,
      specs: ['spec.md'],
      parseRequirements,
      documents: (_, folder) => [
        files.find('.specify/memory', 'constitution.md'),
        ...['plan.md', 'data-model.md'].map((name) => files.find(folder, name)),
      ],
    }),
};
