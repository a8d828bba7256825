import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import { testRanAndFailed } from '../../formats/code/testRuns';
import { setting } from '../../model/config/config';
import type { CheckCommand } from '../../model/planning/documents';
import type { Project } from '../../model/planning/project';
import { guardedChange } from '../../runs/change/guardedChange';
import {
  type ChangeRequest,
  type ChangeResult,
  AgentReport,
  retryableFailure,
} from '../../runs/change/request';
import { scopeOfText } from '../../runs/change/scope';
import { asDecidingCheck, runCheck } from '../../runs/checks';
import type { RunContext } from '../../runs/context';
import { heldOnSubject } from '../../runs/held/waiting';
import { testCommand, testsBefore } from '../../runs/projectTests';
import { runAgentOnce } from '../../runs/runAgent';
import { fileSections, projectInstructions, skills } from '../shared/briefs/projectSections';
import { NonEmptyText } from '../shared/interview';
import { commandForNewTest } from '../validate/newTest';
import { type DebugFile, slugOf } from './session';

const LANGUAGES: [string, RegExp][] = [
  ['TypeScript', /\.tsx?:/],
  ['JavaScript', /\.[cm]?jsx?:/],
  ['Python', /\.py:/],
  ['Go', /\.go:/],
  ['Rust', /\.rs:/],
  ['Swift', /\.swift:/],
  ['Java', /\.java:/],
  ['Kotlin', /\.kt:/],
];
const Opinion = z.object({ verdict: z.enum(['looks good', 'suggest change']), notes: NonEmptyText });

/** A specialist in the language of the cause looks at the proposed fix, with the project's skill for it if there is one. */
export async function askSpecialist(
  context: RunContext,
  project: Project,
  session: DebugFile,
): Promise<void> {
  const cause = await session.field('Resolution', 'root_cause');
  const language = LANGUAGES.find(([, ending]) => ending.test(cause))?.[0];
  if (!language || !setting(project.config, 'workflow.debug_specialist')) return;
  const skill = (await skills(project.root)).find(({ name, description }) =>
    new RegExp(`\\b${language}\\b`, 'i').test(`${name} ${description}`),
  );
  const data = [
    { label: 'The session', text: await session.text() },
    ...(await fileSections(project.root, [skill?.path])),
  ];
  const instruction = `As a ${language} specialist, judge the proposed fix: does it remove the cause, and is it idiomatic and safe?`;
  const opinion = await runAgentOnce(
    context,
    `specialist/${await session.cycles()}`,
    ROLES.reviewer,
    { instruction, data },
    Opinion,
  );
  await session.update({ set: { 'Specialist Review': { language, ...opinion } } });
}

export async function repair(
  context: RunContext,
  project: Project,
  session: DebugFile,
  tdd: boolean,
): Promise<ChangeResult<AgentReport>> {
  const { user } = context;
  const key = `Fix ${await session.cycles()}`;
  const title = (await session.front()).text('trigger') ?? slugOf(session);
  const request: ChangeRequest<AgentReport> = {
    key,
    lane: key,
    slot: session.path,
    again: { workflow: 'debug', args: ['continue', slugOf(session), ...(tdd ? ['--tdd'] : [])] },
    project,
    worktree: null,
    role: ROLES.fixer,
    schema: AgentReport,
    instructions: ['Fix the root cause that the session found.'],
    data: [{ label: 'The session', text: await session.text() }, ...(await projectInstructions(project))],
    scope: scopeOfText(await session.field('Resolution', 'fix')),
    checks: [],
    finish: () => Promise.resolve({ subject: `fix: ${title}` }),
  };
  const tests = await projectTests(context, project);
  if (!tdd) return guardedChange(context, { ...request, checks: tests });

  // Where the fix was held, its test has been committed already.
  const isFixHeld = heldOnSubject(context).some(({ slot }) => slot === session.path);
  if (isFixHeld)
    return guardedChange(context, { ...request, checks: [...(await heldTest(context, session)), ...tests] });

  const red = await guardedChange(context, {
    ...request,
    slot: `${session.path}/red`,
    key: `${key}/red`,
    role: ROLES.tester,
    instructions: ['Write only a test that shows this bug. It must fail now.'],
    mustFail: true,
    async judge(work, backup) {
      const test = await commandForNewTest(project, work.changes, backup);
      if ('flaw' in test) return test.flaw;
      const run = await runCheck(context, project, key, { cwd: project.root }, test.command);
      const { output } = run;
      if (run.passed) return 'The test passes, so it does not show the bug.';
      if (run.timedOut || !testRanAndFailed(run, []))
        return retryableFailure(`No test ran: ${test.command}`, output);
      work.check = test.command;
      const agreed = await user.confirm({
        text: 'The new test fails. Is that the bug?',
        detail: `${test.command}\n\n${output.slice(0, 1500)}`,
        yes: 'Fix It',
        recommended: true,
      });
      return agreed ? null : { status: 'stopped', why: 'You did not recognise the bug in the test.' };
    },
    finish: () => Promise.resolve({ subject: `test: show that ${title}` }),
  });
  if (red.status !== 'done') return red;
  await session.update({ set: { Resolution: { test: red.check ?? '' } } });
  const [paths, checks] = [red.changes.map(({ path }) => path), asDecidingCheck(red.check)];
  return guardedChange(context, {
    ...request,
    checks: [...checks, ...tests],
    failingTests: { paths, checks },
    inherited: red.commit === null ? paths : [],
  });
}

/** The session's file can be edited by anyone, so its command runs only if the user agrees. */
async function heldTest(context: RunContext, session: DebugFile): Promise<CheckCommand[]> {
  const command = await session.field('Resolution', 'test');
  const question = {
    text: 'Run the test that shows the bug?',
    detail: command,
    yes: 'Run',
    recommended: true,
  };
  return command && (await context.user.confirm(question)) ? asDecidingCheck(command) : [];
}

/** Tests that fail before the fix, perhaps for this very bug, prove nothing either way. */
async function projectTests(context: RunContext, project: Project): Promise<CheckCommand[]> {
  const command = await testCommand(project);
  const question = {
    text: 'Run the tests before and after the fix?',
    detail: command ?? '',
    yes: 'Run',
    recommended: true,
  };
  if (command === null || !(await context.user.confirm(question))) return [];
  const { passed } = await testsBefore(context, project, null, command);
  return [{ command, canFail: passed }];
}
