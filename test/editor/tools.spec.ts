import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { answer, EXAMPLE, expect, test } from '../harness';

test('intel shows its age, and vscode.lm.invokeTool reaches each tool', async ({ open, model }) => {
  model.follows(() => answer({ overview: 'It keeps a larder.', components: [] }));
  const calls = {
    status: [{}, 'Shopping list'],
    next: [{}, '"why"'],
    task_brief: [{ task: 'LIST/TASKS.md:1' }, 'node -e 0'],
    check: [{}, '"diagnostics"'],
    waves: [{ phase: '3' }, '03-01'],
    coverage: [{}, 'DATA-01'],
    findings: [{}, 'CR-01'],
    must_haves: [{ phase: '1' }, '"passed":true'],
    intel_query: [{ term: 'label' }, 'src/label.js'],
    complete_task: [{ task: 'LIST/TASKS.md:1' }, '"done":true'],
    create_task: [{ name: 'Dust it', project: 'LIST/TASKS.md' }, 'LIST/TASKS.md:3'],
  };
  const editor = await open(EXAMPLE, {
    files: { 'LIST/TASKS.md': '- [ ] Sweep\n  - Verify: `node -e 0`\n' },
  });
  await editor.chat.send('@gsd /intel');
  await editor.answerDialog('Turn it on', 'Turn On');
  await expect(editor.chat.response).toContainText('Intel is up to date');
  const dashboard = await editor.openDashboard();
  await expect(dashboard.getByRole('region', { name: 'Codebase intel' })).toContainText(
    'less than an hour ago',
  );
  await editor.screenshot('intel');

  editor.folder.write(
    'calls.json',
    JSON.stringify(Object.entries(calls).map(([name, [input]]) => [`gsd_workbench_${name}`, input])),
  );
  await editor.command('Scripted Model: Invoke Tools');
  await editor.answerDialog('node -e 0', 'Yes');
  await editor.answerDialog('Dust it', 'Yes');
  await expect
    .poll(() => existsSync(join(editor.folder.root, 'answers.json')) && editor.folder.read('answers.json'))
    .toContain(']');
  expect(JSON.parse(editor.folder.read('answers.json'))).toEqual(
    Object.values(calls).map(([, text]) => expect.stringContaining(text)),
  );
  expect(editor.folder.read('LIST/TASKS.md')).toBe('- [x] Sweep\n  - Verify: `node -e 0`\n- [ ] Dust it\n');

  await editor.command('MCP: List Servers');
  await expect(editor.quickInput.item(/GSD Workbench/)).toBeVisible();
});
