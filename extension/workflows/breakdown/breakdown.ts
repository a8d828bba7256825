import { basename } from 'node:path';
import { z } from 'zod';
import type { PromptSection } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { specGaps } from '../../formats/specs/ultraSpecs';
import { SPECS } from '../../formats/taskLists/taskGraph';
import { cleanPath } from '../../formats/text/references';
import { count, unique } from '../../model/lists';
import { withinRoot } from '../../model/progress/conflicts';
import type { RunContext } from '../../runs/context';
import { showForecast, times } from '../../runs/forecast';
import { runAgentOnce } from '../../runs/runAgent';
import { fileSections, givenFile } from '../shared/briefs/projectSections';
import { readReference } from '../shared/briefs/taskBrief';
import { askToChoose, NonEmptyText } from '../shared/interview';
import { refusal } from '../shared/preconditions';
import { workflow } from '../shared/workflow';
import { buildGraph, GraphDraft, type GraphTask } from './graph';
import { executionPlanFile, graphFiles, previewBlocks, statistics } from './output';
import { tracedToPrd } from './traces';

const POSTURES = {
  SELECTIVE: 'SELECTIVE: keep the scope, and pick from proposed additions',
  EXPAND: 'EXPAND: think bigger',
  HOLD: 'HOLD: exactly the specs',
  REDUCE: 'REDUCE: the least that delivers each story',
};
const Additions = z.object({
  additions: z
    .array(
      z.object({
        title: NonEmptyText,
        full: NonEmptyText,
        fullDays: z.number(),
        short: NonEmptyText,
        shortDays: z.number(),
      }),
    )
    .max(8),
});

export const breakdown = workflow({
  name: 'breakdown',
  title: 'Break Down into a Task Graph',
  help: 'Make a task graph from .ultra/specs or a PRD',
  operands: '',
  flags: { prd: { help: 'Work from this file, and preview the graph first', value: 'FILE' } },
  kinds: ['ultra'],
  defaultProject: { kind: 'ultra', path: '.ultra/tasks/tasks.json' },
  access: 'changes',
  async run(_words, { prd }, context) {
    const { store, journal, user } = context;
    store.requireOwnership();
    const sources =
      prd === undefined
        ? await readSpecs(store.root)
        : { all: [await givenFile(store.root, prd)], distillate: [] };
    await journal.begin('the task graph');
    const existing = (await store.read()).phases.flatMap(({ tasks }) => tasks).length;
    const replace = () =>
      user.confirm({
        text: `Replace the ${count(existing, 'task')} of tasks.json?`,
        yes: 'Replace',
        recommended: false,
      });
    if (!(await journal.step('replace', async () => existing === 0 || replace())))
      return { status: 'stopped', message: 'Nothing was written.' };

    await showForecast(context, times(prd === undefined ? 2 : 1, ROLES.architect));
    const stories = unique(sources.all.flatMap(({ text }) => text.match(/\bUS-\d+\b/g) ?? []));
    const inputs = [
      ...(sources.distillate.length ? sources.distillate : sources.all),
      ...(stories.length ? [{ label: 'Stories, each of which needs a task', text: stories.join(', ') }] : []),
    ];
    const { tasks: drafted, blockers } = await draftGraph(
      context,
      [...inputs, ...(prd === undefined ? await agreeOnScope(context, inputs) : [])],
      stories,
    );
    const listed = (texts: string[]) => [{ kind: 'list' as const, items: texts.map((text) => ({ text })) }];
    if (blockers.length)
      return {
        status: 'failed',
        message: 'The graph is not sound, so nothing was written.',
        details: listed(blockers),
      };

    const tasks = prd === undefined ? drafted : await withPrdTraces(store.root, prd, drafted);
    const notes = [...statistics(tasks, stories), ...(await warnings(store.root, tasks))];
    if (prd !== undefined) {
      if (!journal.has('approval')) user.show(...previewBlocks(tasks), ...listed(notes));
      const approved =
        journal.has('approval') ||
        (await user.confirm({
          text: `Store these ${count(tasks.length, 'task')}?`,
          yes: 'Approve',
          recommended: true,
        }));
      if (!approved) return { status: 'stopped', message: 'Nothing was written.' };
      await journal.step('approval', () => tasks.map(({ id, title }) => `${id} ${title}`));
    }
    await store.edit(
      ...graphFiles(basename(store.root), tasks, new Date()),
      ...(prd === undefined ? [] : [executionPlanFile(tasks)]),
    );
    return {
      status: 'done',
      message: `${count(tasks.length, 'task')} written.`,
      details: listed(notes),
      next: [{ label: 'Run the Tasks', workflow: 'run', args: ['tasks'] }],
    };
  },
});

async function readSpecs(root: string): Promise<{ all: PromptSection[]; distillate: PromptSection[] }> {
  const all = await fileSections(
    root,
    ['product.md', 'architecture.md', 'discovery.md'].map((name) => `${SPECS}/${name}`),
    Infinity,
  );
  const missing = ['product.md', 'architecture.md']
    .filter((name) => !all.some(({ label }) => label.endsWith(name)))
    .map((name) => `${SPECS}/${name} is missing.`);
  const gaps = [...missing, ...all.flatMap(({ label, text }) => specGaps(basename(label), text))];
  if (gaps.length) throw refusal(`The specs are not ready:\n${gaps.join('\n')}`);
  return { all, distillate: await fileSections(root, [`${SPECS}/research-distillate.md`], Infinity) };
}

async function withPrdTraces(root: string, prd: string, tasks: readonly GraphTask[]): Promise<GraphTask[]> {
  const source = { path: withinRoot(cleanPath(prd), root), text: (await givenFile(root, prd)).text };
  return Promise.all(
    tasks.map(async (task) => ({ ...task, trace_to: await tracedToPrd(root, source, task.trace_to) })),
  );
}

async function agreeOnScope(context: RunContext, data: PromptSection[]): Promise<PromptSection[]> {
  const posture = await askToChoose(
    context,
    'posture',
    'How should the scope be treated?',
    POSTURES,
    'SELECTIVE',
  );
  const chosen: string[] = [];
  if (posture === 'EXPAND' || posture === 'SELECTIVE') {
    const instruction =
      'Propose additions that would make this product clearly better, each in a full and a short version, with their cost in days.';
    const { additions } = await runAgentOnce(
      context,
      'additions',
      ROLES.architect,
      { instruction, data },
      Additions,
    );
    for (const [index, { title, full, fullDays, short, shortDays }] of additions.entries()) {
      const versions = {
        full: `In full, ${count(fullDays, 'day')}: ${full}`,
        short: `In short, ${count(shortDays, 'day')}: ${short}`,
        no: 'Leave it out',
      };
      const version = await askToChoose(
        context,
        `addition/${index}`,
        `Add "${title}"?`,
        versions,
        posture === 'EXPAND' ? 'full' : 'no',
      );
      if (version !== 'no') chosen.push(`${title}: ${version === 'full' ? full : short}`);
    }
  }
  return [{ label: 'The scope that the user chose', text: [POSTURES[posture], ...chosen].join('\n') }];
}

/** A graph with a cycle or an untraced story goes back once. */
async function draftGraph(
  context: RunContext,
  data: PromptSection[],
  stories: string[],
  earlier: PromptSection[] = [],
): Promise<ReturnType<typeof buildGraph>> {
  const draft = await runAgentOnce(
    context,
    `graph/${earlier.length}`,
    ROLES.architect,
    { instruction: 'Break the work down into tasks.', data: [...data, ...earlier] },
    GraphDraft,
  );
  const graph = buildGraph(draft);
  const blockers = [
    ...graph.blockers,
    ...stories
      .filter((id) => !graph.tasks.some((task) => task.stories.includes(id)))
      .map((id) => `${id} is in no task.`),
  ];
  if (blockers.length === 0 || earlier.length) return { ...graph, blockers };
  return draftGraph(context, data, stories, [
    { label: 'Your last answer', text: JSON.stringify(draft) },
    { label: 'What was wrong with it', text: blockers.join('\n') },
  ]);
}

async function warnings(root: string, tasks: readonly GraphTask[]): Promise<string[]> {
  const found = tasks.length > 20 ? [`There are ${tasks.length} tasks. Over 20 is hard to steer.`] : [];
  for (const anchor of unique(tasks.flatMap(({ trace_to }) => trace_to))) {
    if (!((await readReference(root, `${SPECS}/${anchor}`)) ?? (await readReference(root, anchor))))
      found.push(`${anchor} leads nowhere.`);
  }
  for (const { id, complexity, files } of tasks) {
    if (complexity >= 7) found.push(`Task ${id} has complexity ${complexity}. Consider splitting it.`);
    if (files.length > 8) found.push(`Task ${id} touches ${files.length} files. Consider splitting it.`);
  }
  return found.map((text) => `Warning: ${text}`);
}
