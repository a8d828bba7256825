import { withFixes, withOutcome } from '../formats/planning/review/write';
import { count } from '../model/lists';
import { padded } from '../model/planning/ids';
import { phaseFile, record } from '../runs/records';
import { namedFindings } from './review/namedFindings';
import { openPhase, subjectOf } from './shared/preconditions';
import { ALL_KINDS, workflow } from './shared/workflow';

export const dismiss = workflow({
  name: 'dismiss',
  title: 'Dismiss Finding',
  help: 'Record that findings will not be fixed',
  operands: 'PHASE ID…',
  flags: {},
  kinds: ALL_KINDS,
  access: 'edits',
  async run([wanted, ...ids], _flags, context) {
    const { project, phase } = await openPhase(context, wanted);
    const outcomes = namedFindings(phase, ids)
      .filter(({ status }) => status !== 'fixed' && status !== 'skipped')
      .map(({ id, title }) => ({ id, title, fix: null, note: 'Dismissed by the user.' }));
    const change = (text: string | null) =>
      text === null
        ? withFixes(null, phase.folder?.review?.path ?? '', outcomes, 1, new Date())
        : outcomes.reduce(withOutcome, text);
    await context.journal.begin(subjectOf(phase));
    const edits = outcomes.length ? [{ path: phaseFile(phase, project, 'REVIEW-FIX'), change }] : [];
    await record(context, {
      key: 'dismiss',
      edits,
      subject: `docs(${padded(phase.id)}): dismiss ${outcomes.map(({ id }) => id).join(', ')}`,
    });
    return { status: 'done', message: `${count(outcomes.length, 'finding')} dismissed.` };
  },
});
