import { readFileSync } from 'node:fs';

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

/** gray-matter only splits files for us, so its engines, `eval` among them, stay out of the bundles. */
const withoutMatterEngines = {
  name: 'without-matter-engines',
  setup(bundle) {
    bundle.onLoad({ filter: /gray-matter[\\/]lib[\\/]engines\.js$/ }, () => ({
      contents: 'module.exports = {}',
    }));
  },
};

export const common = { bundle: true, minify: true, metafile: true, outdir: 'dist', logLevel: 'warning' };

export const node = {
  ...common,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  loader: { '.md': 'text' },
  define: { PACKAGE_VERSION: JSON.stringify(version) },
  plugins: [withoutMatterEngines],
};
