// npm run bench [-- name…]: measures the targets of docs/performance.md, and fails if one is missed.
import { join } from 'node:path';
import { build } from 'esbuild';
import { node } from './lib/bundling.mjs';
import { main, succeeds } from './lib/commands.mjs';
import { gsdCore } from './lib/gsdCore.mjs';
import { remove, scratch } from './lib/paths.mjs';

await main(async () => {
  const folder = scratch('bench');
  process.on('exit', () => remove(folder));
  await build({
    ...node,
    minify: false,
    outdir: folder,
    entryPoints: ['test/bench/main.ts', 'test/bench/inProcess.ts'],
  });
  const env = { ...process.env, BENCH_FOLDER: folder, BENCH_PEER: JSON.stringify(gsdCore()) };
  if (!succeeds(process.execPath, [join(folder, 'main.js'), ...process.argv.slice(2)], { env }))
    process.exitCode = 1;
});
