import { isUnfinished, wasCutOff } from '../model/runs';
import { recordedRuns } from '../runs/journalFile';
import { refusal } from './gates';
import { ALL_KINDS, workflow } from './workflow';

export const resume = workflow({
  name: 'resume',
  title: 'Resume Run',
  help: 'Go on with a run at its first unfinished step',
  operands: '[RUN]',
  flags: {},
  kinds: ALL_KINDS,
  reach: 'changes',
  async run([id], _flags, { journal }) {
    const runs = (await recordedRuns(journal.home)).map(({ run }) => run);
    // Of runs with one workflow and subject, only the latest can still be open.
    const latest = runs.filter(
      (run) =>
        runs.find(({ workflow, subject }) => workflow === run.workflow && subject === run.subject) === run,
    );
    const open = latest.filter((run) => isUnfinished(run) && (id === undefined || run.id === id));
    const run = open.find(wasCutOff) ?? open[0];
    if (!run)
      throw refusal(id === undefined ? 'There is no unfinished run.' : `${id} is not an unfinished run.`);
    return {
      status: 'done',
      message: '',
      onward: { workflow: run.workflow, args: run.args, resuming: true },
    };
  },
});
