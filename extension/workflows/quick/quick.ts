import { createHash } from 'node:crypto';
import { setFrontKey } from '../../formats/text/edits';
import { setting } from '../../model/config/config';
import { slug } from '../../model/planning/ids';
import type { Project } from '../../model/planning/project';
import type { Rejection } from '../../runs/change/request';
import type { RunContext } from '../../runs/context';
import { testCommand, type TestRun, testsBefore } from '../../runs/projectTests';
import { PlanRun } from '../execute/planRun';
import { commandsOf, type PlanSteps, stepsOf } from '../execute/steps';
import { turnsLeft } from '../execute/taskRuns';
import { holdsProject } from '../new/new';
import { enterBranch, requireCommittable } from '../shared/checkout';
import { confirmWork } from '../shared/confirmation';
import { askForWords } from '../shared/interview';
import { keepTestsGreen } from '../shared/keepTestsGreen';
import { openProject } from '../shared/preconditions';
import { DEFAULT_PLANNING, type Outcome, workflow } from '../shared/workflow';
import { baseBranch } from '../ship/destination';
import type { TestVerdict } from '../verify/proof';
import { finishQuickTask, QUICK_TASK } from './finishing';
import { planQuickTask } from './planning';
import { asPhase, newQuickTask, type QuickTaskPlace } from './quickTask';
import { quickRequest } from './request';

export const quick = workflow({
  name: 'quick',
  title: 'Quick Task',
  help: 'Make a small change outside the roadmap, with the same proof and undo as a phase',
  operands: '[TEXT…]',
  inOwnWords: true,
  flags: {
    discuss: { help: 'Settle its open choices first' },
    research: { help: 'Research it first' },
    validate: { help: 'Have the plan checked, and the result verified' },
    full: { help: 'All three, and a review of the code' },
    todo: { help: 'Do this todo, and close it', value: 'NAME' },
    finding: { help: 'Mend this finding of a review, such as 2:CR-01', value: 'PHASE:ID' },
  },
  kinds: ['planning'],
  defaultProject: DEFAULT_PLANNING,
  access: 'changes',
  async run(words, flags, context) {
    const { journal } = context;
    const { full = false, discuss = false, research = false, validate = false } = flags;
    const steps = {
      discusses: full || discuss,
      researches: full || research,
      validates: full || validate,
      reviews: full,
    };
    const project = await openProject(context);
    await requireCommittable(context);
    const text = words.join(' ').trim();
    const isNamed = text !== '' || flags.todo !== undefined || flags.finding !== undefined;
    // Asked for first, so that the run can be started again by its arguments.
    if (!isNamed) return again(await askForWords(context, 'What should change?'), flags);

    const identity = createHash('sha256')
      .update(JSON.stringify([text, flags.todo, flags.finding]))
      .digest('hex');
    const subject = `quick task ${identity.slice(0, 6)}`;
    const isResumed = (await journal.cutOffSteps()).has('request');
    const fresh = isResumed ? undefined : quickRequest(context, project, text, flags);
    await journal.begin(subject, { sticky: true });
    const request = await journal.step('request', () => fresh ?? quickRequest(context, project, text, flags));
    const task = await journal.step(QUICK_TASK, () => newQuickTask(project, request.title, new Date()));

    const files = await journal.step('plan/files', () =>
      planQuickTask(context, project, task, request.sections, steps),
    );
    if ('issues' in files) {
      journal.forget('plan/');
      const items = files.issues.map((issue) => ({ text: issue }));
      return {
        status: 'failed',
        message: 'No sound plan came of it, so nothing was changed.',
        details: [{ kind: 'list', items }],
      };
    }
    const { phase, plan } = asPhase(task, files.PLAN);
    const command = await testCommand(project);
    const keepSummary: PlanSteps['keepSummary'] = (summary, commits) =>
      journal.step('summary', () => ({
        summary: withQuickKeys(summary, task),
        commit: commits.at(-1)?.hash ?? '',
      }));
    const planned = { ...stepsOf(project, phase, plan, command), keepSummary };
    if (!(await agreed(context, planned, task, command))) {
      if (!journal.has('tests/before')) journal.forget('plan/');
      return { status: 'stopped', message: 'Nothing was changed.' };
    }

    const rejection = await carryOut(context, planned, task, command);
    const built = journal.result<{ summary: string; commit: string }>('summary');
    if (rejection || !built) return leftUnfinished(rejection);
    const tests = await testAfterwards(context, planned, command);
    if (tests && 'why' in tests)
      return leftUnfinished({ ...tests, why: `The project's tests fail. ${tests.why}` });
    return finishQuickTask(
      context,
      project,
      { ...built, task, request, files, tests, keepsRecords: holdsProject(context) },
      steps,
    );
  },
});

function again(text: string, flags: object): Outcome {
  const args = [...Object.keys(flags).map((name) => `--${name}`), '--', text];
  return { status: 'done', message: '', onward: { workflow: 'quick', args } };
}

function withQuickKeys(summary: string, { id }: QuickTaskPlace): string {
  return setFrontKey(setFrontKey(summary, 'phase', `quick-${id}`), 'plan', '01');
}

function branchOf({ config }: Project, { id, title }: QuickTaskPlace): string | null {
  const template = setting(config, 'git.quick_branch_template');
  return template ? template.replace(/\{(num|quick)\}/g, id).replaceAll('{slug}', slug(title, 40)) : null;
}

function agreed(
  context: RunContext,
  planned: PlanSteps,
  task: QuickTaskPlace,
  tests: string | null,
): Promise<boolean> {
  const branch = branchOf(planned.project, task);
  return confirmWork(context, {
    text: `Make this change? ${planned.plan.title}`,
    yes: 'Run',
    lines: planned.steps.map(({ task: { name }, files }) => `${name} (${files.join(', ')})`),
    purposes: { "The project's tests": tests },
    commands: commandsOf(planned),
    files: planned.files,
    turns: turnsLeft(context, planned),
    remarks: branch ? [`The commits go to the branch ${branch}.`] : [],
  });
}

async function carryOut(
  context: RunContext,
  planned: PlanSteps,
  task: QuickTaskPlace,
  tests: string | null,
): Promise<Rejection | null> {
  const { journal } = context;
  const { project, phase, plan } = planned;
  if (journal.has('summary')) return null;
  const wanted = journal.storage.repository ? branchOf(project, task) : null;
  if (wanted) await enterBranch(project, wanted, await baseBranch(project));
  await testsBefore(context, project, phase, tests);
  journal.lane(plan.id, 'waiting', '', task.title);
  const result = await new PlanRun(context, planned, { branch: null, spares: [] }).run(false);
  journal.lane(plan.id, result.status, result.status === 'done' ? '' : result.why);
  return result.status === 'done' ? null : result;
}

/** Tests that passed before the change must pass after it. */
async function testAfterwards(
  context: RunContext,
  { project, phase, plan, files }: PlanSteps,
  command: string | null,
): Promise<TestVerdict | Rejection | null> {
  const { journal } = context;
  if (!journal.result<TestRun>('tests/before')?.passed) return null;
  const { run, rejection } = await keepTestsGreen(context, {
    project,
    phase,
    command,
    again: { workflow: 'quick', args: journal.run.args },
    about: () => Promise.resolve([{ label: 'The plan that was just carried out', text: plan.document.text }]),
    scope: { declared: files, taskFiles: [], action: '', text: plan.document.text },
    subject: `fix(${plan.id}): make the project's tests pass again`,
  });
  return rejection ?? { run, history: 'expected' };
}

function leftUnfinished(rejection: Rejection | null): Outcome {
  const { status = 'failed', why = '', reason, output } = rejection ?? {};
  const details = output ? [{ kind: 'code' as const, text: output.slice(-1500) }] : [];
  return { status, reason, message: `The quick task is not done. ${why}`, details };
}
