/** An editor built on VS Code that lacks parts of its API, made by hiding them from the built bundle. */
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gitCopy } from '../../scripts/lib/gitCopy.mjs';
import { remove, scratch } from '../../scripts/lib/paths.mjs';
import { stageExtension } from '../../scripts/lib/stage.mjs';
import { answer, EXAMPLE, expect, test } from '../harness';
import { Editor } from '../harness/editor';
import { Folder } from '../harness/folder';
import { STEADY_SETTINGS } from '../harness/settings';

const T4 = 'Print the use-by date';

/** Stands in for Claude Code, and carries out that task. */
const CLAUDE = `#!${process.execPath}
const fs = require('node:fs');
fs.readFileSync(0);
const dated = "  if (item.useBy) lines.push('Use by ' + item.useBy);\\n  return lines";
fs.writeFileSync('src/label.js', fs.readFileSync('src/label.js', 'utf8').replace('  return lines', dated));
console.log(JSON.stringify({ type: 'result', structured_output: { status: 'done', summary: 'Dated.' } }));
`;

/** Writes the extension to `folder`. Its bundle gets the real API, without the members that `hidden` matches. */
function writeExtension(folder: string, hidden: RegExp): void {
  const stage = stageExtension();
  for (const name of ['package.json', 'dist', 'media'])
    cpSync(join(stage, name), join(folder, name), { recursive: true });
  const prelude = `
    const members = Object.entries(Object.getOwnPropertyDescriptors(require('vscode')));
    const api = Object.create(null, Object.fromEntries(members.filter(([name]) => !${hidden}.test(name))));
    const load = Object.assign((id) => (id === 'vscode' ? api : require(id)), require);`;
  const bundle = readFileSync(join(stage, 'dist/extension.js'), 'utf8');
  writeFileSync(join(folder, 'dist/extension.js'), `${prelude}\n((require) => {\n${bundle}\n})(load);`);
}

test('without chat, models, tools or MCP, the views, the palette and an outside agent work', async ({
  page,
  server,
  model,
}) => {
  const parent = scratch('test');
  const root = gitCopy(EXAMPLE, join(parent, 'larder'));
  const [extension, claude] = [join(parent, 'extension'), join(parent, 'claude')];
  writeFileSync(claude, CLAUDE, { mode: 0o755 });
  const editor = new Editor(page, new Folder(root));
  const openWithout = async (hidden: RegExp, settings: object) => {
    writeExtension(extension, hidden);
    server.profile.writeSettings(STEADY_SETTINGS);
    // The agent and its executable are machine settings.
    mkdirSync(dirname(server.profile.machineSettings), { recursive: true });
    writeFileSync(server.profile.machineSettings, JSON.stringify(settings));
    await page.goto(
      server.url(root, { extensionDevelopmentPath: `vscode-remote://${server.host}${extension}` }),
    );
    await editor.ready();
  };

  await openWithout(/^(chat$|lm$|Chat|LanguageModel|Mcp)/, {
    'gsdWorkbench.agent': 'claude-code',
    'gsdWorkbench.claudeCommand': claude,
  });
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

  // With models and no chat, what would open in chat runs by itself.
  model.follows(() => answer({ answer: 'Export has no plan.' }));
  await openWithout(/^(chat$|Chat)/, { 'scriptedModel.url': model.url });
  await editor.command('GSD: Ask About This Project');
  await editor.quickInput.input.fill('What is left?');
  await page.keyboard.press('Enter');
  await expect(editor.toast('It took 1 request')).toBeVisible();
  await expect(page.locator('.part.panel')).toContainText(/Export\shas\sno\splan/);
  await editor.screenshot('no-chat');
  remove(parent);
});
