/** The work that a run holds, for scripts and for people. */
import { columns } from '../model/display/labels';
import { type HeldWork, type Run, waitingWork } from '../model/journal/runs';
import type { ProjectSource } from '../model/planning/project';
import { shellCommand } from '../system/quoting';

const OUTPUT_LINES = 10;

/** What a printed command must name to reach the run's project from the user's shell. */
export interface ProjectLocation extends Pick<ProjectSource, 'workstream'> {
  /** Null where the shell is in that folder already. */
  folder: string | null;
}

export function heldReport(run: Run): { plan: string; why: string; ref: string }[] {
  return waitingWork(run).map(({ lane, why, ref }) => ({ plan: lane, why, ref }));
}

export function heldLines(run: Run, where: ProjectLocation): string[] {
  return waitingWork(run).flatMap((held) => [
    '',
    `${held.lane} is held: ${held.why}`,
    ...(held.question && !held.why.includes(held.question) ? [`  It asks: ${held.question}`] : []),
    ...lastLines(held.output ?? '').map((line) => `  | ${line}`),
    ...(held.takenOver ? ['  You took it over, so it is in your checkout.'] : []),
    ...columns([...waysToSee(held, where), ...waysToDecide(run, held, where)], '  '),
  ]);
}

function lastLines(output: string): string[] {
  const text = output.trimEnd();
  return text ? text.split(/\r?\n/).slice(-OUTPUT_LINES) : [];
}

function waysToSee({ commit, ref }: HeldWork, { folder }: ProjectLocation): string[][] {
  if (commit === null) return [['Its files are in:', ref]];
  const git = folder === null ? ['git'] : ['git', '-C', folder];
  return [['See the changes:', shellCommand([...git, 'show', ref])]];
}

function waysToDecide(run: Run, held: HeldWork, { folder, workstream }: ProjectLocation): string[][] {
  const resume = shellCommand([
    'gsd-workbench',
    ...(folder === null ? [] : ['--cwd', folder]),
    ...(workstream === null ? [] : ['--ws', workstream]),
    'resume',
    run.id,
  ]);
  if (held.takenOver) return [['Check and commit it:', resume]];
  const decide = `${resume} ${shellCommand(['--plan', held.lane])}`;
  return [
    [held.question ? 'Answer:' : 'Give a hint:', `${decide} --hint "…"`],
    ['Take over:', `${decide} --take-over`],
    ['Accept:', `${decide} --accept`],
    ['Discard:', `${decide} --discard`],
  ];
}
