/** The `runs` command. */
import { columns } from '../model/display/labels';
import { GsdError } from '../model/errors';
import { costOf, costText } from '../model/journal/cost';
import type { Run } from '../model/journal/runs';
import type { ProjectSource } from '../model/planning/project';
import { sourceOf } from '../project/discover';
import { recordedRuns } from '../runs/journalFile';
import { storageOf } from '../runs/storage';
import { shellCommand } from '../system/quoting';
import { CATALOG } from '../workflows/catalog';
import { heldLines, heldReport } from './heldWork';
import type { Output } from './output';
import type { Session } from './session';
import type { Terminal } from './terminal';

interface ProjectRun {
  source: ProjectSource;
  run: Run;
}

export async function runs(session: Session, terminal: Terminal, wanted?: string): Promise<Output> {
  const found = (await allRuns(session)).filter(({ run }) => wanted === undefined || run.id === wanted);
  if (wanted !== undefined && found.length === 0)
    throw new GsdError('usage', `There is no run ${wanted}. "gsd-workbench runs" lists them.`);

  const reports = found.map(({ run }) => {
    const { id, workflow, args, state } = run;
    return { id, workflow, args, state, held: heldReport(run), ...costOf(run) };
  });
  const rows = reports.map((report) => [
    report.id,
    report.state,
    shellCommand([report.workflow, ...report.args]),
    report.requests > 0 ? costText(report) : '',
  ]);
  const folder = session.folderFrom(terminal.cwd);
  const held = found.flatMap(({ run, source }) => heldLines(run, { folder, workstream: source.workstream }));
  return { json: { runs: reports }, lines: () => (rows.length ? [...columns(rows), ...held] : ['No runs.']) };
}

/** The latest first. */
async function allRuns(session: Session): Promise<ProjectRun[]> {
  const found: ProjectRun[] = [];
  for (const source of await sourcesWithRuns(session)) {
    const recorded = await recordedRuns(await storageOf(source), Infinity);
    found.push(...recorded.map(({ run }) => ({ source, run })));
  }
  return found.sort((a, b) => Date.parse(b.run.updatedAt) - Date.parse(a.run.updatedAt));
}

/** A workflow such as `new` has a run before its project exists, so the places where they start count too. */
async function sourcesWithRuns(session: Session): Promise<ProjectSource[]> {
  const projects = await session.sources(true);
  if (session.workstream !== undefined) return projects;
  const defaults = CATALOG.flatMap(({ defaultProject }) =>
    defaultProject ? [sourceOf(session.cwd, defaultProject.kind, defaultProject.path)] : [],
  );
  return [...new Map([...defaults, ...projects].map((source) => [source.id, source])).values()];
}
