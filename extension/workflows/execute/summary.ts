import { renderSummary, type TaskRecord } from '../../formats/planning/summary/write';
import type { CheckCommand } from '../../model/planning/documents';
import type { Accepted, AgentReport } from '../../runs/change/request';
import { runCommits } from '../../runs/commit';
import type { RunContext } from '../../runs/context';
import { put, record, type RecordUpdate } from '../../runs/records';
import type { FirstTry } from './firstTry';
import { acceptedFailures, verificationChecks } from './proof';
import type { PlanSteps } from './steps';
import type { TaskRuns } from './taskRuns';

interface Finished {
  tasks: TaskRuns;
  first: FirstTry;
  /** The last run of all the checks, in the user's checkout. */
  proof: Accepted<AgentReport>;
  /** That one, and every other that followed the tasks. */
  mends: Accepted<AgentReport>[];
}

/** Writes the plan's summary, and brings the tracking files in line. Resolves to what the summary lists. */
export async function writeSummary(
  context: RunContext,
  planned: PlanSteps,
  { tasks, first, proof, mends }: Finished,
): Promise<TaskRecord[]> {
  const { journal, store } = context;
  const { phase, plan } = planned;
  const accepted = acceptedFailures(context, planned);
  const withOutput = (check: CheckCommand) => {
    const run = proof.runs?.find(({ command }) => command === check.command);
    return run ? { ...check, output: run.output, passed: run.passed } : check;
  };
  const records = tasks.records.map((one) => {
    // Its check may have passed at first, and have been given up only for later work.
    const givenUp = one.checks.map(({ command }) => accepted.get(command)).find(Boolean);
    return { ...one, checks: one.checks.map(withOutput), acceptedOver: one.acceptedOver ?? givenUp };
  });
  const verification = {
    checks: verificationChecks(context, planned).map(withOutput),
    prose: planned.verification.prose,
  };
  const afterwards = {
    summary: mends
      .map(({ answer }) => answer.summary)
      .filter(Boolean)
      .join(' '),
    changes: mends.flatMap(({ changes }) => changes),
    strays: mends.flatMap(({ strays }) => strays),
    acceptedOver: mends.find((one) => one.accepted)?.accepted?.over,
    notes: mends.flatMap(({ notes = [] }) => notes),
  };

  const range = first.head ? `${first.head}..HEAD` : 'HEAD';
  const made = journal.storage.repository
    ? await runCommits(store.root, journal.run.id, `${plan.id}/`, range)
    : [];
  const duration = `${Math.max(1, Math.round((Date.now() - first.at) / 60_000))} min`;
  const { decisions } = tasks;
  const summary = renderSummary(phase, plan, {
    tasks: records,
    verification,
    afterwards,
    decisions,
    commits: made.filter(({ subject }) => !subject.startsWith('docs(')),
    headBefore: first.head,
    duration,
    at: new Date(),
  });
  const files = new Set([...records, afterwards].flatMap(({ changes }) => changes.map(({ path }) => path)))
    .size;
  const update: RecordUpdate = {
    key: plan.id,
    edits: [put(plan.summary?.path ?? plan.path.replace(/PLAN(?=[^/]*$)(?!.*PLAN)/i, 'SUMMARY'), summary)],
    subject: `docs(${plan.id}): complete ${plan.title} plan`,
    tracking: {
      phase: phase.key,
      event: { kind: 'executed', plan: plan.id },
      text: `Completed ${plan.id}-PLAN.md`,
      metrics: [plan.id, duration, records.length, files],
      decisions,
    },
  };
  await (planned.keepSummary ? planned.keepSummary(summary, made) : record(context, update));
  return records.map((one, index) =>
    index === records.length - 1
      ? { ...one, strays: [...one.strays, ...afterwards.strays], notes: [...one.notes, ...afterwards.notes] }
      : one,
  );
}
