import { ROLES } from '../../agents/roles';
import { coveringTests, withCoveringTests } from '../../formats/planning/validation/coveringTests';
import { parseValidation } from '../../formats/planning/validation/read';
import { renderValidation } from '../../formats/planning/validation/write';
import { appendToSection, setFrontKey } from '../../formats/text/edits';
import { day, table } from '../../formats/text/render';
import type { LaneState } from '../../model/journal/runs';
import { count, unique } from '../../model/lists';
import { padded } from '../../model/planning/ids';
import { requirePhase } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import { plansFor } from '../../model/progress/coverage';
import { failingValidation } from '../../model/progress/followUp';
import { runCheck } from '../../runs/checks';
import type { RunContext } from '../../runs/context';
import { forecast, times } from '../../runs/forecast';
import { MAIN_LANE } from '../../runs/journal';
import { testCommand } from '../../runs/projectTests';
import { folderOf, phaseFile, put, record } from '../../runs/records';
import { prepareCheckout } from '../shared/checkout';
import { openPhase, phaseArgument, refusal, subjectOf } from '../shared/preconditions';
import { type Outcome, type Suggestion, workflow } from '../shared/workflow';
import { GapFiller, type Resolution } from './gapFiller';
import { canRun, coverageClaims, commandsOfRow } from './gaps';
import type { RunCommand } from './proof';
import { isTested, type RanRow, withResults } from './rows';

export const validate = workflow({
  name: 'validate',
  title: 'Validate Phase',
  help: "Fill the gaps between a phase's requirements and its tests",
  operands: 'PHASE',
  flags: {},
  kinds: ['planning'],
  access: 'changes',
  async run([wanted], _flags, context) {
    const { journal, user } = context;
    const found = await openPhase(context, wanted);
    const checkout = await prepareCheckout(context, found.project, found.phase);
    const { project } = checkout;
    const phase = requirePhase(project, found.phase.key);
    if (!phase.plans.some(({ status }) => status === 'executed'))
      throw refusal(`${phase.title} has not run, so there is nothing to test. Execute it first.`);
    if (coverageClaims(phase, project).length === 0)
      throw refusal(`${phase.title} names no requirements. List them in the roadmap or its plans first.`);
    await journal.begin(subjectOf(phase));
    const claims = await journal.step('claims', () => coverageClaims(phase, project));
    const recorded = coveringTests((await context.store.text(phaseFile(phase, project, 'VALIDATION'))) ?? '');
    const recordedFor = (id: string) => recorded.filter(({ requirement }) => requirement === id);
    const open = claims.filter(({ id }) => !journal.has(`${id} resolved`) && recordedFor(id).length === 0);
    const rows = phase.folder?.validation?.value.rows ?? [];
    const suite = await testCommand(project);
    const detail = [
      ...unique([
        ...claims.flatMap(({ commands }) => commands),
        ...rows.flatMap(({ command }) => commandsOfRow(project, phase, command)),
      ]),
      `Each cited or new test is run with the project's test runner${suite ? `, or else with ${suite}` : ''}.`,
      ...checkout.notes,
      ...(await forecast(context, times(open.length, ROLES.auditor))),
    ].join('\n');
    if (
      !context.isAgreed &&
      !(await user.confirm({
        text: `Run the tests of ${phase.title}, and write those that are missing?`,
        detail,
        yes: 'Validate',
        recommended: true,
      }))
    )
      return { status: 'stopped', message: 'Nothing was run.' };

    await checkout.enter();
    user.underWay?.();
    const all: Resolution[] = [];
    const runnerIn = (lane: string): RunCommand => {
      // A result holds until the next test is committed.
      const commits = all.filter(({ end }) => end === 'filled').length;
      return (command) =>
        journal.step(`check${commits || ''}/${command}`, () =>
          runCheck(context, project, lane, { cwd: project.root }, command),
        );
    };
    for (const claim of claims) {
      const cover = new GapFiller(context, project, phase, claim, runnerIn(claim.id));
      const resolution = await journal.step(`${claim.id} resolved`, () =>
        cover.resolve(recordedFor(claim.id)),
      );
      journal.lane(claim.id, laneStateOf(resolution), resolution.note);
      all.push(resolution);
    }
    await writeValidation(context, project, phase, all, runnerIn(MAIN_LANE));
    return conclusion(all, project, (await openPhase(context, phase.key)).phase);
  },
});

function conclusion(all: readonly Resolution[], project: Project, phase: Phase): Outcome {
  const gaps = all.filter(({ gap }) => gap);
  const filled = gaps.filter(({ end }) => end === 'filled').length;
  const failing = failingValidation(phase);
  const isDone = filled === gaps.length && !failing;
  const ifUnfinished = filled ? 'PARTIAL' : 'ESCALATE';
  const result = isDone ? 'GAPS FILLED' : ifUnfinished;
  const items = all.map(({ id, gap, end, note, tests = [] }) => {
    const names = tests.map(({ file, name }) => `"${name}" in ${file}`).join(', ');
    return { text: gap ? `${id} (${gap}) ${end}: ${note}` : `${id} covered${names && `: ${names}`}` };
  });
  const next: Suggestion = failing
    ? { label: 'Debug', workflow: 'debug', args: failing.args }
    : { label: 'Validate Again', workflow: 'validate', args: [phaseArgument(phase, project)] };
  const tally = gaps.length
    ? `${filled} of ${count(gaps.length, 'gap')} filled.`
    : 'Every requirement has a test.';
  return {
    status: isDone ? 'done' : 'failed',
    result,
    message: [`${result}: ${tally}`, ...(failing ? [failing.why] : [])].join(' '),
    details: [{ kind: 'list', items }],
    next: isDone ? [] : [next],
  };
}

async function runRows(run: RunCommand, project: Project, phase: Phase): Promise<RanRow[]> {
  const resultOf = async (commands: readonly string[]): Promise<RanRow['result']> => {
    if (commands.length === 0) return 'manual';
    if (!commands.every((command) => canRun(project, command))) return 'missing';
    for (const command of commands) if (!(await run(command)).passed) return 'failed';
    return 'passed';
  };
  const isDeferred = (id: string) => project.requirements.some((one) => one.id === id && one.deferred);
  const ran: RanRow[] = [];
  for (const row of phase.folder?.validation?.value.rows ?? []) {
    if (row.requirements.length > 0 && row.requirements.every(isDeferred)) continue;
    ran.push({ ...row, result: await resultOf(commandsOfRow(project, phase, row.command)) });
  }
  return ran;
}

async function writeValidation(
  context: RunContext,
  project: Project,
  phase: Phase,
  all: readonly Resolution[],
  run: RunCommand,
): Promise<void> {
  const path = phaseFile(phase, project, 'VALIDATION');
  const text = await context.journal.step('report', async () => {
    const ran = await runRows(run, project, phase);
    const infrastructure = (await testCommand(project)) ?? 'None found.';
    const existing =
      (await context.store.text(path)) ??
      renderValidation(folderOf(phase, project), phase.title, infrastructure, new Date());
    // The user may have edited the file meanwhile, so each row is looked up where it stands now.
    const rows = parseValidation(existing, path).value.rows.flatMap((row) => {
      const same = ran.find(
        ({ command, requirements }) =>
          command === row.command && String(requirements) === String(row.requirements),
      );
      return same ? { ...row, result: same.result } : [];
    });
    const mapped = withResults(existing, rows, all, (id) => plansFor(id, phase)[0]);
    const covering = all.flatMap(({ id, tests = [] }) => tests.map((test) => ({ ...test, requirement: id })));
    const gaps = all.filter(({ gap }) => gap).map(({ id, gap, end, note }) => [id, gap ?? '', end, note]);
    const audited = appendToSection(
      withCoveringTests(mapped, covering),
      /^validation audit/i,
      `On ${day(new Date())}:\n\n${table(['Gap', 'Kind', 'End', 'Note'], gaps) || 'No gaps.'}`,
      '## Validation Audit',
    );
    const isCompliant = all.every(isTested) && rows.every(({ result }) => result !== 'failed');
    return setFrontKey(setFrontKey(audited, 'status', 'validated'), 'nyquist_compliant', isCompliant);
  });
  await record(context, {
    key: 'validation',
    edits: [put(path, text)],
    subject: `docs(${padded(phase.id)}): update validation`,
  });
}

function laneStateOf({ end }: Resolution): LaneState {
  if (end === 'escalated') return 'failed';
  return end === 'skipped' ? 'skipped' : 'done';
}
