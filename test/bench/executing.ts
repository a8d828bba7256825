import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ToolLoopAgent } from '../../extension/agents/toolLoop';
import { sourceOf } from '../../extension/project/discover';
import { ProjectStore } from '../../extension/project/store';
import { start } from '../../extension/workflows/start';
import { taskOf } from '../support/drafts';
import { answer, call, scriptedModel } from '../support/scriptedModel';
import { ms, report } from './measure';

/** Quick for a real model, and three calls are few for a task. */
const MODEL_DELAY_MS = 2000;

const planText = (number) =>
  `---\nwave: 1\nfiles_modified: [${number}.js]\n---\n<task>\n<name>Build ${number}</name>\n<files>${number}.js</files>\n<action>Write it.</action>\n<verify>test -f ${number}.js</verify>\n</task>\n`;

async function execute(root, parallelization) {
  const files = {
    '.planning/config.json': JSON.stringify({ parallelization, workflow: { verifier: false } }),
  };
  for (const number of [1, 2, 3]) files[`.planning/phases/01-work/01-0${number}-PLAN.md`] = planText(number);
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  for (const command of [
    'init -q',
    'config user.name Bench',
    'config user.email bench@example.invalid',
    'add -A',
    'commit -qm Start',
  ]) {
    execFileSync('git', command.split(' '), { cwd: root });
  }
  const model = scriptedModel(async ({ brief, round }) => {
    await sleep(MODEL_DELAY_MS);
    return [
      call('list_files'),
      call('write_file', { path: /<files>(.*?)</.exec(taskOf(brief))[1], content: 'x' }),
      answer({ status: 'done' }),
    ][round];
  });
  const user = { confirm: async () => true, progress() {}, show() {} };
  const store = new ProjectStore(sourceOf(root, 'planning', '.planning'), { trusted: true });
  let promptBytes = 0;
  const onRun = (run) => (promptBytes = run.promptBytes);
  const started = performance.now();
  const { status, message } = await start('execute', ['1'], {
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

export async function executing(folder) {
  process.env.XDG_STATE_HOME = join(folder, 'state');
  const [serial, parallel] = [
    await execute(join(folder, 'serial'), false),
    await execute(join(folder, 'parallel'), true),
  ];
  report(
    'three independent plans, parallel over serial',
    parallel.time / serial.time,
    0.45,
    `${ms(parallel.time)} against ${ms(serial.time)}`,
  );
  report('prompt bytes sent per plan', parallel.promptBytes / 3, null, 'three calls, tool schemas included');
}
