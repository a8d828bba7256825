import { parseChecklist } from '../formats/taskLists/checklist';
import { count } from '../model/lists';
import { recordedRuns } from '../runs/journalFile';
import { type SavedTask, taskLines } from './orchestrate/savedPhase';
import { refusal } from './shared/preconditions';
import { ALL_KINDS, DEFAULT_TASK_LIST, workflow } from './shared/workflow';

export const saveTasks = workflow({
  name: 'save-tasks',
  title: 'Save Plan to TASKS.md',
  help: 'Save what orchestrate planned as a phase of TASKS.md',
  operands: '[RUN]',
  flags: {},
  kinds: ALL_KINDS,
  defaultProject: DEFAULT_TASK_LIST,
  access: 'edits',
  async run([id], _flags, { store, journal }) {
    const recorded = (await recordedRuns(journal.storage)).find(
      ({ run, steps }) => run.workflow === 'orchestrate' && steps.has('tasks') && (id ?? run.id) === run.id,
    );
    const tasks = recorded?.steps.get('tasks') as SavedTask[] | undefined;
    if (!tasks) throw refusal('There is no plan to save. Run orchestrate first.');
    const lines = tasks.flatMap(taskLines);
    const path = store.source.kind === 'checklist' ? store.source.path : 'TASKS.md';
    const before = (await store.text(path)) ?? '# Tasks\n';
    const number =
      Math.max(0, ...parseChecklist(before, path).value.map((section) => parseInt(section.id) || 0)) + 1;
    await store.edit({
      path,
      change: (text) =>
        `${(text ?? before).trimEnd()}\n\n## Phase ${number}: Planned changes\n\n${lines.join('\n')}\n`,
    });
    const place = { path, line: before.trimEnd().split('\n').length + 2 };
    return {
      status: 'done',
      message: `Saved ${count(tasks.length, 'task')} as phase ${number}.`,
      details: [{ kind: 'text', text: 'See', place }],
      next: [{ label: 'Run the Phase', workflow: 'run', args: [String(number)] }],
    };
  },
});
