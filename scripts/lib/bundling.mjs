import { readFileSync } from 'node:fs';

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

/** gray-matter only splits files for us, so its engines, `eval` among them, stay out of the bundles. */
const leanGrayMatter = {
  name: 'lean-gray-matter',
  setup(bundle) {
    bundle.onLoad({ filter: /gray-matter[\\/]lib[\\/]engines\.js$/ }, () => ({
      contents: 'module.exports = {}',
    }));
    // It would also copy each text to bytes and look it up in a cache, neither of which we use.
    bundle.onLoad({ filter: /gray-matter[\\/](index|lib[\\/]to-file)\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8')
        .replace('utils.toBuffer(file.content)', 'file.content')
        .replace('cached = matter.cache[file.content]', 'cached = null'),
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
  plugins: [leanGrayMatter],
};
