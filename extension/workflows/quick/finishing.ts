import { rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { parseReview } from '../../formats/planning/review/read';
import { withFixes, withOutcome } from '../../formats/planning/review/write';
import { withActivity } from '../../formats/planning/state/edit';
import { withoutQuickRows, withQuickRow } from '../../formats/planning/state/lists';
import { renderVerification } from '../../formats/planning/verification/write';
import { day } from '../../formats/text/render';
import { baseName } from '../../model/planning/ids';
import { findPhase } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import { closeTodos, todoListEdit } from '../../project/todos';
import type { FileEdit } from '../../project/writer';
import type { RunContext } from '../../runs/context';
import { amend, phaseFile, put, record } from '../../runs/records';
import type { Block } from '../../runs/user';
import { reviewText } from '../review/review';
import type { Outcome } from '../shared/workflow';
import { phaseProof, type TestVerdict } from '../verify/proof';
import { assessPhase } from '../verify/verify';
import type { QuickFiles, QuickSteps } from './planning';
import { asPhase, quickFile, type QuickTaskPlace } from './quickTask';
import type { QuickRequest } from './request';

/** The keys of the journal's steps that `undo` reads. */
export const QUICK_TASK = 'task';
const QUICK_RECORDS = 'records';

export interface Executed {
  task: QuickTaskPlace;
  request: QuickRequest;
  files: QuickFiles;
  summary: string;
  /** The hash of its last commit. Empty without git. */
  commit: string;
  tests: TestVerdict | null;
  keepsRecords: boolean;
}

const STATUS_WORDS = { passed: 'Verified', human_needed: 'Needs Review', gaps_found: 'Gaps' };

/** Verifies and reviews it where that was asked for, and then writes all its records in one commit. */
export async function finishQuickTask(
  context: RunContext,
  project: Project,
  executed: Executed,
  steps: QuickSteps,
): Promise<Outcome> {
  const { journal } = context;
  const { task, files, summary, commit, tests, keepsRecords } = executed;
  const { phase, plan } = asPhase(task, files.PLAN, summary);
  const assessment = steps.validates
    ? await assessPhase(context, project, phase, await phaseProof(context, phase, tests))
    : null;
  if (typeof assessment === 'string')
    return { status: 'failed', message: `The change is committed, but not verified. ${assessment}` };
  if (assessment) journal.lane('Verify', 'done', assessment.status);
  const scope = plan.summary?.value.keyFiles ?? [];
  const review = steps.reviews
    ? (await reviewText(context, project, phase, { key: 'review', scope, depth: 'standard' })).text
    : null;

  const status = assessment ? STATUS_WORDS[assessment.status] : undefined;
  const verification = assessment ? renderVerification(phase, assessment, new Date()) : null;
  if (keepsRecords) {
    const texts = Object.entries({ ...files, SUMMARY: summary, VERIFICATION: verification, REVIEW: review });
    const at = new Date();
    const row = {
      id: task.id,
      description: task.title,
      date: day(at),
      commit: commit.slice(0, 7) || '—',
      status,
      folderName: baseName(task.folder),
    };
    const activity = { text: `Completed quick task ${task.id}: ${task.title}`, at, head: null };
    const edits = [
      ...texts.flatMap(([kind, text]) => (text ? put(quickFile(task, kind), text) : [])),
      ...(project.state
        ? [amend(project.state.path, (text) => withActivity(withQuickRow(text, row), activity))]
        : []),
    ];
    const settling = settle(await context.store.read(), executed, scope);
    await journal.step(QUICK_RECORDS, () => textsBefore(context, settling));
    await record(context, {
      key: 'quick',
      edits: [...edits, ...settling],
      subject: `docs(quick-${task.id}): ${task.title}`,
    });
  }

  const gaps = [...(assessment?.gaps ?? []), ...(assessment?.human ?? [])].map(
    ({ truth, reason }) => `${truth}: ${reason}`,
  );
  const findings = parseReview(review ?? '', '').value.findings.map(({ id, title }) => `${id} ${title}`);
  const unproven = plan.summary?.value.proofs.filter(({ result }) => result === 'unproven') ?? [];
  const items = [
    ...unproven.map(({ task: name, detail }) => `${name} is unproven: ${detail}.`),
    ...gaps,
    ...findings,
  ].map((text) => ({ text }));
  const link: Block[] = keepsRecords
    ? [{ kind: 'text', text: 'Summary', place: { path: quickFile(task, 'SUMMARY'), line: 1 } }]
    : [];
  const hasGaps = assessment?.status === 'gaps_found';
  return {
    status: hasGaps ? 'failed' : 'done',
    message: hasGaps ? 'The change is committed, and verification found gaps.' : `Done: ${task.title}`,
    details: [{ kind: 'list', items }, ...link],
    next: commit ? [{ label: 'Undo', workflow: 'undo', args: [journal.run.id] }] : [],
  };
}

/** Closes the todo or the finding that the task was for. */
function settle(
  project: Project,
  { request: { todoPath, finding }, task, commit }: Executed,
  files: string[],
): FileEdit[] {
  const phase = finding ? findPhase(project, finding.phaseKey) : undefined;
  if (!finding || !phase)
    return closeTodos(
      project,
      project.todos.filter(({ path }) => path === todoPath),
      new Date(),
    );
  const outcome = {
    ...finding,
    fix: { files, commit: commit.slice(0, 10), isLogic: false },
    note: `By the quick task ${task.id}.`,
  };
  const change = (text: string | null) =>
    text === null
      ? withFixes(null, phase.folder?.review?.path ?? '', [outcome], 1, new Date())
      : withOutcome(text, outcome);
  return [{ path: phaseFile(phase, project, 'REVIEW-FIX'), change }];
}

function textsBefore({ store }: RunContext, edits: readonly FileEdit[]) {
  const own = edits.filter(({ path }) => !/STATE\.md$/i.test(path));
  return Promise.all(
    own.map(async ({ path, change }) => {
      const before = await store.text(path);
      return { path, before, after: change(before) };
    }),
  );
}

/** Once its commits are reverted: its folder and its row go, and its todo or finding is open again. */
export async function undoQuickRecords(
  context: RunContext,
  steps: ReadonlyMap<string, unknown>,
): Promise<void> {
  const task = steps.get(QUICK_TASK) as QuickTaskPlace | undefined;
  const settled = steps.get(QUICK_RECORDS) as Awaited<ReturnType<typeof textsBefore>> | undefined;
  if (!task || !settled) return;
  const { store } = context;
  const timeless = (text: string | null) => text?.replace(/^fixed_at:.*/m, '');
  // A report that has grown since holds other outcomes, and stays.
  const reopening = settled.map(({ path, before, after }): FileEdit => ({
    path,
    change: (now) => (timeless(now) === timeless(after) ? before : now),
  }));
  await store.edit(...reopening);
  const project = await store.read();
  const own = ['PLAN', 'CONTEXT', 'RESEARCH', 'SUMMARY', 'VERIFICATION', 'REVIEW'].map((kind) =>
    put(quickFile(task, kind), null),
  );
  const activity = { text: `Undid quick task ${task.id}`, at: new Date(), head: null };
  const state = project.state
    ? [amend(project.state.path, (text) => withActivity(withoutQuickRows(text, task.id), activity))]
    : [];
  const todos = settled.some(({ path }) => path.includes('/todos/'))
    ? todoListEdit(project, project.todos)
    : [];
  const alsoCommit = settled.map(({ path }) => path);
  await record(context, {
    key: 'quick',
    edits: [...own, ...state, ...todos],
    alsoCommit,
    subject: `docs(quick-${task.id}): undo task`,
  });
  await rmdir(join(store.root, task.folder)).catch(() => undefined);
}
