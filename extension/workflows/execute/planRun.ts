import { createHash } from 'node:crypto';
import type { Datum } from '../../agents/agent';
import { renderSummary, type TaskRecord } from '../../formats/summaryRender';
import { head } from '../../git/commits';
import type { PlanTask } from '../../model/documents';
import { toGsdError } from '../../model/errors';
import { isCheckpoint } from '../../model/lookup';
import type { Phase, Plan, Project } from '../../model/project';
import { runCommits } from '../../runs/commit';
import type { Rejection } from '../../runs/guardedChange';
import { Isolation } from '../../runs/isolation';
import { put, record } from '../../runs/records';
import type { Context } from '../workflow';
import { passCheckpoint } from './checkpoint';
import { commandOf, runPlanTask, subjectOf, tasksOf, type TaskSetting } from './planTask';

export type PlanResult = { status: 'done'; tasks: TaskRecord[] } | Rejection;

/** One plan, from its fork to its summary. Each stage is a journal step, so it can be run again at any point. */
export class PlanRun {
  private readonly tasks: TaskRecord[] = [];
  private readonly decisions: string[] = [];

  constructor(
    private readonly context: Context,
    private readonly project: Project,
    private readonly phase: Phase,
    private readonly plan: Plan,
  ) {}

  async run(wantsWorktree: boolean): Promise<PlanResult> {
    const { context, project, phase, plan } = this;
    const { journal } = context;
    const begun = await journal.step(`${plan.id}/begun`, async () => ({
      at: Date.now(),
      isolated: wantsWorktree,
      head: journal.home.repository && (await head(project.root)),
    }));
    const isolation = begun.isolated ? await Isolation.of(context, plan.id) : null;
    try {
      if (!journal.has(`${plan.id}/merged`)) await isolation?.open(project);
      const rejection = await this.runTasks({ project, phase, plan, worktree: isolation?.worktree ?? null });
      if (rejection) return rejection;
      const unmerged = journal.has(`${plan.id}/merged`) ? null : await isolation?.merge();
      if (unmerged) return { status: 'stopped', why: unmerged };
      await journal.step(`${plan.id}/merged`, () => true);
      await this.summarise(begun);
      return { status: 'done', tasks: this.tasks };
    } catch (thrown) {
      const { reason, message } = toGsdError(thrown);
      if (reason !== 'needs_person' && reason !== 'unknown') throw thrown;
      return { status: reason === 'unknown' ? 'failed' : 'stopped', why: message };
    } finally {
      const closed = (await isolation?.close()) ?? true;
      if (!closed)
        journal.log(
          plan.id,
          'note',
          `Its finished tasks are kept on the branch ${isolation?.worktree.branch ?? ''}.`,
        );
      // With nothing kept, the next try forks afresh from wherever the user then is.
      else if (isolation && !journal.has(`${plan.id}/merged`) && this.tasks.length === 0)
        journal.forget(`${plan.id}/`);
    }
  }

  private async runTasks(setting: TaskSetting): Promise<Rejection | null> {
    for (const [index, task] of tasksOf(this.plan).entries()) {
      // A task that was rewritten since an earlier try is a new one.
      const key = `${this.plan.id}/${index + 1}-${createHash('sha256').update(task.text).digest('hex').slice(0, 6)}`;
      this.context.journal.lane(this.plan.id, 'running', task.name);
      const rejection = isCheckpoint(task)
        ? await this.checkpoint(setting, task, key)
        : await this.task(setting, task, key);
      if (rejection) return { ...rejection, why: `${task.name}: ${rejection.why}` };
    }
    return null;
  }

  private async task(setting: TaskSetting, task: PlanTask, key: string): Promise<Rejection | null> {
    if (task.status === 'done' && !this.context.journal.has(`${key}/done`)) {
      this.tasks.push({
        name: task.name,
        summary: 'It was run on its own earlier.',
        check: await commandOf(this.project, this.plan, task),
        changes: [],
        strays: [],
      });
      return null;
    }
    const result = await runPlanTask(this.context, setting, task, { key, notes: this.notes() });
    if (result.status !== 'done') return result;
    const { answer, check, changes, strays } = result;
    this.tasks.push({ name: task.name, summary: answer.summary, check, changes, strays });
    return null;
  }

  /** A reported problem goes to an agent, and then the user is asked again. */
  private async checkpoint(setting: TaskSetting, task: PlanTask, key: string): Promise<Rejection | null> {
    const { journal, user } = this.context;
    for (let round = 1; ; round++) {
      const passage = await journal.step(`${key}/${round}/asked`, () => passCheckpoint(user, task));
      if ('status' in passage) {
        journal.forget(`${key}/${round}/`);
        return passage;
      }
      this.decisions.push(passage.note);
      if (passage.problem === undefined) return null;
      const mended = await runPlanTask(
        this.context,
        setting,
        { ...task, field: () => null },
        {
          key: `${key}/${round}`,
          notes: [
            ...this.notes(),
            { label: 'The problem that the user found, which is yours to mend', text: passage.problem },
          ],
          finish: () => Promise.resolve({ subject: subjectOf('fix', this.plan, task) }),
        },
      );
      if (mended.status !== 'done') {
        journal.forget(`${key}/${round}/`);
        return mended;
      }
      this.tasks.push({
        name: task.name,
        summary: mended.answer.summary,
        check: null,
        changes: mended.changes,
        strays: mended.strays,
      });
    }
  }

  private notes(): Datum[] {
    const earlier = this.tasks.map(({ name, summary }) => `${name}: ${summary}`);
    return [
      { label: 'Earlier tasks of this plan', text: earlier.join('\n') },
      { label: "The user's answers at checkpoints", text: this.decisions.join('\n') },
    ].filter(({ text }) => text);
  }

  private async summarise(begun: { at: number; head: string | null }): Promise<void> {
    const { context, phase, plan, tasks, decisions } = this;
    const { journal, store } = context;
    const made = journal.home.repository ? await runCommits(store.root, journal.run.id, `${plan.id}/`) : [];
    const commits = made.filter(({ subject }) => !subject.startsWith('docs('));
    const duration = `${Math.max(1, Math.round((Date.now() - begun.at) / 60_000))} min`;
    const summary = renderSummary(phase, plan, {
      tasks,
      decisions,
      commits,
      headBefore: begun.head,
      duration,
      at: new Date(),
    });
    const files = new Set(tasks.flatMap(({ changes }) => changes.map(({ path }) => path))).size;
    await record(context, {
      key: plan.id,
      edits: [put(plan.summary?.path ?? plan.path.replace(/PLAN(?=[^/]*$)(?!.*PLAN)/i, 'SUMMARY'), summary)],
      subject: `docs(${plan.id}): complete ${plan.title} plan`,
      tracking: {
        phase: phase.key,
        text: `Completed ${plan.id}-PLAN.md`,
        metrics: [plan.id, duration, tasks.length, files],
        decisions,
      },
    });
  }
}
