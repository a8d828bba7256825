import { availableParallelism } from 'node:os';
import { defineConfig } from '@playwright/test';

// Workers load this file again, and inherit the folder that the first process chose.
process.env.GSD_TEST_OUTPUT ??= `test-results/${process.pid}`;

export default defineConfig({
  globalSetup: './test/harness/globalSetup.ts',
  // The scripts are ES modules, which Node loads itself.
  build: { external: ['**/scripts/lib/*.mjs'] },
  outputDir: process.env.GSD_TEST_OUTPUT,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  // No retries: a test that passes only sometimes is a fault to fix.
  retries: 0,
  // An editor keeps two cores busy while it opens, and then often waits, so two cores take two editors.
  workers: Math.max(2, Math.floor(availableParallelism() / 2)),
  fullyParallel: true,
  // Generous, because every wait ends on its condition and only a failure waits this long.
  timeout: 360_000,
  expect: { timeout: 60_000 },
  use: { viewport: { width: 1440, height: 900 }, actionTimeout: 60_000, screenshot: 'only-on-failure' },
  projects: [
    { name: 'harness', testDir: 'test/scripted-model' },
    { name: 'editor', testDir: 'test/editor', testIgnore: '**/test/editor/corpus/**' },
    { name: 'corpus', testDir: 'test/editor/corpus' },
    { name: 'looks', testDir: 'test/looks' },
    { name: 'bench', testDir: 'test/bench' },
  ],
});
