import { expect, test } from 'vitest';
import { readVerification } from '../../../../extension/formats/checks/readCheck';
import { parseChecklist } from '../../../../extension/formats/taskLists/checklist';
import { lines } from '../../../support/planning';

function firstTask(...source) {
  const [task] = parseChecklist(lines(...source), 'TASKS.md').value[0].tasks;
  const commands = readVerification(task.acceptance ?? null).commands.map(({ command }) => command);
  return { ...task, commands };
}

test.each([
  [['- [ ] Sort', '  - Acceptance: `npm test` passes', '  - Later, run `npm run lint`']],
  [['- [ ] Sort', '  Acceptance: npm test passes']],
  [['- [ ] Sort', '  - **Done when:** `npm test` exits 0']],
  [['- [ ] Sort', '  - **Acceptance criteria**', '    - It is fast', '    - `npm test` passes']],
  [['- [ ] Sort', '  - Acceptance:', '    ```sh', '    npm test', '    ```', '- [ ] Next']],
  [['## Sort', 'Status: todo', '', '**Acceptance:**', '- `npm test` passes', '', 'Then `npm run lint`.']],
  [['## Sort', 'Status: todo', '### Acceptance', 'Run `npm test`.', '### Notes', 'Run `npm run lint`.']],
  [['| Task | Status | Acceptance |', '|---|---|---|', '| Sort | Todo | `npm test` passes |']],
])('the acceptance of %j is found', (source) => {
  expect(firstTask(...source)).toMatchObject({ name: 'Sort', commands: ['npm test'] });
});

test('a box under an acceptance label is its own acceptance line', () => {
  expect(firstTask('## Sort', '**Acceptance criteria:**', '- [ ] `npm test` passes').commands).toEqual([
    'npm test',
  ]);
});

test.each([
  [['- [ ] Acceptance: `npm test` passes']],
  [['- [ ] Sort', '  - Mention `npm test` in the acceptance guide']],
  [['- [ ] Sort', '  - Acceptance: `npm run dev` shows the list']],
  [['- [ ] Sort', '  - Acceptance: `rm -rf dist` succeeds']],
])('%j gives nothing to run', (source) => {
  expect(firstTask(...source).commands).toEqual([]);
});

test('a heading takes a Verify line as a box does', () => {
  expect(firstTask('## Sort', 'Status: todo', 'Verify: `npm test`').tags.verify).toBe('`npm test`');
});
