import assert from 'node:assert/strict';
import { describe, it } from 'mocha';
import { commands, extensions } from 'vscode';

async function activate() {
  const extension = extensions.getExtension('gsd-workbench.gsd-workbench');
  assert.ok(extension, 'The editor did not load the extension.');
  await extension.activate();
  return extension;
}

describe('the extension', () => {
  it('activates', async () => {
    assert.equal((await activate()).isActive, true);
  });

  it('registers every command that package.json declares', async () => {
    const declared: { command: string }[] = (await activate()).packageJSON.contributes.commands;
    assert.notEqual(declared.length, 0);

    const registered = new Set(await commands.getCommands());
    const missing = declared.map(({ command }) => command).filter((command) => !registered.has(command));
    assert.deepEqual(missing, []);
  });
});
