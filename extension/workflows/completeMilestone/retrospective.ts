import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import { clip } from '../../agents/text';
import {
  type Lessons,
  type ShippedMilestone,
  withRetrospective,
} from '../../formats/planning/milestone/write';
import { toGsdError } from '../../model/errors';
import { maskLeaks } from '../../model/files/leaks';
import { count } from '../../model/lists';
import type { Phase, Project } from '../../model/planning/project';
import type { FileEdit } from '../../project/writer';
import type { RunContext } from '../../runs/context';
import { recordedRuns } from '../../runs/journalFile';
import { runAgentOnce } from '../../runs/runAgent';
import { fileSections } from '../shared/briefs/projectSections';
import { NonEmptyText } from '../shared/interview';
import { subjectOf } from '../shared/preconditions';

const Points = z.array(NonEmptyText).max(8).default([]);
const Said = z.object({ worked: Points, inefficient: Points, patterns: Points, lessons: Points });
const MAX_RECORDS_CHARS = 60_000;

/** The edit of RETROSPECTIVE.md, or else why there is none. A milestone can be closed without a model. */
export async function retrospectiveEdit(
  context: RunContext,
  project: Project,
  phases: readonly Phase[],
  shipped: ShippedMilestone,
): Promise<FileEdit | string> {
  const paths = phases.flatMap(({ plans, verification }) => [
    ...plans.map(({ summary }) => summary?.path),
    verification?.path,
  ]);
  const findings = phases.flatMap((phase) =>
    phase.findings.map(({ severity, status, title }) => `${phase.title}: ${title} (${severity}, ${status})`),
  );
  const data = [
    ...(await fileSections(project.root, paths, Math.max(500, Math.floor(MAX_RECORDS_CHARS / paths.length)))),
    { label: 'What the reviews found', text: clip(findings.join('\n'), 6000) || 'Nothing.' },
    { label: 'Known gaps', text: shipped.knownGaps.join('\n') || 'None.' },
  ];
  try {
    const said = await runAgentOnce(
      context,
      'retrospective',
      ROLES.historian,
      { instruction: 'Write the retrospective.', data },
      Said,
    );
    const costs = await costOfPhases(context, phases);
    return {
      path: `${project.path}/RETROSPECTIVE.md`,
      change: (text) => withRetrospective(text, shipped, maskedLessons(said), costs),
    };
  } catch (thrown) {
    const { reason, message } = toGsdError(thrown);
    if (reason === 'cancelled') throw thrown;
    return `No retrospective was written. ${message}`;
  }
}

function maskedLessons({ worked, inefficient, patterns, lessons }: Lessons): Lessons {
  return {
    worked: worked.map(maskLeaks),
    inefficient: inefficient.map(maskLeaks),
    patterns: patterns.map(maskLeaks),
    lessons: lessons.map(maskLeaks),
  };
}

/** From our own journals, and not from the model. */
async function costOfPhases({ journal }: RunContext, phases: readonly Phase[]): Promise<string[]> {
  const subjects = phases.map(subjectOf);
  const all = (await recordedRuns(journal.storage, 1000)).map(({ run }) => run);
  const lastClosing = all.findIndex(
    ({ workflow, state }) => workflow === 'complete-milestone' && state === 'done',
  );
  const runs = all
    .slice(0, lastClosing < 0 ? undefined : lastClosing)
    .filter(({ subject }) => subjects.includes(subject));
  const requests = runs.reduce((sum, { calls }) => sum + calls, 0);
  const tokens = runs.reduce((sum, run) => sum + run.tokens, 0).toLocaleString('en');
  return requests > 0
    ? [
        `${count(runs.length, 'run')} in this checkout made ${count(requests, 'request')}, of about ${tokens} tokens.`,
      ]
    : [];
}
