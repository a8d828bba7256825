import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { common, node } from './scripts/lib/bundling.mjs';
import { buildCli } from './scripts/lib/cliBundles.mjs';
import { configSchema } from './scripts/lib/configSchema.mjs';
import { notices } from './scripts/lib/notices.mjs';

rmSync('dist', { recursive: true, force: true });

const results = await Promise.all([
  build({ ...node, entryPoints: { extension: 'extension/editor/activate.ts' }, external: ['vscode'] }),
  buildCli(),
  build({
    ...common,
    entryPoints: { dashboard: 'webview/main.tsx' },
    target: 'es2023',
    jsx: 'automatic',
    loader: { '.ttf': 'file' },
  }),
]);

writeFileSync('dist/config.schema.json', JSON.stringify(await configSchema()));
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices(results.map(({ metafile }) => metafile)));
