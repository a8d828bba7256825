/** What the project's tests and the phase's validation say about shipping it. */
import type { Phase, Project } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { refusal } from '../shared/preconditions';
import { approvedTestCommand, testsForPhase } from '../verify/proof';
import { waiversOf } from '../verify/report';

/** Why validation stands in the way for certain: it found a requirement whose test fails. */
export function validationFault({ folder, id, title }: Phase): string | null {
  const failing = folder?.validation?.value.rows.filter(({ status }) => status === 'failing') ?? [];
  const names = failing.flatMap(({ requirements }) => requirements).join(', ') || 'a requirement';
  return failing.length
    ? `The validation of ${title} fails for ${names}. Mend that, and run validate ${id}.`
    : null;
}

/** Refuses, or asks, where the tests do not bear the phase out. Resolves to a line for the pull request, if one is due. */
export async function requireTestsPass(
  context: RunContext,
  project: Project,
  phase: Phase,
): Promise<string[]> {
  const notes: string[] = [];
  if (phase.folder?.validation?.value.leftGaps) {
    await overrule(
      context,
      `The validation of ${phase.title} left requirements without a test.`,
      `Run validate ${phase.id}.`,
    );
    notes.push('Validation left requirements without a test.');
  }
  const command = await approvedTestCommand(context, project);
  if (command === null) return notes;
  const { run, history } = await testsForPhase(context, project, phase, command);
  if (run.passed) return notes;

  const fails = `The project's tests fail (${command}).`;
  const isWaived = waiversOf(phase).some(({ truth }) => truth.startsWith(command));
  const output = run.output.trim().slice(-1500);
  if (history === 'red') return [...notes, `${fails} They failed before this phase too.`];
  if (history === 'expected' && !isWaived)
    throw refusal(`${fails} They did not before. Mend them, and ship again.\n\n${output}`);
  await overrule(context, fails, output);
  return [...notes, fails];
}

/** Only a person ships past a gate that may be wrong. */
async function overrule({ user }: RunContext, fault: string, detail: string): Promise<void> {
  const agreed = await user.confirm({
    text: `${fault} Ship it all the same?`,
    detail,
    yes: 'Ship Anyway',
    recommended: false,
  });
  if (!agreed) throw refusal(`${fault}\n${detail}`);
}
