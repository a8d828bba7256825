import { withWaivers } from '../formats/planning/verification/edit';
import { parseVerification, waiverOf } from '../formats/planning/verification/read';
import { tryGit } from '../git/git';
import { toGsdError } from '../model/errors';
import { maskLeaks } from '../model/files/leaks';
import { count, unique } from '../model/lists';
import type { Gap, UatTest, Waiver } from '../model/planning/documents';
import type { Phase } from '../model/planning/project';
import type { RunContext } from '../runs/context';
import { amend, phaseFile, record } from '../runs/records';
import type { User } from '../runs/user';
import { openPhase, phaseArgument, refusal, subjectOf } from './shared/preconditions';
import { type Outcome, workflow } from './shared/workflow';
import { isCurrent, nextSteps, testsByHand } from './verify/report';

export const waive = workflow({
  name: 'waive',
  title: 'Waive Gap',
  help: 'Accept a gap that verification found, with a reason',
  operands: 'PHASE [GAP…]',
  flags: { reason: { help: 'Why the phase can do without it', value: 'TEXT' } },
  kinds: ['planning'],
  access: 'edits',
  async run([wanted, ...named], flags, context) {
    const { journal, store } = context;
    const { project, phase } = await openPhase(context, wanted);
    const path = phaseFile(phase, project, 'VERIFICATION');
    const tests = testsByHand(phase, project);
    await journal.begin(subjectOf(phase));

    let waivers: Waiver[];
    try {
      waivers = await journal.step('waive/chosen', () =>
        askForWaivers(context, waivableGaps(phase), named, flags.reason),
      );
    } catch (thrown) {
      if (toGsdError(thrown).reason !== 'needs_person') throw thrown;
      const items = waivableGaps(phase).map((gap) => ({ text: gapLine(gap) }));
      const message = 'Nothing was waived. Name each gap by its number, and give a --reason.';
      return { status: 'stopped', message, details: [{ kind: 'list', items }] };
    }

    const amount = count(waivers.length, 'gap');
    await record(context, {
      key: 'waive',
      edits: [amend(path, (text) => waivedReport(text, path, waivers, tests))],
      subject: `docs(phase-${phase.id}): waive ${amount}`,
      tracking: {
        phase: phase.key,
        event: { kind: 'verified' },
        text: `Waived ${amount} of phase ${phase.id}`,
      },
    });
    const left = whatIsLeft((await store.text(path)) ?? '', path, phaseArgument(phase, project));
    return { ...left, message: `${amount} waived. ${left.message}` };
  },
});

function waivableGaps({ title, verification, folder }: Phase): Gap[] {
  if (!isCurrent(verification)) throw refusal(`${title} has no current verification. Verify it first.`);
  if (verification.status !== 'gaps_found') throw refusal(`${title} has no gaps.`);
  const gaps = folder?.verification?.value.gaps ?? [];
  if (gaps.length) return gaps;
  throw refusal(
    `${verification.path} lists no open gap. Retest with uat what failed by hand, or verify the phase again.`,
  );
}

async function askForWaivers(
  context: RunContext,
  gaps: Gap[],
  named: string[],
  givenReason = '',
): Promise<Waiver[]> {
  const { user } = context;
  const names = named.length ? named : [await chooseGap(user, gaps)];
  const truths = unique(names.map((name) => findGap(gaps, name).truth));
  const question = {
    text: 'Why can the phase do without it?',
    detail: truths.join('\n'),
    choices: [],
    recommended: null,
  };
  const reason = givenReason.trim() || (await user.ask(question)).trim();
  if (!reason) throw refusal('A waiver needs a reason.');
  const by = await userName(context);
  const at = new Date().toISOString();
  return truths.map((truth) => ({ truth, reason: maskLeaks(reason), by, at }));
}

function chooseGap(user: User, gaps: Gap[]): Promise<string> {
  const choices = gaps.map(({ truth, reason }) => ({ value: truth, label: truth, detail: reason }));
  return user.choose({ text: 'Which gap do you waive?', choices, recommended: null });
}

/** By its number, its whole text, or words that only one gap holds. */
function findGap(gaps: Gap[], name: string): Gap {
  const words = name.trim().toLowerCase();
  const exact = gaps.find(({ number, truth }) => String(number) === words || truth.toLowerCase() === words);
  if (exact) return exact;
  const isNumber = /^\d*$/.test(words);
  const [only, another] = isNumber ? [] : gaps.filter(({ truth }) => truth.toLowerCase().includes(words));
  if (only && !another) return only;
  const fault = only ? `Several gaps match "${name}".` : `There is no open gap "${name}".`;
  throw refusal([`${fault} These are open:`, ...gaps.map(gapLine)].join('\n'));
}

function gapLine({ number, truth, reason }: Gap): string {
  return `${number}. ${truth}${reason && `: ${reason}`}`;
}

async function userName({ journal, store }: RunContext): Promise<string> {
  const configured = journal.storage.repository ? await tryGit(store.root, ['config', 'user.name']) : null;
  return configured?.stdout.trim() || 'the user';
}

/** A waiver that could not be read back would be lost in silence. */
function waivedReport(text: string, path: string, waivers: Waiver[], tests: UatTest[]): string {
  const changed = withWaivers(text, waivers, tests);
  const kept = parseVerification(changed, path).value.waivers;
  if (waivers.every(({ truth }) => waiverOf(truth, kept))) return changed;
  throw refusal(`The front matter of ${path} cannot take a waiver. Mend it, or verify the phase again.`);
}

function whatIsLeft(report: string, path: string, phase: string): Outcome {
  const { status, gaps } = parseVerification(report, path).value;
  const items = [
    ...gaps.map((gap) => ({ text: gapLine(gap) })),
    { text: 'Report', place: { path, line: 1 } },
  ];
  const done = (message: string, next = nextSteps(status, phase)): Outcome => ({
    status: 'done',
    message,
    details: [{ kind: 'list', items }],
    next,
  });
  if (status === 'passed') return done('The verification has passed.');
  if (status === 'human_needed') return done('Some checks need a person.');
  if (gaps.length) return done(`${count(gaps.length, 'gap')} still open.`);
  return done('A test by hand still has an issue.', nextSteps('human_needed', phase));
}
