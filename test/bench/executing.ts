import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ToolLoopAgent } from '../../extension/agents/toolLoop';
import { sourceOf } from '../../extension/project/discover';
import { ProjectStore } from '../../extension/project/store';
import { start } from '../../extension/workflows/shared/start';
import { taskOf } from '../support/drafts';
import { answer, call, scriptedModel } from '../support/scriptedModel';
import { median, ms, report } from './measure';

/** Three calls to a task make a minute for each plan. */
const MODEL_DELAY_MS = 20_000;
const MIN_DEPENDENCY_MB = 200;
const PAIRS = 5;

const planText = (number, check) =>
  `---\nwave: 1\nfiles_modified: [${number}.js]\n---\n<task>\n<name>Build ${number}</name>\n<files>${number}.js</files>\n<action>Write it.</action>\n<verify>${check}</verify>\n</task>\n`;

function repository(root, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const commands = [
    'init -q',
    'config user.name Bench',
    'config user.email bench@example.invalid',
    'config gc.auto 0',
    'add -A',
    'commit -qm Start',
  ];
  for (const command of commands) execFileSync('git', command.split(' '), { cwd: root });
  return root;
}

/** `turns` gives the model's replies for the task that writes `path`. */
async function execute(root, args, turns, delayMs = 0) {
  const model = scriptedModel(async ({ brief, round }) => {
    await sleep(delayMs);
    return turns(/<files>(.*?)</.exec(taskOf(brief))[1])[round];
  });
  const user = { confirm: async () => true, progress() {}, show() {} };
  const store = new ProjectStore(sourceOf(root, 'planning', '.planning'), { trusted: true });
  let promptBytes = 0;
  const onRun = (run) => (promptBytes = run.promptBytes);
  const started = performance.now();
  const { status, message } = await start('execute', args, {
    store,
    user,
    onRun,
    agent: new ToolLoopAgent(model),
    signal: new AbortController().signal,
    allowedCommands: [],
    tokenBudget: 0,
  });
  if (status !== 'done') throw new Error(message);
  return { time: performance.now() - started, promptBytes };
}

const configText = (more = {}) => JSON.stringify({ ...more, workflow: { verifier: false } });

/** Three plans whose checks need this project's own node_modules, copied. */
async function threePlans(root, parallelization) {
  const files = { '.planning/config.json': configText({ parallelization }), '.gitignore': 'node_modules/\n' };
  for (const number of [1, 2, 3])
    files[`.planning/phases/01-work/01-0${number}-PLAN.md`] = planText(number, `node ${number}.js`);
  repository(root, files);
  execFileSync('cp', ['-a', 'node_modules/.', join(root, 'node_modules')]);
  const megabytes = parseInt(execFileSync('du', ['-sm', join(root, 'node_modules')], { encoding: 'utf8' }));
  if (megabytes < MIN_DEPENDENCY_MB) throw new Error(`node_modules holds only ${megabytes} MB.`);
  const turns = (path) => [
    call('list_files'),
    call('write_file', { path, content: "require('zod');" }),
    answer({ status: 'done' }),
  ];
  return { megabytes, ...(await execute(root, ['1'], turns, MODEL_DELAY_MS)) };
}

async function inParallel(folder) {
  const serial = await threePlans(join(folder, 'serial'), false);
  const parallel = await threePlans(join(folder, 'parallel'), true);
  const detail = `${ms(parallel.time)} against ${ms(serial.time)}, with ${parallel.megabytes} MB of dependencies`;
  report('three independent plans, parallel over serial', parallel.time / serial.time, 0.45, detail);
  report('prompt bytes sent per plan', parallel.promptBytes / 3, null, 'three calls, tool schemas included');
}

/** A repository with a phase of one task for each measurement. */
function amongFiles(root, amount) {
  const files = { '.planning/config.json': configText() };
  for (let number = 1; number <= PAIRS; number++)
    files[`.planning/phases/0${number}-work/0${number}-01-PLAN.md`] = planText(
      number,
      `test -f ${number}.js`,
    );
  for (let index = 0; index < amount; index++)
    files[`src/${index % 200}/${index}.js`] = `export default ${index};\n`;
  return repository(root, files);
}

/** The agent runs a command, so the whole tree has to be looked at, as for an outside agent. */
async function byRepositorySize(folder) {
  const roots = [amongFiles(join(folder, 'small'), 10), amongFiles(join(folder, 'large'), 20_000)];
  const turns = (path) => [
    [call('run_command', { command: `echo 0 > ${path}` }), answer({ status: 'done' })],
  ];
  const [small, large] = [[], []];
  for (let number = 1; number <= PAIRS; number++) {
    small.push((await execute(roots[0], [String(number)], turns)).time);
    large.push((await execute(roots[1], [String(number)], turns)).time);
  }
  const detail = `${ms(median(large))} against ${ms(median(small))}; the first pair ${(large[0] / small[0]).toFixed(1)}`;
  report('one task among 20,000 files over one among 10', median(large) / median(small), 3, detail);
}

const withState = (benchmark) => (folder) => {
  process.env.XDG_STATE_HOME = join(folder, 'state');
  return benchmark(folder);
};

export const executing = withState(inParallel);
export const size = withState(byRepositorySize);
