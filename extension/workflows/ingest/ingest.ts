import { ROLES } from '../../agents/roles';
import { count } from '../../model/lists';
import { sharedFolder } from '../../project/reader';
import { forecast } from '../../runs/forecast';
import { keepDiscarded, put, record } from '../../runs/records';
import type { Block } from '../../runs/user';
import { openProject } from '../gates';
import { holdsProject, startProject } from '../project/new';
import { roadmapPath } from '../project/phases';
import { PLANNING_HOME, workflow } from '../workflow';
import { documentConflicts, renderConflicts, settle } from './conflicts';
import { findDocuments, REPORT_PATH } from './finding';
import { merge, standingDecisions } from './merge';
import { clashesAmong, classify, pointsOf, pointText, turnsToRead } from './reading';
import { synthesisFiles } from './synthesis';

export const ingest = workflow({
  name: 'ingest',
  title: 'Ingest Documents',
  help: 'Start or extend a project from ADRs, PRDs, specs and other documents',
  operands: '[PATH]',
  flags: { manifest: { help: 'Take the documents and their types from this YAML file', value: 'FILE' } },
  kinds: ['planning'],
  home: PLANNING_HOME,
  reach: 'changes',
  async run([path], { manifest }, context) {
    const { journal, user, signal } = context;
    const project = await openProject(context);
    const found = await findDocuments(project.root, path, manifest, signal);
    await journal.begin('the project');
    const merging = await journal.step(
      'merging',
      () => holdsProject(context) && Boolean(roadmapPath(project)),
    );
    const approve = (key: string, text: string, lines: string[], recommended: boolean) =>
      journal.step(key, () => user.confirm({ text, detail: lines.join('\n'), yes: 'Go On', recommended }));
    const requests = await forecast(context, [...turnsToRead(found), ROLES.roadmapper]);
    if (
      !(await approve(
        'list',
        `Ingest ${count(found.length, 'document')}?`,
        [...found.map((one) => one.path), ...requests],
        true,
      ))
    )
      return { status: 'stopped', message: 'Nothing was ingested.' };

    const documents = await classify(context, found);
    const stated = await pointsOf(
      context,
      documents.filter(({ type }) => type !== 'UNKNOWN'),
    );
    const clashes = await clashesAmong(context, [...stated, ...standingDecisions(project)]);
    const conflicts = [
      ...documentConflicts(documents),
      ...clashes.filter(({ points }) => points.some((point) => stated.includes(point))).map(settle),
    ];
    const points = stated.filter((point) => !conflicts.some(({ loser }) => loser === point));

    const edits = [
      ...synthesisFiles(`${sharedFolder(project)}/intel`, documents, points, conflicts),
      put(REPORT_PATH, renderConflicts(conflicts)),
    ];
    for (const edit of edits) await keepDiscarded(context, edit.path);
    await record(context, {
      key: 'synthesis',
      edits,
      subject: `docs: ingest ${count(documents.length, 'document')}`,
    });

    const at = (level: string) =>
      conflicts
        .filter((conflict) => conflict.level === level)
        .map(({ title, found }) => `${title}: ${found}`);
    const report = (lines: string[]): Block[] => [
      {
        kind: 'list',
        items: [
          ...lines.map((text) => ({ text })),
          { text: 'The report', place: { path: REPORT_PATH, line: 1 } },
        ],
      },
    ];
    const [blockers, warnings] = [at('BLOCKER'), at('WARNING')];
    if (blockers.length)
      return {
        status: 'failed',
        message: `${count(blockers.length, 'blocker')}. The project's own files were not touched.`,
        details: report(blockers),
      };
    if (
      warnings.length &&
      !(await approve('warnings', `Go on despite ${count(warnings.length, 'warning')}?`, warnings, false))
    )
      return {
        status: 'stopped',
        message: 'The warnings wait for your approval.',
        details: report(warnings),
      };

    const lines = points.map(
      (point) => `${point.from.locked ? 'locked ' : ''}${point.kind}: ${pointText(point)}`,
    );
    const data = [{ label: 'What the documents say', text: lines.join('\n') }];
    if (merging) return merge(context, project, points, data);
    return startProject(
      context,
      data,
      points.filter(({ kind, from }) => kind === 'decision' && from.locked).map(({ text }) => text),
    );
  },
});
