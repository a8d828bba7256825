import { oneLine } from '../agents/text';
import { parseTodo, renderTodo } from '../formats/planning/todo';
import { day } from '../formats/text/render';
import { maskLeaks } from '../model/files/leaks';
import { isPlanningPath } from '../model/files/pathKinds';
import type { Todo } from '../model/planning/documents';
import { baseName, slug } from '../model/planning/ids';
import { placeOf, placeText } from '../model/planning/lookup';
import type { Project } from '../model/planning/project';
import { sharedFolder } from '../project/reader';
import { closeTodos, requireTodo, todoListEdit, unusedPath } from '../project/todos';
import type { RunContext } from '../runs/context';
import { put, record } from '../runs/records';
import { askForWords } from './shared/interview';
import { openProject } from './shared/preconditions';
import { type Outcome, workflow } from './shared/workflow';

const MAX_TITLE = 80;

export const todo = workflow({
  name: 'todo',
  title: 'Add Todo',
  help: 'Note something for later, or close such a note',
  operands: '[TEXT…]',
  flags: {
    file: {
      help: 'What it is about. In the editor, by default where the cursor is',
      value: 'PATH:LINE',
      many: true,
    },
    area: { help: 'One word to sort it under', value: 'WORD' },
    severity: { help: 'How much it matters', choices: ['blocker', 'major', 'minor', 'cosmetic'] },
    close: { help: 'Close this todo', value: 'NAME' },
  },
  kinds: ['planning'],
  access: 'edits',
  async run(words, flags, context) {
    const { journal, selection } = context;
    const project = await openProject(context);
    if (flags.close !== undefined) return close(context, project, requireTodo(project, flags.close));
    const problem = words.join(' ').trim() || (await askForWords(context, 'What is there to do?'));
    const title = oneLine(problem, MAX_TITLE);
    const atCursor = selection && !isPlanningPath(selection.path) ? [placeText(selection)] : [];
    const at = new Date();
    const content = {
      title,
      problem,
      area: slug(flags.area ?? '') || 'general',
      severity: flags.severity ?? 'minor',
      files: flags.file ?? atCursor,
    };
    const text = maskLeaks(renderTodo(content, at));

    await journal.begin('the todos');
    const wanted = `${sharedFolder(project)}/todos/pending/${day(at)}-${slug(maskLeaks(title), 50) || 'todo'}.md`;
    const path = await journal.step('path', () => unusedPath(project.root, wanted));
    const added = parseTodo(text, path).value;
    const all = [...project.todos.filter((other) => other.path !== path), added];
    await record(context, {
      key: 'todo',
      edits: [put(path, text), ...todoListEdit(project, all)],
      subject: `docs: capture todo - ${added.title}`,
    });
    return {
      status: 'done',
      message: 'The todo is noted.',
      details: [{ kind: 'text', text: added.title, place: placeOf(added) }],
      next: [{ label: 'Do Now', workflow: 'quick', args: ['--todo', baseName(path)] }],
    };
  },
});

async function close(context: RunContext, project: Project, closed: Todo): Promise<Outcome> {
  await context.journal.begin('the todos');
  await record(context, {
    key: 'close',
    edits: closeTodos(project, [closed], new Date()),
    subject: `docs: close todo - ${closed.title}`,
  });
  return { status: 'done', message: `Closed: ${closed.title}` };
}
