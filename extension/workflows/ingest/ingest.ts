import { count } from '../../model/lists';
import { sharedFolder } from '../../project/reader';
import type { RunContext } from '../../runs/context';
import { keepDiscarded, put, record } from '../../runs/records';
import { holdsProject, startProject } from '../new/new';
import { roadmapPath } from '../shared/newPhases';
import { openProject, refusal } from '../shared/preconditions';
import { type Outcome, DEFAULT_PLANNING, workflow } from '../shared/workflow';
import { clashesAmong } from './comparing';
import {
  circleBlocker,
  type IngestConflict,
  leftOutNotes,
  renderConflicts,
  settle,
  unknownBlockers,
  unlockedNotes,
} from './conflicts';
import { costLines, listLines } from './cost';
import { findDocuments, REPORT_PATH } from './findDocuments';
import { merge, existingDecisions } from './merge';
import { classify, piecesOf, pointsOf } from './reading';
import { roadmapperSections, isLockedDecision } from './roadmapperSections';
import { synthesisFiles } from './synthesis';

export const ingest = workflow({
  name: 'ingest',
  title: 'Ingest Documents',
  help: 'Start or extend a project from ADRs, PRDs, specs and other documents',
  operands: '[PATH]',
  flags: { manifest: { help: 'Take the documents and their types from this YAML file', value: 'FILE' } },
  kinds: ['planning'],
  defaultProject: DEFAULT_PLANNING,
  access: 'changes',
  async run([path], { manifest }, context) {
    const { journal, user, signal } = context;
    const project = await openProject(context);
    const { found, skipped, circles } = await findDocuments(project.root, path, manifest, signal);
    await journal.begin('the project');
    if (circles.length) return blocked(context, circles.map(circleBlocker));
    if (found.flatMap(piecesOf).length === 0)
      throw refusal('Every document here is rejected or superseded, so there is nothing to ingest.');

    const merging = await journal.step(
      'merging',
      () => holdsProject(context) && Boolean(roadmapPath(project)),
    );
    const approve = (key: string, text: string, lines: string[], recommended: boolean) =>
      journal.step(key, () => user.confirm({ text, detail: lines.join('\n'), yes: 'Go On', recommended }));
    const existing = existingDecisions(project);
    const retired = found.flatMap(({ decisions }) => decisions).filter(({ status }) => status === 'retired');
    const leftOut = leftOutNotes(retired, skipped);
    const cost = await costLines(context, found, existing.length);
    const overview = [
      ...cost,
      ...listLines(found),
      ...leftOut.map(({ title, found }) => `${title}: ${found}`),
    ];
    if (!(await approve('list', `Ingest ${count(found.length, 'document')}?`, overview, true)))
      return { status: 'stopped', message: 'Nothing was ingested.' };
    // Under `--yes` the question was not shown.
    user.show({ kind: 'text', text: cost.join(' ') });

    const documents = await classify(context, found);
    const unknown = unknownBlockers(documents);
    if (unknown.length) return blocked(context, [...unknown, ...leftOut]);

    const stated = await pointsOf(context, documents);
    const clashes = await clashesAmong(context, [...stated, ...existing]);
    const conflicts = [
      ...clashes.filter(({ points }) => points.some((point) => stated.includes(point))).map(settle),
      ...leftOut,
      ...unlockedNotes(documents, stated),
    ];
    if (linesAt('BLOCKER', conflicts).length) return blocked(context, conflicts);
    const warnings = linesAt('WARNING', conflicts);
    const question = `Go on despite ${count(warnings.length, 'warning')}?`;
    if (warnings.length && !(await approve('warnings', question, warnings, false))) {
      const details = await leaveReport(context, conflicts, warnings);
      return { status: 'stopped', message: 'The warnings wait for your approval.', details };
    }

    const points = stated.filter((point) => !conflicts.some(({ loser }) => loser === point));
    const locked = points.filter(isLockedDecision).map(({ text }) => text);
    const folder = `${sharedFolder(project)}/intel`;
    const tally = [
      locked.length > 0 && `${count(locked.length, 'decision')} locked.`,
      retired.length > 0 && `${count(retired.length, 'decision')} left out as rejected or superseded.`,
    ].filter((line) => line !== false);
    const alsoWritten = `If you agree, ${REPORT_PATH} and notes in ${folder}/ are written too.`;
    user.show({ kind: 'text', text: [...tally, alsoWritten].join(' ') });
    const data = roadmapperSections(points, retired);
    const outcome = merging
      ? await merge(context, project, { points, retired, data })
      : await startProject(context, data, locked);
    if (outcome.status !== 'done') return outcome;

    const edits = [
      ...synthesisFiles(folder, documents, points, conflicts),
      put(REPORT_PATH, renderConflicts(conflicts)),
    ];
    for (const edit of edits) await keepDiscarded(context, edit.path);
    await record(context, {
      key: 'synthesis',
      edits,
      subject: `docs: ingest ${count(documents.length, 'document')}`,
    });
    return { ...outcome, details: withReport(tally) };
  },
});

function linesAt(level: IngestConflict['level'], conflicts: readonly IngestConflict[]): string[] {
  return conflicts
    .filter((conflict) => conflict.level === level)
    .map(({ title, found, remedy }) => `${title}: ${found} → ${remedy}`);
}

async function blocked(context: RunContext, conflicts: readonly IngestConflict[]): Promise<Outcome> {
  const blockers = linesAt('BLOCKER', conflicts);
  return {
    status: 'failed',
    message: `${count(blockers.length, 'blocker')}. Only the report was written, and nothing was committed.`,
    details: await leaveReport(context, conflicts, blockers),
  };
}

/** An ingest that cannot go on leaves its report for the user to work from, uncommitted. */
async function leaveReport(
  context: RunContext,
  conflicts: readonly IngestConflict[],
  lines: string[],
): Promise<Outcome['details']> {
  await keepDiscarded(context, REPORT_PATH);
  await context.store.edit(put(REPORT_PATH, renderConflicts(conflicts)));
  return withReport(lines);
}

function withReport(lines: string[]): Outcome['details'] {
  const link = { text: 'The report', place: { path: REPORT_PATH, line: 1 } };
  return [{ kind: 'list', items: [...lines.map((text) => ({ text })), link] }];
}
