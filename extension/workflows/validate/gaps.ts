import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ranTests } from '../../formats/code/testRuns';
import { plansFor, requirementsOf } from '../../model/coverage';
import { isDecisionId } from '../../model/ids';
import { unique } from '../../model/lists';
import { isTestPath } from '../../model/pathKinds';
import type { Phase, Project } from '../../model/project';
import { phaseCheck, taskCheck } from '../../project/planChecks';
import { runCheck } from '../../runs/checks';
import type { Context } from '../workflow';

type GapKind = 'no_test_file' | 'test_fails' | 'no_automated_command';

export interface Claim {
  id: string;
  /** The commands that are said to test it. */
  commands: string[];
}

export interface Audit {
  id: string;
  gap: GapKind | null;
  /** The command that covers it, or the one that fails. */
  command: string | null;
  output?: string;
}

/** From VALIDATION.md where there is one, and otherwise from the plans that the summaries show to have run. */
export function claimsOf(phase: Phase, project: Project): Claim[] {
  const rows = phase.folder?.validation?.value.rows;
  const ids = unique([
    ...requirementsOf(phase),
    ...phase.plans.flatMap(({ summary }) => summary?.value.requirements ?? []),
    ...(rows ?? []).flatMap((row) => row.requirements),
  ]);
  return ids
    .filter((id) => !isDecisionId(id) && !project.requirements.some((one) => one.id === id && one.deferred))
    .map((id) => {
      const mapped = rows
        ?.filter(({ requirements }) => requirements.includes(id))
        .map(({ command }) => phaseCheck(project, phase, `<automated>${command}</automated>`));
      const checks =
        mapped ??
        plansFor(id, phase).flatMap((plan) =>
          plan.tasks.map((task) => taskCheck(project, { phase, plan, task })),
        );
      const deciding = checks.flatMap(({ commands }) => commands).filter(({ canFail }) => canFail);
      return { id, commands: unique(deciding.map(({ command }) => command)) };
    });
}

export async function audit(context: Context, project: Project, { id, commands }: Claim): Promise<Audit> {
  let covering: string | null = null;
  for (const command of commands) {
    const files = command
      .split(/[\s"']+/)
      .map((word) => word.replace(/::.*/, ''))
      .filter((word) => /^[\w./-]+\.\w+$/.test(word) && isTestPath(word));
    if (!/\bcd /.test(command) && files.some((file) => !existsSync(join(project.root, file)))) continue;
    const { passed, output } = await context.journal.step(`check/${command}`, () =>
      runCheck(context, project, id, { cwd: project.root }, command),
    );
    if (!passed) return { id, gap: 'test_fails', command, output };
    if (ranTests(output)) covering ??= command;
  }
  return {
    id,
    command: covering,
    gap: covering ? null : commands.length ? 'no_test_file' : 'no_automated_command',
  };
}
