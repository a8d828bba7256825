import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { answer, EXAMPLE, expect, test } from '../harness';
import { acpScript } from '../support/acpScript';
import { standInScript } from '../support/standInScript';

const READS_AND_ANSWERS = `
  const { content } = await tool('gsd_read_file', { path: 'package.json' });
  await tool('gsd_submit_answer', { answer: 'An outside agent read ' + /larder/.exec(content[0].text) });`;

test.beforeEach(({ programs }) =>
  writeFileSync(join(programs, 'gemini'), standInScript(acpScript(READS_AND_ANSWERS)), { mode: 0o755 }),
);
test.afterEach(({ programs }) => rmSync(join(programs, 'gemini')));

test("Choose Agent lists the editor's models and the agents on PATH, and a repository has no say", async ({
  open,
  model,
}) => {
  model.follows(() => answer({ answer: "The editor's model answered." }));
  const files = {
    '.vscode/settings.json': JSON.stringify({
      'gsdWorkbench.agent': 'acp',
      'gsdWorkbench.agentCommand': 'false',
    }),
    '.planning/config.json': JSON.stringify({ model_profile: 'quality' }),
  };
  const editor = await open(EXAMPLE, { files });
  const { quickInput, chat } = editor;
  const choose = async (label: RegExp) => {
    await editor.command('GSD: Choose Agent');
    await quickInput.pick(label);
    await expect(async () => {
      await editor.command('GSD: Choose Agent');
      await expect(quickInput.item(label)).toContainText('In use', { timeout: 3000 });
    }).toPass();
    await editor.screenshot('choose-agent');
    await editor.page.keyboard.press('Escape');
  };
  await expect(await chat.ask('@gsd Who are you?')).toContainText("The editor's model answered.");

  await choose(/^\s*Gemini CLI/);
  await expect(await chat.ask('@gsd And now?')).toContainText('An outside agent read larder');
  expect(model.requests).toHaveLength(1);

  await choose(/Scripted/);
  await expect(await chat.ask('@gsd And again?')).toContainText("The editor's model answered.");
  expect(model.requests).toHaveLength(2);
});
