import { build } from 'esbuild';
import { readFileSync } from 'node:fs';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

/** gray-matter only splits files for us, so its engines, `eval` among them, stay out of the bundles. */
const withoutMatterEngines = {
  name: 'without-matter-engines',
  setup(bundle) {
    bundle.onLoad({ filter: /gray-matter[\\/]lib[\\/]engines\.js$/ }, () => ({
      contents: 'module.exports = {}',
    }));
  },
};

const common = { bundle: true, minify: true, outdir: 'dist', logLevel: 'warning' };

const node = {
  ...common,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  loader: { '.md': 'text' },
  define: { PACKAGE_VERSION: JSON.stringify(version) },
  plugins: [withoutMatterEngines],
};

await Promise.all([
  build({ ...node, entryPoints: { extension: 'extension/editor/activate.ts' }, external: ['vscode'] }),
  build({ ...node, entryPoints: { cli: 'extension/cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
  build({
    ...common,
    entryPoints: { dashboard: 'webview/main.tsx' },
    target: 'es2023',
    jsx: 'automatic',
    loader: { '.ttf': 'file' },
  }),
]);
