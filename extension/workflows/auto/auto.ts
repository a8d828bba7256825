import {
  type DeferredVerification,
  deferredVerifications,
  withDeferredVerifications,
} from '../../formats/planning/state/lists';
import { GsdError } from '../../model/errors';
import { count } from '../../model/lists';
import { compareIds } from '../../model/planning/ids';
import { countsTowardProgress, requirePhase } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import { openMilestone } from '../../model/progress/milestoneState';
import { isFinished } from '../../model/progress/readiness';
import type { RunContext } from '../../runs/context';
import { recordedRuns } from '../../runs/journalFile';
import { amend, record } from '../../runs/records';
import { auditMilestone } from '../auditMilestone/auditMilestone';
import { requireCommittable } from '../shared/checkout';
import { requireOpenMilestone } from '../shared/milestone';
import { openProject } from '../shared/preconditions';
import { type Outcome, workflow } from '../shared/workflow';
import { askForLeave } from './leave';
import { laneOf, type Left, leftAtProof, PhaseDriver } from './phaseDriver';
import { reportOf } from './report';
import { StepRunner } from './stepRunner';

export const auto = workflow({
  name: 'auto',
  title: 'Run Unattended',
  help: 'Take each open phase from discussion to verification, and audit the milestone',
  operands: '',
  flags: {
    from: { help: 'Begin at this phase', value: 'N' },
    to: { help: 'Stop after this phase', value: 'N' },
    only: { help: 'Only this phase', value: 'N' },
    'trust-new-checks': { help: 'Let checks and commands that the planner has yet to write run unasked' },
  },
  kinds: ['planning'],
  access: 'changes',
  async run(_words, flags, context) {
    const { journal, store } = context;
    const first = await openProject(context);
    const wanted = phasesInRange(first, flags);
    await requireCommittable(context);
    await journal.begin('the open phases');
    const atFirst = await journal.step('phases', () =>
      wanted.filter(({ closed }) => !closed).map(({ id }) => id),
    );
    await journal.step('executed before', () =>
      wanted.flatMap(({ plans }) => plans.filter(isFinished).map(({ path }) => path)),
    );
    const leave = await askForLeave(
      context,
      first,
      atFirst.map((id) => requirePhase(first, id)),
      flags['trust-new-checks'] ?? false,
    );
    if (leave === 'cancel') return { status: 'stopped', message: 'Nothing was run.' };

    const runner = new StepRunner(context, leave === 'trust');
    const { ids, left } = await drivePhases(context, runner, atFirst, flags);
    await noteDeferred(context, left);
    const project = await store.read();
    const isThrough =
      openMilestone(project)?.phases.every(({ id, closed }) => closed || left.get(id)?.isUsable) ?? false;
    const audit = isThrough && flags.only === undefined ? await auditOnce(context, runner) : null;

    const phases = ids.map((id) => requirePhase(project, id));
    const details = [...reportOf(context, phases, left), ...(audit?.details ?? [])];
    journal.lane('Report', 'done');
    const message = [
      `${ids.length - left.size} of ${count(ids.length, 'phase')} finished.`,
      audit?.message ?? '',
    ]
      .join(' ')
      .trim();
    const next = [...[...left.values()].flatMap((one) => one.next ?? []), ...(audit?.next ?? [])];
    return { status: left.size > 0 ? 'stopped' : (audit?.status ?? 'done'), message, details, next };
  },
});

interface Range {
  from?: string;
  to?: string;
  only?: string;
}

function phasesInRange(project: Project, { from, to, only }: Range): Phase[] {
  if (only !== undefined && (from ?? to) !== undefined)
    throw new GsdError('usage', '--only does not go with --from or --to.');
  const [first, last] = [only ?? from, only ?? to].map((id) =>
    id === undefined ? undefined : requirePhase(project, id).id,
  );
  if (first && last && compareIds(first, last) > 0)
    throw new GsdError('usage', `--from ${first} is after --to ${last}.`);
  const isWithin = ({ id }: Phase) => compareIds(first ?? id, id) <= 0 && compareIds(id, last ?? id) <= 0;
  const unshipped = project.phases.filter((phase) => countsTowardProgress(phase) && !phase.shipped);
  // Only a phase that is named takes the run into a later milestone.
  return (last ? unshipped : requireOpenMilestone(project).phases).filter(isWithin);
}

/** One at a time, since they share a checkout. One that waits holds up only those that depend on it. */
async function drivePhases(
  context: RunContext,
  runner: StepRunner,
  atFirst: readonly string[],
  range: Range,
) {
  const { journal, store } = context;
  const left = new Map<string, Left>();
  const ids: string[] = [];
  for (;;) {
    // The roadmap is read again each time, since a phase may have been added or split.
    const project = await store.read();
    const phase = phasesInRange(project, range).find(
      ({ id, closed }) => !ids.includes(id) && (!closed || atFirst.includes(id)),
    );
    if (!phase) return { ids, left };
    const { id } = phase;
    ids.push(id);
    const putOff =
      range.only === undefined && project.state
        ? deferredVerifications((await store.text(project.state.path)) ?? '')
        : [];
    const awaited = dependenciesOf(phase, project).find(
      (other) => left.has(other) && !left.get(other)?.isUsable,
    );
    const result = await journal.step(`phase ${id}/result`, (): Left | Promise<Left | null> => {
      if (awaited) return { why: `It waits for phase ${awaited}.` };
      if (putOff.includes(id) && isAwaitingProof(phase)) return leftAtProof(phase, project);
      return new PhaseDriver(context, runner, project, phase).run();
    });
    if (result) left.set(id, result);
    const stopped = awaited ? 'skipped' : 'stopped';
    journal.emit({
      type: 'lane',
      lane: laneOf(phase),
      title: phase.name,
      state: result ? stopped : 'done',
      note: result?.why,
      next: result?.next,
    });
  }
}

/** Where the roadmap does not say, a phase needs the one before it. */
function dependenciesOf({ id, roadmap }: Phase, project: Project): string[] {
  if (roadmap?.dependsOnLine) return roadmap.dependsOn;
  const earlier = project.phases.filter(
    (phase) => countsTowardProgress(phase) && compareIds(phase.id, id) < 0,
  );
  return earlier.slice(-1).map((phase) => phase.id);
}

function isAwaitingProof({ status }: Phase): boolean {
  return status === 'human-needed' || status === 'gaps-found';
}

/** A later run skips these, as GSD Core's does. */
async function noteDeferred(context: RunContext, left: ReadonlyMap<string, Left>): Promise<void> {
  const { state, phases } = await context.store.read();
  const rows = phases
    .filter((phase) => !phase.shipped && left.has(phase.id) && isAwaitingProof(phase))
    .map(({ id, status }): DeferredVerification =>
      status === 'human-needed'
        ? { phase: id, state: 'verification_deferred_human', resume: `@gsd /uat ${id}` }
        : { phase: id, state: 'verification_deferred_gaps', resume: `@gsd /plan ${id} --gaps` },
    );
  const settled = phases.filter(({ closed, shipped }) => closed && !shipped).map(({ id }) => id);
  if (state)
    await record(context, {
      key: 'deferred',
      edits: [amend(state.path, (text) => withDeferredVerifications(text, rows, settled))],
      subject: 'docs: note the verification that is put off',
    });
}

async function auditOnce({ journal }: RunContext, runner: StepRunner): Promise<Outcome> {
  const begunAt = await journal.step('audit begun', () => new Date().toISOString());
  const outcome = await journal.step('audit', async (): Promise<Outcome> => {
    // A crash may have come just after it ended.
    const last = (await recordedRuns(journal.storage)).find(
      ({ run }) => run.workflow === auditMilestone.name,
    )?.run;
    if (last && last.startedAt >= begunAt && (last.state === 'done' || last.state === 'failed'))
      return { status: last.state, message: last.message };
    return runner.run('Audit', auditMilestone, []);
  });
  const hasPassed = outcome.status === 'done';
  journal.emit({
    type: 'lane',
    lane: 'Audit',
    state: hasPassed ? 'done' : 'stopped',
    note: outcome.message,
    next: hasPassed ? undefined : outcome.next?.[0],
  });
  return { ...outcome, details: [{ kind: 'heading', text: 'Audit' }, ...(outcome.details ?? [])] };
}
