/** OpenSpec: `openspec/changes/name/tasks.md`, beside `proposal.md`. Closed changes lie in `archive/`. */
import type { Section } from '../../../model/planning/documents';
import { baseName } from '../../../model/planning/ids';
import { listItem, proseLines } from '../../text/markdown';
import { noProblems, type Parser } from '../../text/parser';
import { sectionOf, type TaskFormat } from '../format';
import { type Box, boxesIn, inFileOrder, withGroups } from './boxes';
import { featureId, type FeatureLayout, foldersIn, markdownIn, readFeatures } from './features';

/** It counts as OpenSpec does: every box of one character, even in a code block, and only an `x` as done. */
const parseTasks: Parser<Section[]> = (text, path) => {
  const source = text.split('\n');
  const lines = proseLines(text).map((line) => {
    const written = { ...line, text: source[line.number - 1] ?? '' };
    return listItem(written)?.box ? written : line;
  });
  const boxes = boxesIn(text, path, ({ level }) => level >= 2, lines).filter(({ mark }) => mark.length <= 1);
  const counted = boxes.map((box): Box => {
    const ifOpen = box.task.status === 'active' ? 'active' : 'todo';
    return { ...box, task: { ...box.task, status: /x/i.test(box.mark) ? 'done' : ifOpen } };
  });
  return { value: [sectionOf('tasks', 'Tasks', inFileOrder(withGroups(counted)))], problems: noProblems };
};

const LAYOUT: FeatureLayout = {
  parse: parseTasks,
  specs: ['proposal.md'],
  documents: (files, folder) => [
    ...['proposal.md', 'design.md'].map((name) => files.find(folder, name)),
    ...foldersIn(files, `${folder}/specs`).flatMap((capability) => markdownIn(files, capability)),
    ...['config.yaml', 'project.md'].map((name) => files.find('openspec', name)),
  ],
};

export const OPENSPEC: TaskFormat = {
  kind: 'openspec',
  name: "OpenSpec's changes",
  expectedForm: 'Expected a folder for each change, with proposal.md or tasks.md in it.',
  locate: (root) => [
    root.locate('openspec', 'changes') ?? (root.locate('openspec', 'config.yaml') && 'openspec/changes'),
  ],
  owns: /^openspec\//i,
  parse: parseTasks,
  async read(files, path) {
    const live = foldersIn(files, path).filter((folder) => baseName(folder) !== 'archive');
    const closed = foldersIn(files, `${path}/archive`);
    const read = async () => (await readFeatures(files, closed, LAYOUT)).sections;
    const history = closed.length ? { path: `${path}/archive`, ids: closed.map(featureId), read } : undefined;
    return { ...(await readFeatures(files, live, LAYOUT)), history };
  },
};
