import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { run } from '../../scripts/lib/commands.mjs';
import { ROOT } from '../../scripts/lib/paths.mjs';

const SOURCE = join(ROOT, 'test/scripted-model/extension');

/** Builds the scripted model's extension in `folder`, and returns the path of its VSIX. */
export async function packageScriptedModel(folder: string): Promise<string> {
  await build({
    entryPoints: [join(SOURCE, 'main.ts')],
    outdir: folder,
    bundle: true,
    platform: 'node',
    external: ['vscode'],
  });
  copyFileSync(join(SOURCE, 'package.json'), join(folder, 'package.json'));
  const vsix = join(folder, 'scripted-model.vsix');
  const flags = ['--no-dependencies', '--allow-missing-repository', '--skip-license', '--out', vsix];
  run(process.execPath, [join(ROOT, 'node_modules/@vscode/vsce/vsce'), 'package', ...flags], { cwd: folder });
  return vsix;
}
