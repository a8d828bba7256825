/** An editor built on VS Code that lacks parts of its API, made by hiding them from the installed bundle. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { answer, EXAMPLE, expect, test } from '../harness';

const T4 = 'Print the use-by date';

/** Stands in for Claude Code, and carries out that task. */
const CLAUDE = `#!${process.execPath}
const fs = require('node:fs');
fs.readFileSync(0);
const dated = "  if (item.useBy) lines.push('Use by ' + item.useBy);\\n  return lines";
fs.writeFileSync('src/label.js', fs.readFileSync('src/label.js', 'utf8').replace('  return lines', dated));
console.log(JSON.stringify({ type: 'result', structured_output: { status: 'done', summary: 'Dated.' } }));
`;

/** Gives a bundle the real API, without the members whose names `hidden` matches. */
const without = (hidden: RegExp, bundle: string) => `
  const members = Object.entries(Object.getOwnPropertyDescriptors(require('vscode')));
  const api = Object.create(null, Object.fromEntries(members.filter(([name]) => !${hidden}.test(name))));
  const load = Object.assign((id) => (id === 'vscode' ? api : require(id)), require);
  ((require) => {\n${bundle}\n})(load);`;

let installed: { path: string; bundle: string };

// Each worker has a profile of its own, and runs one test at a time.
test.beforeEach(({ server }) => {
  const extensions = join(server.profile.folder, 'extensions');
  const ours = readdirSync(extensions).find((name) => name.startsWith('gsd-workbench.gsd-workbench'));
  const path = join(extensions, ours, 'dist/extension.js');
  installed = { path, bundle: readFileSync(path, 'utf8') };
});
test.afterEach(() => writeFileSync(installed.path, installed.bundle));

const hide = (hidden: RegExp) => writeFileSync(installed.path, without(hidden, installed.bundle));

test('without chat a workflow runs by itself, and without models, tools or MCP an outside agent does it', async ({
  open,
  server,
  model,
}) => {
  hide(/^(chat$|Chat)/);
  model.follows(() => answer({ answer: 'Export has no plan.' }));
  const editor = await open(EXAMPLE);
  await editor.command('GSD: Ask About This Project');
  await editor.quickInput.input.fill('What is left?');
  await editor.page.keyboard.press('Enter');
  await expect(editor.toast('Export has no plan. It took 1 request')).toBeVisible();
  await editor.screenshot('no-chat');

  hide(/^(chat$|lm$|Chat|LanguageModel|Mcp)/);
  const { folder, machineSettings } = server.profile;
  const claude = join(folder, 'claude-stand-in');
  writeFileSync(claude, CLAUDE, { mode: 0o755 });
  mkdirSync(dirname(machineSettings), { recursive: true });
  writeFileSync(
    machineSettings,
    JSON.stringify({ 'gsdWorkbench.agent': 'claude-code', 'gsdWorkbench.claudeCommand': claude }),
  );
  await editor.reload();
  await editor.sidebar.open();
  await expect(editor.sidebar.item('Phase 3')).toBeVisible();
  await editor.text.open('TASKS.md', 20);
  await editor.text.clickLens(T4, 'Run');
  await editor.answerDialog(T4, 'Run');
  await expect(editor.toast('Dated.')).toBeVisible();
  await editor.text.clickLens('T5', 'Send to…');
  await editor.quickInput.pick(/Copilot/);
  await expect(editor.toast('This editor has no chat')).toBeVisible();
  const dashboard = await editor.openDashboard('Runs');
  await expect(dashboard.getByRole('region', { name: '/run' })).toContainText('Done');
  await editor.screenshot('missing-api');
});
