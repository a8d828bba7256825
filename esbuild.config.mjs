import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { common, node } from './scripts/lib/bundling.mjs';
import { configSchema } from './scripts/lib/configSchema.mjs';
import { notices } from './scripts/lib/notices.mjs';

rmSync('dist', { recursive: true, force: true });

const results = await Promise.all([
  build({ ...node, entryPoints: { extension: 'extension/editor/activate.ts' }, external: ['vscode'] }),
  // In chunks, so that `status` does not wait for the code of the workflows to be parsed.
  build({
    ...node,
    entryPoints: ['extension/cli/main.ts'],
    outdir: 'dist/cli',
    format: 'esm',
    splitting: true,
    outExtension: { '.js': '.mjs' },
    banner: {
      js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);",
    },
  }),
  build({
    ...common,
    entryPoints: { dashboard: 'webview/main.tsx' },
    target: 'es2023',
    jsx: 'automatic',
    loader: { '.ttf': 'file' },
  }),
]);

writeFileSync('dist/cli.js', "#!/usr/bin/env node\nimport('./cli/main.mjs');\n", { mode: 0o755 });
writeFileSync('dist/config.schema.json', JSON.stringify(await configSchema()));
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices(results.map(({ metafile }) => metafile)));
