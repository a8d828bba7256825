import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './commands.mjs';
import { ROOT, scratch } from './paths.mjs';

const SOURCE = join(ROOT, 'scripts/demo');

/**
 * Builds the extension that only `npm start` loads, and returns its folder. That lies outside the
 * checkout, where no package can pick it up. With `null` for `exampleCopy`, it offers no model.
 */
export async function buildDemo(exampleCopy) {
  // In a fresh clone, this module is loaded before esbuild is installed.
  const { build } = await import('esbuild');
  const folder = scratch('demo');
  await build({
    entryPoints: [join(SOURCE, 'main.ts')],
    outdir: folder,
    bundle: true,
    platform: 'node',
    external: ['vscode'],
    define: { EXAMPLE_COPY: JSON.stringify(exampleCopy) },
  });
  const manifest = JSON.parse(readFileSync(join(SOURCE, 'package.json'), 'utf8'));
  if (!exampleCopy) delete manifest.contributes.languageModelChatProviders;
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
  return folder;
}

/** Packs a folder from `buildDemo`, and returns the path of its VSIX. */
export function packageDemo(folder) {
  const vsix = join(folder, 'demo.vsix');
  const flags = ['--no-dependencies', '--allow-missing-repository', '--skip-license', '--out', vsix];
  run(process.execPath, [join(ROOT, 'node_modules/@vscode/vsce/vsce'), 'package', ...flags], { cwd: folder });
  return vsix;
}
