import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import { ranTests } from '../../formats/code/testRuns';
import { appendToSection, setFrontKey } from '../../formats/edits';
import { day, table } from '../../formats/render';
import { renderValidation, withMapRow } from '../../formats/validationRender';
import { plansFor } from '../../model/coverage';
import { plannedFiles } from '../../model/conflicts';
import { padded } from '../../model/ids';
import { count, unique } from '../../model/lists';
import type { Phase, Project } from '../../model/project';
import { requirePhase } from '../../model/lookup';
import { guardedChange } from '../../runs/change/guardedChange';
import { Report } from '../../runs/change/request';
import { scopeOfText } from '../../runs/change/scope';
import { runCheck } from '../../runs/checks';
import { forecast, times } from '../../runs/forecast';
import { testCommand } from '../../runs/projectTests';
import { folderOf, phaseFile, put, record } from '../../runs/records';
import { houseRules } from '../background';
import { prepareCheckout } from '../checkout';
import { openPhase, refusal, subjectOf } from '../gates';
import { Words } from '../interview';
import { type Context, workflow } from '../workflow';
import { type Audit, audit, claimsOf } from './gaps';
import { commandForNewTest } from './newTest';

const Written = Report.extend({
  type: z.enum(['unit', 'integration', 'smoke']).default('unit'),
  escalation: z
    .object({ cause: z.enum(['implementation bug', 'broken environment']), expected: Words, actual: Words })
    .optional()
    .describe('With `blocked`, where the fault is not in the test.'),
});
type Written = z.infer<typeof Written>;

interface Resolution extends Audit {
  end: 'covered' | 'filled' | 'escalated' | 'skipped';
  type: string;
  note: string;
}

export const validate = workflow({
  name: 'validate',
  title: 'Validate Phase',
  help: "Fill the gaps between a phase's requirements and its tests",
  operands: 'PHASE',
  flags: {},
  kinds: ['planning'],
  reach: 'changes',
  async run([wanted], _flags, context) {
    const { journal, user } = context;
    const found = await openPhase(context, wanted);
    const checkout = await prepareCheckout(context, found.project, found.phase);
    const { project } = checkout;
    const phase = requirePhase(project, found.phase.key);
    if (!phase.plans.some(({ status }) => status === 'executed'))
      throw refusal(`${phase.title} has not run, so there is nothing to test. Execute it first.`);
    if (claimsOf(phase, project).length === 0)
      throw refusal(`${phase.title} names no requirements. List them in the roadmap or its plans first.`);
    await journal.begin(subjectOf(phase));
    const claims = await journal.step('claims', () => claimsOf(phase, project));
    const open = claims.filter(({ id }) => !journal.has(`${id} resolved`));
    const requests = await forecast(context, times(open.length, ROLES.auditor));
    const detail = [
      ...unique(claims.flatMap(({ commands }) => commands)),
      "Each new test is run with the project's test runner.",
      ...checkout.notes,
      ...requests.map((text) => `${text} A requirement whose test passes takes none.`),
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
    for (const claim of claims) {
      const resolution = await journal.step(`${claim.id} resolved`, async (): Promise<Resolution> => {
        const audited = await audit(context, project, claim);
        return audited.gap
          ? fill(context, project, phase, audited)
          : { ...audited, end: 'covered', type: 'automated', note: '' };
      });
      journal.lane(
        claim.id,
        resolution.end === 'escalated' ? 'failed' : resolution.end === 'skipped' ? 'skipped' : 'done',
        resolution.note,
      );
      all.push(resolution);
    }
    await writeValidation(context, project, phase, all);

    const gaps = all.filter(({ gap }) => gap);
    const filled = gaps.filter(({ end }) => end === 'filled').length;
    const result = filled === gaps.length ? 'GAPS FILLED' : filled ? 'PARTIAL' : 'ESCALATE';
    const items = gaps.map(({ id, gap, end, note }) => ({ text: `${id} (${gap ?? ''}) ${end}: ${note}` }));
    return {
      status: filled === gaps.length ? 'done' : 'failed',
      result,
      message: `${result}: ${filled} of ${count(gaps.length, 'gap')} filled.`,
      details: [{ kind: 'list', items }],
    };
  },
});

async function fill(context: Context, project: Project, phase: Phase, gap: Audit): Promise<Resolution> {
  const { id } = gap;
  const about = [
    project.requirements.find((one) => one.id === id)?.text,
    ...unique(plansFor(id, phase).flatMap(plannedFiles)),
  ];
  const result = await guardedChange(context, {
    key: id,
    lane: id,
    project,
    worktree: null,
    role: ROLES.auditor,
    schema: Written,
    instructions: [
      'Write one behavioural test for this requirement. If it shows that the code or the environment is at fault, answer `blocked` with an escalation.',
    ],
    data: [
      { label: `Requirement ${id}, and its files`, text: about.join('\n') },
      ...(gap.output ? [{ label: 'Its existing test fails', text: gap.output }] : []),
      ...(await houseRules(project)),
    ],
    scope: scopeOfText(''),
    checks: [],
    async judge(work, backup) {
      const test = await commandForNewTest(project, work.changes, backup);
      if ('flaw' in test) return test.flaw;
      // A new test that passes does not excuse the old one that fails.
      for (const command of unique([
        test.command,
        ...(gap.gap === 'test_fails' && gap.command ? [gap.command] : []),
      ])) {
        const { passed, output } = await runCheck(context, project, id, { cwd: project.root }, command);
        if (!passed)
          return { status: 'failed', why: `Expected ${command} to pass, and it fails.`, output, retry: true };
        if (!ranTests(output)) return 'The run executed no test.';
      }
      work.check = test.command;
      return null;
    },
    finish: () => Promise.resolve({ subject: `test(${padded(phase.id)}): cover ${id}` }),
  });
  const base = { id, gap: gap.gap, command: gap.command, type: 'automated' };
  // A test that the user accepted unproven is committed, and covers nothing until it has been seen to pass.
  if (result.status === 'done' && result.accepted)
    return { ...base, end: 'skipped', note: result.notes?.join(' ') ?? '' };
  if (result.status === 'done')
    return {
      ...base,
      end: 'filled',
      command: result.check,
      type: result.answer.type,
      note: result.answer.summary,
    };
  const { escalation } = (result.answer ?? {}) as Partial<Written>;
  if (escalation)
    return {
      ...base,
      end: 'escalated',
      note: `${escalation.cause}. Expected: ${escalation.expected} Actual: ${escalation.actual}`,
    };
  return result.output
    ? { ...base, end: 'escalated', note: `${result.why} Actual: ${result.output.trim().slice(-300)}` }
    : { ...base, end: 'skipped', note: result.why };
}

async function writeValidation(
  context: Context,
  project: Project,
  phase: Phase,
  all: readonly Resolution[],
): Promise<void> {
  const path = phaseFile(phase, project, 'VALIDATION');
  const isTested = ({ end }: Resolution) => end === 'covered' || end === 'filled';
  const text = await context.journal.step('report', async () => {
    let edited =
      (await context.store.text(path)) ??
      renderValidation(
        folderOf(phase, project),
        phase.title,
        (await testCommand(project)) ?? 'None found.',
        new Date(),
      );
    for (const one of all) {
      const [plan] = plansFor(one.id, phase);
      const status = isTested(one)
        ? 'passing'
        : one.end === 'escalated' || one.gap === 'test_fails'
          ? 'failing'
          : 'pending';
      edited = withMapRow(
        edited,
        {
          task: '—',
          plan: plan?.id ?? '—',
          wave: plan?.wave ?? 0,
          requirements: [one.id],
          type: one.type,
          command: one.command,
          status,
        },
        true,
      );
    }
    const audited =
      table(
        ['Gap', 'Kind', 'End', 'Note'],
        all.filter(({ gap }) => gap).map(({ id, gap, end, note }) => [id, gap ?? '', end, note]),
      ) || 'No gaps.';
    edited = appendToSection(
      edited,
      /^validation audit/i,
      `On ${day(new Date())}:\n\n${audited}`,
      '## Validation Audit',
    );
    return setFrontKey(setFrontKey(edited, 'status', 'validated'), 'nyquist_compliant', all.every(isTested));
  });
  await record(context, {
    key: 'validation',
    edits: [put(path, text)],
    subject: `docs(${padded(phase.id)}): update validation`,
  });
}
