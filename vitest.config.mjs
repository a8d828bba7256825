import { defineConfig } from 'vitest/config';
import { SlowFirst } from './test/support/slowFirst.mjs';

/** Prompts are imported as text, as esbuild does it. */
const markdownAsText = {
  name: 'markdown-as-text',
  transform: (text, id) => (id.endsWith('.md') ? `export default ${JSON.stringify(text)}` : undefined),
};

const suite = (name, options) => ({
  extends: true,
  test: { name, include: [`test/${name}/**/*.test.ts`], ...options },
});

export default defineConfig({
  plugins: [markdownAsText],
  define: { PACKAGE_VERSION: JSON.stringify('0.0.0-test') },
  test: {
    testTimeout: 60_000,
    // Most tests wait for git and other children, so no core is kept free.
    maxWorkers: '100%',
    sequence: { sequencer: SlowFirst },
    setupFiles: ['test/support/setup.ts'],
    projects: [
      // Loading the extension again would cost a second for each file. No test replaces a module.
      suite('unit', { isolate: false, unstubEnvs: true }),
      suite('integration', { isolate: false, unstubEnvs: true }),
      suite('corpus'),
      suite('agents', { isolate: false, testTimeout: 180_000 }),
    ],
  },
});
