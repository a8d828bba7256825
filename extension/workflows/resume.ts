import { GsdError } from '../model/errors';
import { type HeldWork, isUnfinished, type Run, waitingWork, wasCutOff } from '../model/journal/runs';
import { unpadded } from '../model/planning/ids';
import { approvedIn } from '../runs/asking';
import type { RunContext } from '../runs/context';
import type { HeldDecision } from '../runs/held/decisions';
import { noteIn, release } from '../runs/held/waiting';
import { type RecordedRun, recordedRuns } from '../runs/journalFile';
import { liveRun } from '../runs/liveRuns';
import { unlessCancelled } from '../system/cancellation';
import { refusal } from './shared/preconditions';
import { ALL_KINDS, type Outcome, workflow } from './shared/workflow';

const CHOICES = ['hint', 'take-over', 'accept', 'discard'] as const;

export const resume = workflow({
  name: 'resume',
  title: 'Resume Run',
  help: 'Go on with a run at its first unfinished step, or decide on its held work',
  operands: '[RUN]',
  flags: {
    plan: { help: 'Which held work, where there are several: a plan, a finding or a task', value: 'ID' },
    hint: { help: 'Let the model go on from the held work, with these words', value: 'TEXT' },
    'take-over': { help: 'Put the held work in your checkout; the next resume checks and commits it' },
    accept: { help: 'Commit the held work as it is, and record that you accepted it' },
    discard: { help: 'Drop the held work' },
  },
  kinds: ALL_KINDS,
  access: 'changes',
  modelOptional: true,
  async run([id], flags, context) {
    const [choice, another] = CHOICES.filter((name) => flags[name] !== undefined);
    if (another) throw new GsdError('usage', `--${choice ?? ''} and --${another} do not go together.`);
    if (flags.hint?.trim() === '') throw new GsdError('usage', '--hint needs some words.');
    const all = await recordedRuns(context.journal.storage);
    const named = all.filter(({ run }) => id === undefined || run.id === id);
    const isTaken = named.some(({ run }) => waitingWork(run).some((held) => held.takenOver));
    if (!choice && flags.plan === undefined && !isTaken)
      return goOn(
        all.map(({ run }) => run),
        id,
      );

    const { recorded, held } = chosenWork(named, flags.plan, choice === undefined);
    if (choice === 'discard') return discard(context, recorded, held);
    const hinted = flags.hint === undefined ? undefined : { held, choice: 'hint' as const, hint: flags.hint };
    return goOnWith(context, recorded, held, choice === 'hint' ? hinted : choice && { held, choice });
  },
});

function goOn(runs: readonly Run[], id: string | undefined): Outcome {
  // Of runs with one workflow and subject, only the latest can still be open.
  const latest = runs.filter(
    (run) =>
      runs.find(({ workflow, subject }) => workflow === run.workflow && subject === run.subject) === run,
  );
  const open = latest.filter((run) => isUnfinished(run) && (id === undefined || run.id === id));
  const cutOff = open.filter(wasCutOff);
  // `auto` goes on with the run that it had started, which was cut off with it.
  const run = cutOff.find(({ workflow }) => workflow === 'auto') ?? cutOff[0] ?? open[0];
  if (!run)
    throw refusal(id === undefined ? 'There is no unfinished run.' : `${id} is not an unfinished run.`);
  return { status: 'done', message: '', onward: { workflow: run.workflow, args: run.args, resuming: true } };
}

/** With no choice and no name, work that the user has taken over is meant. */
function chosenWork(runs: readonly RecordedRun[], wanted: string | undefined, isPlain: boolean) {
  const all = runs.flatMap((recorded) => waitingWork(recorded.run).map((held) => ({ recorded, held })));
  const isNamed = ({ lane, ref }: HeldWork) =>
    ref === wanted || unpadded(lane).toLowerCase() === unpadded(wanted ?? '').toLowerCase();
  const taken = all.filter(({ held }) => held.takenOver).slice(0, 1);
  const unnamed = isPlain ? taken : all;
  const [first, second] = wanted === undefined ? unnamed : all.filter(({ held }) => isNamed(held));
  const names = all.map(({ held }) => held.lane).join(', ');
  if (all.length === 0) throw refusal('No work is held.');
  if (!first) throw new GsdError('usage', `Nothing is held for "${wanted ?? ''}". Held are: ${names}.`);
  if (second && wanted === undefined) throw new GsdError('usage', `Choose with --plan. Held are: ${names}.`);
  return first;
}

async function discard({ journal }: RunContext, recorded: RecordedRun, held: HeldWork): Promise<Outcome> {
  const live = liveRun(recorded.run.id)?.context.journal;
  const note: Parameters<typeof release>[2] = (event) =>
    live ? live.emit(event) : noteIn(journal.storage, recorded, event);
  for (const one of recorded.run.held.filter(({ slot }) => slot === held.slot))
    await release(journal.storage, one, note);
  // A lane that stayed stopped would still wait for the user.
  note({ type: 'lane', lane: held.lane, state: 'skipped', note: 'Its work was discarded.' });
  const remark = held.takenOver ? ' The files in your checkout are yours, and were left alone.' : '';
  const next = held.again ? [{ label: 'Try Again', ...held.again }] : [];
  return { status: 'done', message: `The held work of ${held.lane} is discarded.${remark}`, next };
}

/** A run that is still under way takes the choice up at once if it can. Otherwise this waits for its end. */
async function goOnWith(
  { user, signal }: RunContext,
  { run, steps }: RecordedRun,
  held: HeldWork,
  decision: HeldDecision | undefined,
): Promise<Outcome> {
  const live = liveRun(run.id);
  if (decision && live?.context.decisions.offer(decision))
    return {
      status: 'done',
      message: `${held.lane} ${decision.choice === 'take-over' ? 'is being put in your checkout' : 'goes on'}.`,
    };
  if (live) {
    user.progress(`Waiting for the rest of /${run.workflow}`);
    await unlessCancelled(live.ended, signal);
  }
  const again = held.again ?? run;
  const onward = { workflow: again.workflow, args: again.args, resuming: true as const };
  return { status: 'done', message: '', onward: { ...onward, decision, approved: approvedIn(steps) } };
}
