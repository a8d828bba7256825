/** The commands that are said to test a phase's requirements, and what running them shows. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isTestPath } from '../../model/files/pathKinds';
import { unique } from '../../model/lists';
import type { Check } from '../../model/planning/documents';
import { isDecisionId } from '../../model/planning/ids';
import type { Phase, Project } from '../../model/planning/project';
import { plansFor, requirementsOf } from '../../model/progress/coverage';
import { phaseCheck, taskCheck } from '../../project/planChecks';
import type { RunCommand } from './proof';

export type GapKind = 'no_test_file' | 'test_fails' | 'no_automated_command' | 'no_named_test';

export interface CoverageClaim {
  id: string;
  /** The commands that are said to test it. */
  commands: string[];
}

/** What is lacking, unless a test can be named. */
export interface CoverageGap {
  gap: GapKind;
  /** The command that fails. */
  command: string | null;
  output?: string;
}

/** From VALIDATION.md, and for a requirement without a row there, from its plans. */
export function coverageClaims(phase: Phase, project: Project): CoverageClaim[] {
  const rows = phase.folder?.validation?.value.rows ?? [];
  const ids = unique([
    ...requirementsOf(phase),
    ...phase.plans.flatMap(({ summary }) => summary?.value.requirements ?? []),
    ...rows.flatMap((row) => row.requirements),
  ]);
  return ids
    .filter((id) => !isDecisionId(id) && !project.requirements.some((one) => one.id === id && one.deferred))
    .map((id) => {
      const own = rows.filter(({ requirements }) => requirements.includes(id));
      const commands = own.length
        ? own.flatMap(({ command }) => commandsOfRow(project, phase, command))
        : plansFor(id, phase).flatMap((plan) =>
            plan.tasks.flatMap((task) => decidingCommands(taskCheck(project, { phase, plan, task }))),
          );
      return { id, commands: unique(commands) };
    });
}

export function commandsOfRow(project: Project, phase: Phase, written: string): string[] {
  return decidingCommands(phaseCheck(project, phase, `<automated>${written}</automated>`));
}

function decidingCommands({ commands }: Check): string[] {
  return commands.filter(({ canFail }) => canFail).map(({ command }) => command);
}

export function testFilesIn(command: string): string[] {
  return command
    .split(/[\s"']+/)
    .map((word) => word.replace(/::.*/, ''))
    .filter((word) => /^[\w./-]+\.\w+$/.test(word) && isTestPath(word));
}

/** A command that names a test file that was never written, or is gone, is not worth running. */
export function canRun({ root }: Project, command: string): boolean {
  return /\bcd /.test(command) || testFilesIn(command).every((file) => existsSync(join(root, file)));
}

export async function gapOf(
  run: RunCommand,
  project: Project,
  { commands }: CoverageClaim,
): Promise<CoverageGap> {
  const runnable = commands.filter((command) => canRun(project, command));
  for (const command of runnable) {
    const { passed, output } = await run(command);
    if (!passed) return { gap: 'test_fails', command, output };
  }
  if (runnable.length > 0) return { gap: 'no_named_test', command: null };
  return { gap: commands.length ? 'no_test_file' : 'no_automated_command', command: null };
}
