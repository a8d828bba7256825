import type { PromptSection } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { head } from '../../git/commits';
import type { Worktree } from '../../git/worktree';
import type { HeldWork } from '../../model/journal/runs';
import type { Phase, Project } from '../../model/planning/project';
import { guardedChange } from '../../runs/change/guardedChange';
import { type Rejection, AgentReport } from '../../runs/change/request';
import type { ChangeScope } from '../../runs/change/scope';
import { asDecidingCheck } from '../../runs/checks';
import type { RunContext } from '../../runs/context';
import { releaseHeld } from '../../runs/held/waiting';
import { type TestRun, TESTS_LANE } from '../../runs/projectTests';
import { projectInstructions } from './briefs/projectSections';
import { phaseArgument } from './preconditions';

interface AfterWork {
  project: Project;
  phase: Phase;
  /** An approved command. Null where there is only an install to see to. */
  command: string | null;
  /** What was done since the tests passed. */
  about: () => Promise<PromptSection[]>;
  scope: ChangeScope;
  subject: string;
  toInstall?: readonly string[];
  worktree?: Worktree | null;
  /** The request that comes to this work again. By default it is to execute the phase. */
  again?: HeldWork['again'];
}

/** Runs tests that are expected to pass. If they fail, a model is to mend that. */
export async function keepTestsGreen(
  context: RunContext,
  { project, phase, command, about, scope, subject, toInstall, worktree = null, again }: AfterWork,
): Promise<{ run: TestRun; rejection: Rejection | null }> {
  const { journal } = context;
  const commit = journal.storage.repository ? await head(worktree?.path ?? project.root) : null;
  const key = `${TESTS_LANE}/${worktree ? 'worktree-' : ''}${commit?.slice(0, 8) ?? Date.now()}`;
  const passing: AgentReport = { status: 'done', summary: '' };
  const result = await guardedChange(context, {
    key,
    lane: TESTS_LANE,
    slot: TESTS_LANE,
    again: again ?? { workflow: 'execute', args: [phaseArgument(phase, project)] },
    project,
    worktree,
    role: ROLES.fixer,
    schema: AgentReport,
    instructions: [
      "The project's tests fail after this work. Mend the cause, and keep what the work was for.",
    ],
    data: async () => [...(await projectInstructions(project)), ...(await about())],
    scope,
    checks: asDecidingCheck(command),
    ifChecksPass: passing,
    unchanged: 'accept',
    toInstall,
    finish: () => Promise.resolve({ subject }),
  });

  const rejection = result.status === 'done' ? null : result;
  const output = result.status === 'done' ? (result.runs?.[0]?.output ?? '') : (result.output ?? '');
  const run = {
    phase: phase.key,
    command,
    passed: result.status === 'done' && (result.runs?.[0]?.passed ?? false),
    output,
  };
  journal.lane(TESTS_LANE, result.status, rejection?.why);
  if (rejection) return { run, rejection };
  await journal.step('tests/after', () => run);
  await releaseHeld(context, ({ lane }) => lane === TESTS_LANE);
  return { run, rejection };
}
