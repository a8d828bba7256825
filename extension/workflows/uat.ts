import { renderUat, type UatEntry } from '../formats/planning/uat/write';
import { ownStatus, withVerificationStatus } from '../formats/planning/verification/edit';
import { FrontMatter } from '../formats/text/frontMatter';
import { plain } from '../formats/text/markdown';
import { padded } from '../model/planning/ids';
import type { Phase } from '../model/planning/project';
import { amend, phaseFile, put, record } from '../runs/records';
import type { User } from '../runs/user';
import { openPhase, phaseArgument, subjectOf } from './shared/preconditions';
import { workflow } from './shared/workflow';
import { isCurrent, testsByHand } from './verify/report';
import { claimsOf, requireExecuted } from './verify/verify';

const RESULTS = [
  { value: 'pass', label: 'It works' },
  { value: 'issue', label: 'Something is wrong' },
  { value: 'skipped', label: 'Skip it' },
  { value: 'blocked', label: 'I cannot test it yet' },
] as const;
const SEVERITIES = ['blocker', 'major', 'minor', 'cosmetic'].map((value) => ({ value, label: value }));

export const uat = workflow({
  name: 'uat',
  title: 'Test Phase by Hand',
  help: 'Go through the checks that need a person, one at a time',
  operands: 'PHASE',
  flags: {},
  kinds: ['planning'],
  access: 'edits',
  async run([wanted], _flags, context) {
    const { project, phase } = await openPhase(context, wanted);
    requireExecuted(phase);
    await context.journal.begin(subjectOf(phase));
    const path = phaseFile(phase, project, 'UAT');
    const started =
      new FrontMatter((await context.store.text(path)) ?? '').text('started') ?? new Date().toISOString();
    const earlier = testsByHand(phase, project);
    const midway = earlier.some(({ result }) => result === 'pending');
    const tests = testsOf(phase, earlier, midway);
    const report = () => put(path, renderUat(phase, tests, started, new Date()));

    for (const [index, test] of tests.entries()) {
      const isRetest = test.result === 'issue' && !midway;
      if (test.result !== 'pending' && !isRetest) continue;
      const tried = await tryOut(context.user, test, `${index + 1} of ${tests.length}`);
      // An issue stands until its test passes, so skipping the retest does not clear it.
      if (isRetest && (tried.result === 'skipped' || tried.result === 'blocked')) continue;
      tests[index] = tried;
      // The file is the memory, so a session that is cut off goes on from here.
      await context.store.edit(report());
    }

    const amount = (result: UatEntry['result']) => tests.filter((test) => test.result === result).length;
    const allPassed = amount('pass') === tests.length;
    const hadIssue = earlier.some(({ result }) => result === 'issue');
    const settle = (text: string) => withVerificationStatus(text, ownStatus(text, hadIssue), tests);
    const verification = isCurrent(phase.verification) ? [amend(phase.verification.path, settle)] : [];
    const tally = `${amount('pass')} passed, ${amount('issue')} issues`;
    await record(context, {
      key: 'uat',
      edits: [report(), ...verification],
      subject: `test(${padded(phase.id)}): complete UAT - ${tally}`,
      tracking: {
        phase: phase.key,
        event: { kind: 'verified' },
        text: `Tested phase ${phase.id} by hand: ${tally}`,
      },
    });
    const details = [{ kind: 'text' as const, text: 'Report', place: { path, line: 1 } }];
    const next = amount('issue')
      ? [{ label: 'Plan the Gaps', workflow: 'plan', args: [phaseArgument(phase, project), '--gaps'] }]
      : [];
    const withoutIssues = allPassed ? 'done' : 'stopped';
    return {
      status: amount('issue') ? 'failed' : withoutIssues,
      message: `${tally}, ${amount('skipped') + amount('blocked')} not tested.`,
      details,
      next,
    };
  },
});

/** What passed earlier stands. An unfinished session goes on, and after a finished one the rest is tried again. */
function testsOf(phase: Phase, earlier: readonly UatEntry[], midway: boolean): UatEntry[] {
  const human = phase.folder?.verification?.value.humanChecks ?? [];
  const wanted =
    human.length || earlier.length
      ? human
      : claimsOf(phase).map((claim) => ({ test: claim, expected: claim }));
  const fresh = { result: 'pending', note: '', severity: null } as const;
  const wasPutOff = ({ result }: UatEntry) => result === 'skipped' || result === 'blocked';
  return [
    ...earlier.map((test) => (midway || !wasPutOff(test) ? test : { ...test, ...fresh })),
    ...wanted
      .filter(({ test }) => !earlier.some(({ name }) => name === plain(test)))
      .map(({ test, expected }) => ({ name: test, expected: expected || test, ...fresh })),
  ];
}

async function tryOut(user: User, test: UatEntry, position: string): Promise<UatEntry> {
  const detail = test.expected === test.name ? undefined : `Expected: ${test.expected}`;
  const result = await user.choose({
    text: `Test ${position}: ${test.name}`,
    detail,
    choices: [...RESULTS],
    recommended: null,
  });
  if (result === 'pass') return { ...test, result };
  const note = await user.ask({
    text: result === 'issue' ? 'What happened?' : 'Why?',
    choices: [],
    recommended: null,
  });
  const severity =
    result === 'issue'
      ? await user.choose({ text: 'How bad is it?', choices: SEVERITIES, recommended: 'major' })
      : null;
  return { ...test, result, note, severity };
}
