import { findNodeAtLocation, type Node } from 'jsonc-parser';
import type { ListTask, Section } from '../../model/planning/documents';
import { type Json, readJson, textsAt } from '../text/json';
import type { Parser } from '../text/parser';
import { taskStatusOf } from '../text/statusWords';
import { readOneFile, sectionOf, type TaskFormat } from './format';
import { NO_TAGS } from './taskTags';

export const SPECS = '.ultra/specs';

/** Reads `.ultra/tasks/tasks.json` as one section whose tasks depend on each other. */
export const parseTaskGraph: Parser<Section[]> = (text, path) => {
  const json = readJson(text, 'tasks-invalid');
  const { tree, problem } = json;
  const list = tree?.type === 'array' ? tree : tree && findNodeAtLocation(tree, ['tasks']);
  const nodes = list?.type === 'array' ? (list.children ?? []) : [];
  const tasks = nodes
    .filter((node) => node.type === 'object')
    .map((node) => graphTask(node, json, text, path));
  const section: Section = {
    ...sectionOf('tasks', 'Tasks', tasks, list ? json.span(list).line : 1),
    order: 'dependencies',
  };
  return { value: tasks.length ? [section] : [], problems: () => (problem ? [problem] : []) };
};

function graphTask(node: Node, { span }: Json, source: string, path: string): ListTask {
  const texts = (key: string) => textsAt(node, key);
  const [id = null] = texts('id');
  const status = findNodeAtLocation(node, ['status']);
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const traces = texts('trace_to')
    .flatMap((list) => list.split(','))
    .map((trace) => trace.trim());
  const contexts = texts('context_file').map((file) => (file.startsWith('.ultra/') ? file : folder + file));
  const see = [...contexts, ...traces.map((trace) => (trace.includes('/') ? trace : `${SPECS}/${trace}`))];
  const acceptance = ['acceptance', 'acceptance_criteria'].flatMap(texts).join('\n');
  return {
    id,
    path,
    line: span(node).line,
    endLine: span({ offset: node.offset + node.length, length: 0 }).line,
    name: texts('title')[0] ?? texts('name')[0] ?? `Task ${id ?? ''}`,
    status: taskStatusOf(texts('status')[0] ?? '') ?? 'todo',
    mark: status?.type === 'string' ? { ...span(status), style: 'json' } : null,
    depth: 0,
    group: null,
    text: source.slice(node.offset, node.offset + node.length),
    tags: { ...NO_TAGS, see, verify: texts('verify')[0] ?? null },
    ...(acceptance && { acceptance }),
    ...(contexts.length > 0 && { contextFile: contexts[0] }),
    dependsOn: texts('dependencies'),
    isCriterion: false,
  };
}

export const TASK_GRAPH: TaskFormat = {
  kind: 'ultra',
  name: 'a task graph',
  expectedForm: 'Expected {"tasks": [{"id": "1", "title": "Do this", "status": "pending"}]}.',
  locate: (root) => [root.locate('.ultra', 'tasks', 'tasks.json')],
  parse: parseTaskGraph,
  read: readOneFile(parseTaskGraph),
};
