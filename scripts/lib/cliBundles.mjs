import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { node } from './bundling.mjs';

/** Leaves out all that `import()` names, which the commands that only read never reach. */
const withoutOnDemand = {
  name: 'without-on-demand',
  setup(bundle) {
    bundle.onResolve({ filter: /^\./ }, ({ kind }) =>
      kind === 'dynamic-import' ? { external: true } : null,
    );
  },
};

/** Large libraries that reading a project seldom calls, with the functions of theirs that we import. */
const SELDOM_CALLED = {
  yaml: ['parseDocument', 'stringify'],
  unbash: ['parse', 'forEachChild'],
  'picomatch/posix': ['default'],
  'cross-spawn': ['default'],
};

/** Puts off running those libraries until their first call. An import that the table lacks fails the build. */
const onFirstCall = {
  name: 'on-first-call',
  setup(bundle) {
    bundle.onResolve({ filter: /^[\w/-]+$/ }, ({ path, kind }) =>
      kind === 'import-statement' && path in SELDOM_CALLED ? { path, namespace: 'on-first-call' } : null,
    );
    bundle.onLoad({ filter: /./, namespace: 'on-first-call' }, ({ path }) => {
      const forward = (name) =>
        name === 'default'
          ? `export default (...args) => require('${path}')(...args);`
          : `export const ${name} = (...args) => require('${path}').${name}(...args);`;
      return { contents: SELDOM_CALLED[path].map(forward).join('\n'), resolveDir: '.' };
    });
  },
};

const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One function of `require`, in ASCII, as `system/codeCache.ts` expects it. */
async function bundleMain(name, entry, plugins) {
  const result = await build({
    ...node,
    entryPoints: { [name]: `extension/cli/${entry}.ts` },
    plugins: [...node.plugins, ...plugins],
    // Without raw templates, other characters remain only in patterns, where an escape means the same.
    supported: { 'dynamic-import': false, 'template-literal': false },
    banner: { js: '(function (require) {' },
    footer: { js: '})' },
  });
  const text = readFileSync(`dist/${name}.js`, 'utf8').replace(/[\u0080-\uffff]/g, escaped);
  writeFileSync(`dist/${name}.js`, text);
  return { ...result, text };
}

/** Builds `dist/cli.js` and the bundles that it chooses from. Gives the result for the full one. */
export async function buildCli() {
  const [full, queries] = await Promise.all([
    bundleMain('cli-full', 'main', []),
    bundleMain('cli-queries', 'queriesMain', [withoutOnDemand, onFirstCall]),
  ]);
  const hash = createHash('sha256').update(full.text).update(queries.text).digest('hex').slice(0, 16);
  await build({
    ...node,
    entryPoints: { cli: 'extension/cli/launch.ts' },
    define: { BUNDLE_HASH: JSON.stringify(hash) },
    banner: { js: '#!/usr/bin/env node' },
  });
  return full;
}
