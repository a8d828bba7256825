import { ROLES } from '../../agents/roles';
import type { FixOutcome } from '../../formats/planning/review/write';
import { FrontMatter } from '../../formats/text/frontMatter';
import { count, unique, worstFirst } from '../../model/lists';
import type { ReviewFinding } from '../../model/planning/documents';
import { requirePhase } from '../../model/planning/lookup';
import type { Phase } from '../../model/planning/project';
import type { Rejection } from '../../runs/change/request';
import type { RunContext } from '../../runs/context';
import { showForecast, times } from '../../runs/forecast';
import { takenOver } from '../../runs/held/waiting';
import { setupCommand } from '../../runs/isolation/isolation';
import { redBeforehand, testCommand, testHistory, testsBefore } from '../../runs/projectTests';
import { namedFindings } from '../review/namedFindings';
import { reviewFiles } from '../review/review';
import { prepareCheckout } from '../shared/checkout';
import { confirmWork } from '../shared/confirmation';
import { openPhase, refusal, subjectOf } from '../shared/preconditions';
import { ALL_KINDS, type Outcome, workflow } from '../shared/workflow';
import { FixRound } from './fixRound';
import { recover } from './recovery';

const ROUNDS = 3;

export const fix = workflow({
  name: 'fix',
  title: 'Fix Findings',
  help: "Fix a review's findings, one commit each",
  operands: 'PHASE [ID…]',
  flags: {
    all: { help: 'Take info findings too' },
    auto: { help: 'Review the same files again and repeat, three rounds at most' },
  },
  kinds: ALL_KINDS,
  access: 'changes',
  async run([wanted, ...ids], { all, auto }, context) {
    const { journal, store } = context;
    const found = await openPhase(context, wanted);
    if (!journal.storage.repository)
      throw refusal('Fixes need a git branch to land on. Run "git init", and commit.');
    const checkout = await prepareCheckout(context, found.project, found.phase);
    const first = requirePhase(checkout.project, found.phase.key);
    const reviewPath = first.folder?.review?.path;
    if (!reviewPath) throw refusal(`${first.title} has no review. Review it first.`);
    const named = (await journal.cutOffSteps()).size ? ids : namedFindings(first, ids).map(({ id }) => id);
    await journal.begin(subjectOf(first));
    await recover(context, first);

    const findingsFor = (round: number, phase: Phase) => {
      const isWanted = ({ id, status, severity }: ReviewFinding) =>
        round === 1 && named.length
          ? named.includes(id) && status !== 'fixed'
          : (status === 'open' || status === 'unknown') && (all === true || severity !== 'info');
      return journal.step(`Fix ${round}/findings`, () => worstFirst(phase.findings.filter(isWanted)));
    };
    const atFirst = await findingsFor(1, first);
    if (atFirst.length === 0) return { status: 'done', message: 'There is nothing to fix.' };
    const command = await testCommand(checkout.project);
    if (!(await agreed(context, atFirst, [command, setupCommand(checkout.project)], checkout.notes)))
      return { status: 'stopped', message: 'Nothing was changed.' };
    const branch = await checkout.enter();
    context.user.underWay?.();
    const before = await testsBefore(context, checkout.project, first, command);
    // Work that the user has taken over is in the checkout already, so a failure now may be its own.
    const isTaken = takenOver(context, () => true) && (await testHistory(context, first)) === 'expected';
    const tests = before.passed || isTaken ? command : null;

    const outcomes: FixOutcome[] = [];
    for (let round = 1; round <= (auto ? ROUNDS : 1); round++) {
      const { project, phase } = await openPhase(context, first.key);
      const findings = await findingsFor(round, phase);
      if (findings.length === 0) break;
      const result = await new FixRound(context, {
        project,
        phase,
        findings,
        number: round,
        branch,
        tests,
      }).run();
      outcomes.push(...result.outcomes);
      if (result.broken) return conclusion(outcomes, null, result.broken);
      if (!auto || round === ROUNDS || result.outcomes.every((outcome) => !outcome.fix)) break;

      const earlier = new FrontMatter((await store.text(reviewPath)) ?? '');
      const scope = unique([
        ...earlier.list('files_reviewed_list'),
        ...findings.flatMap(({ locations }) => locations.map(({ file }) => file)),
      ]);
      await reviewFiles(context, project, (await openPhase(context, first.key)).phase, {
        key: `review ${round}`,
        scope,
        depth: earlier.word('depth') ?? 'standard',
      });
    }

    return conclusion(outcomes, tests ? null : redBeforehand(before), null);
  },
});

/** With no command to run, there is nothing to ask. */
async function agreed(
  context: RunContext,
  findings: ReviewFinding[],
  commands: (string | null)[],
  notes: string[],
) {
  const left = findings.filter(({ id }) => !context.journal.has(`Fix 1/${id} outcome`));
  const turns = times(left.length, ROLES.fixer);
  if (commands.every((command) => command === null)) {
    await showForecast(context, turns);
    return true;
  }
  const lines = [...findings.map(({ id, title }) => `${id} ${title}`), ...notes];
  return confirmWork(context, {
    text: `Fix ${count(findings.length, 'finding')}?`,
    yes: 'Fix',
    lines,
    commands,
    turns,
  });
}

function conclusion(outcomes: FixOutcome[], warning: string | null, broken: Rejection | null): Outcome {
  const fixed = outcomes.filter((outcome) => outcome.fix).length;
  const items = outcomes.map(({ id, fix, note }) => ({
    text: `${id} ${fix ? `fixed${fix.isLogic ? ', and needs your check' : ''}` : 'skipped'}: ${note}`,
  }));
  const remark = broken ? `The project's tests now fail. ${broken.why}` : warning;
  return {
    status: fixed === outcomes.length && !broken ? 'done' : 'failed',
    message: `${fixed} of ${count(outcomes.length, 'finding')} fixed.`,
    details: [{ kind: 'list', items }, ...(remark ? [{ kind: 'text' as const, text: remark }] : [])],
  };
}
