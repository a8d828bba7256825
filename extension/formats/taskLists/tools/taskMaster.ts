/** Task Master: `.taskmaster/tasks/tasks.json`, with a list of tasks under each tag. */
import { findNodeAtLocation, type Node } from 'jsonc-parser';
import { unique } from '../../../model/lists';
import type { TaskStatus } from '../../../model/planning/basics';
import type { ListTask, Section } from '../../../model/planning/documents';
import { slug } from '../../../model/planning/ids';
import { idOf } from '../../../model/progress/waves';
import { type Json, readJson, textsAt } from '../../text/json';
import { noProblems, type Parser } from '../../text/parser';
import { readOneFile, sectionOf, type TaskFormat } from '../format';
import { NO_TAGS } from '../taskTags';

const STATE = '.taskmaster/state.json';
const STATUSES = new Map<string, TaskStatus>([
  ['in-progress', 'active'],
  ['review', 'active'],
  ['done', 'done'],
  ['completed', 'done'],
  ['blocked', 'blocked'],
  ['deferred', 'skipped'],
  ['cancelled', 'skipped'],
]);
const DESCRIBED_BY = { description: 'Description', details: 'Details', testStrategy: 'How to test it' };

const objectsAt = (node: Node | undefined, key: string) =>
  (node && findNodeAtLocation(node, [key])?.children)?.filter(({ type }) => type === 'object') ?? [];

const parseTags: Parser<Section[]> = (text, path) => {
  const json = readJson(text, 'tasks-invalid');
  const { tree, problem } = json;
  const properties = tree?.type === 'object' ? (tree.children ?? []) : [];
  const tagged = properties.map(({ children: [key, node] = [] }) => ({ tag: String(key?.value), node }));
  // An older file is one bare list.
  const sections = [{ tag: 'master', node: tree }, ...tagged].flatMap(({ tag, node }) => {
    if (!node || findNodeAtLocation(node, ['tasks'])?.type !== 'array') return [];
    const nodes = objectsAt(node, 'tasks');
    const topIds = new Set(nodes.flatMap((one) => textsAt(one, 'id')));
    const tasks = nodes.flatMap((one) =>
      withSubtasks(taskAt(one, json, path), objectsAt(one, 'subtasks'), json, topIds),
    );
    const id = slug(tag, 100) || 'tasks';
    const own = { key: tag, order: 'dependencies', commitScope: slug(tag, 30) } as const;
    return { ...sectionOf(id, tag, tasks, json.span(node).line), ...own };
  });
  return { value: sections, problems: () => (problem ? [problem] : []) };
};

/** `stem` is the "2." of a subtask of task 2. */
function taskAt(node: Node, { span }: Json, path: string, stem = ''): ListTask {
  const [own] = textsAt(node, 'id');
  const id = own === undefined || own.startsWith(stem) ? own : stem + own;
  const status = findNodeAtLocation(node, ['status']);
  const name = [id, ...textsAt(node, 'title')].filter(Boolean).join(' ') || 'Task';
  const described = Object.entries(DESCRIBED_BY).flatMap(([key, label]) =>
    textsAt(node, key)
      .filter(Boolean)
      .map((text) => `${label}: ${text}`),
  );
  return {
    id: id ?? null,
    path,
    line: span(node).line,
    endLine: span({ offset: node.offset + node.length, length: 0 }).line,
    name,
    status: STATUSES.get(textsAt(node, 'status')[0] ?? '') ?? 'todo',
    mark: status?.type === 'string' ? { ...span(status), style: 'json', done: '"done"' } : null,
    depth: stem ? 1 : 0,
    group: null,
    text: [name, ...described].join('\n\n'),
    tags: NO_TAGS,
    dependsOn: textsAt(node, 'dependencies'),
    isCriterion: false,
    isParallel: true,
  };
}

/** The subtasks are the work. Each waits for what their task waits for, and the task waits for them. */
function withSubtasks(
  task: ListTask,
  nodes: readonly Node[],
  json: Json,
  topIds: ReadonlySet<string>,
): ListTask[] {
  if (nodes.length === 0) return [task];
  const stem = `${task.id ?? ''}.`;
  const written = nodes.map((node) => taskAt(node, json, task.path, stem));
  const siblings = new Set(written.map(({ id }) => id));
  // A bare number is a sibling. Where there is none such, files mean the task of that number.
  const addressOf = (id: string) =>
    id.includes('.') || (!siblings.has(stem + id) && topIds.has(id)) ? id : stem + id;
  const subtasks = written.map((subtask) => ({
    ...subtask,
    status: task.status === 'skipped' && subtask.status !== 'done' ? task.status : subtask.status,
    dependsOn: unique([
      ...task.dependsOn,
      ...subtask.dependsOn.map(addressOf).filter((id) => id !== task.id),
    ]),
    parentText: task.text,
  }));
  return [{ ...task, isGroup: true, dependsOn: subtasks.map(idOf) }, ...subtasks];
}

const parseCurrentTag: Parser<string | undefined> = (text) => {
  const { tree } = readJson(text, 'tasks-invalid');
  return { value: tree && textsAt(tree, 'currentTag')[0], problems: noProblems };
};

export const TASK_MASTER: TaskFormat = {
  kind: 'taskmaster',
  name: "Task Master's tasks",
  expectedForm: 'Expected {"master": {"tasks": [{"id": 1, "title": "Do this", "status": "pending"}]}}.',
  locate: (root) => [root.locate('.taskmaster', 'tasks', 'tasks.json')],
  alsoWatches: [STATE],
  parse: parseTags,
  async read(files, path) {
    const lists = await readOneFile(parseTags)(files, path);
    const current = (await files.read(STATE, parseCurrentTag)).value ?? 'master';
    const documents = files.list('.taskmaster/docs').files.filter((name) => /prd.*\.(md|txt)$/i.test(name));
    // The active tag comes first, so that it has the next step.
    const sections = lists.sections
      .map((section) => ({ ...section, documents: documents.map((name) => `.taskmaster/docs/${name}`) }))
      .sort((a, b) => Number(b.key === current) - Number(a.key === current));
    return { ...lists, sections };
  },
};
