import { stat } from 'node:fs/promises';
import { ROLES } from '../../agents/roles';
import { isCommand } from '../../formats/checks/recognise';
import { codeIn } from '../../formats/text/markdown';
import { GsdError, toGsdError } from '../../model/errors';
import { count } from '../../model/lists';
import { placeText } from '../../model/planning/lookup';
import { readNamedFile } from '../../project/sourceFiles';
import { detectStack } from '../../project/stack';
import type { RunContext } from '../../runs/context';
import { showForecast, times } from '../../runs/forecast';
import { mapInParallel } from '../../runs/graph';
import { runAgent } from '../../runs/runAgent';
import { confine } from '../../system/confine';
import { existingPlaces } from '../shared/citations';
import { refusal } from '../shared/preconditions';
import { ALL_KINDS, DEFAULT_TASK_LIST, workflow } from '../shared/workflow';
import { savedTasks } from './savedPhase';
import { type CheckedAnswer, planBlocks, TeamReport } from './synthesis';
import { formTeams, MAX_AGENTS, readRequest, tagTasks, type Team } from './teams';

const MAX_TASKS = 40;
const SWEEPS = 2;
const STOPPED = { status: 'stopped', message: 'Nothing was investigated.' } as const;

export const orchestrate = workflow({
  name: 'orchestrate',
  title: 'Plan a List of Changes',
  help: 'Turn a bullet list into one ordered plan, changing nothing',
  operands: 'LIST…',
  flags: {},
  verbatim: true,
  inOwnWords: true,
  kinds: ALL_KINDS,
  defaultProject: DEFAULT_TASK_LIST,
  access: 'asks',
  async run(words, _flags, context) {
    const { store, user, journal } = context;
    const { bullets, target, tools } = readRequest(words.join('\n'));
    if (bullets.length === 0)
      throw new GsdError('usage', 'There are no bullets. Paste or select a list, one "- item" to a line.');
    if (bullets.length > MAX_TASKS)
      throw refusal(
        `${bullets.length} tasks are too many to look into well. Send them in batches of ${MAX_TASKS} at most.`,
      );
    const folder = await confine(store.root, target ?? '.');
    if (!(await stat(folder.absolute).catch(() => null))?.isDirectory())
      throw new GsdError('usage', `target: ${target ?? ''} is not a folder of this project.`);
    const alone = {
      text: 'There is only one task. Look into it anyway?',
      detail: 'A plain question to @gsd costs less.',
      yes: 'Go On',
      recommended: true,
    };
    if (bullets.length === 1 && !(await user.confirm(alone))) return STOPPED;
    const lending = {
      text: 'Let the investigators use these tools?',
      detail: `${tools.join('\n')}\n\nWe cannot keep them from changing things.`,
      yes: 'Allow',
      recommended: false,
    };
    const borrowedTools = tools.length && (await user.confirm(lending)) ? tools : [];

    await journal.begin('a list of changes');
    const stack = await detectStack(folder.absolute);
    const tasks = tagTasks(bullets, stack);
    const send = (team: Team) =>
      journal.step(team.name, () =>
        survey(context, team, { ...folder, borrowedTools, stack: JSON.stringify(stack) }),
      );
    const teams = formTeams(tasks);
    await showForecast(
      context,
      times(teams.filter(({ name }) => !journal.has(name)).length, ROLES.investigator),
    );
    const results = await mapInParallel(teams, MAX_AGENTS, send);
    const unanswered = () =>
      tasks.filter(({ id }) => !results.some(({ answers }) => answers.some((answer) => answer.id === id)));
    for (let sweep = 1; sweep <= SWEEPS && unanswered().length; sweep++)
      results.push(await send({ name: `sweep ${sweep}`, tasks: unanswered() }));

    const answers = results.flatMap((result) => result.answers);
    await journal.step('tasks', () => savedTasks(tasks, answers));
    return {
      status: answers.length ? 'done' : 'failed',
      message: `${tasks.length - unanswered().length} of ${count(tasks.length, 'task')} looked into.`,
      details: planBlocks(
        tasks,
        answers,
        results.flatMap(({ concerns }) => concerns),
      ),
      next: [{ label: 'Save to TASKS.md', workflow: 'save-tasks', args: [journal.run.id] }],
    };
  },
});

/** An investigator that fails has simply answered nothing. */
async function survey(
  context: RunContext,
  { name, tasks }: Team,
  at: { absolute: string; relative: string; borrowedTools: string[]; stack: string },
) {
  const data = [
    { label: 'Your field', text: name },
    { label: 'The stack', text: at.stack },
    { label: 'Tasks', text: tasks.map(({ id, text }) => `${id}: ${text}`).join('\n') },
  ];
  const request = {
    lane: name,
    cwd: at.absolute,
    borrowedTools: at.borrowedTools,
    instruction:
      'For each task, by its id, say how it stands, what would have to change, what the risks are, and how to check it.',
    data,
  };
  const fromRoot = (path: string) => (at.relative ? `${at.relative}/${path}` : path);
  try {
    const result = await runAgent(context, ROLES.investigator, request, TeamReport);
    const answers = result.tasks
      .filter((answer) => tasks.some(({ id }) => id === answer.id))
      .map(async ({ evidence, changes, ...answer }): Promise<CheckedAnswer> => {
        const found = await existingPlaces(at.absolute, evidence);
        const absent = await Promise.all(
          changes.map(async ({ file, isNew }) =>
            isNew || (await readNamedFile(at.absolute, file)) !== null ? [] : [file],
          ),
        );
        const notFound = [
          ...evidence
            .filter(
              (cited) => !found.some(({ path, line }) => cited.path.endsWith(path) && cited.line === line),
            )
            .map(placeText),
          ...absent.flat(),
        ];
        return {
          ...answer,
          notFound,
          check: checkFromRoot(answer.check, at.relative),
          found: found.map(({ path, line }) => ({ path: fromRoot(path), line })),
          changes: changes.map(({ file, change }) => ({ file: fromRoot(file), change })),
        };
      });
    context.journal.lane(name, 'done');
    return { answers: await Promise.all(answers), concerns: result.concerns };
  } catch (thrown) {
    const { reason, message } = toGsdError(thrown);
    if (reason !== 'model_failed') throw thrown;
    context.journal.lane(name, 'failed', message);
    return { answers: [], concerns: [] };
  }
}

/** An investigator gives a command as it runs in the target folder, and a task's check runs at the top. */
function checkFromRoot(written: string, folder: string): string {
  const check = codeIn(written) ?? written;
  if (!folder || !isCommand(check, 'bare') || check.startsWith(`cd ${folder} `)) return check;
  return `cd ${/^[\w./-]+$/.test(folder) ? folder : `'${folder.replaceAll("'", "'\\''")}'`} && ${check}`;
}
