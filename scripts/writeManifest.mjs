// npm run manifest: brings package.json in line with the catalog of workflows, the tools and the agents.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { node } from './lib/bundling.mjs';
import { generatedManifest } from './lib/manifest.mjs';
import { remove, ROOT, scratch } from './lib/paths.mjs';

const contents = `
  export { CATALOG } from './extension/workflows/catalog';
  export { TOOLS } from './extension/workflows/shared/tools/tools';
  export { OUTSIDE_AGENTS } from './extension/agents/outside/catalog';
  export { toJSONSchema } from 'zod';`;

const outdir = scratch('manifest');
await build({ ...node, stdin: { contents, resolveDir: ROOT }, outdir });
const lists = createRequire(import.meta.url)(join(outdir, 'stdin.js'));
remove(outdir);

const path = join(ROOT, 'package.json');
const manifest = generatedManifest(JSON.parse(readFileSync(path, 'utf8')), lists);
writeFileSync(path, `${JSON.stringify(manifest, null, 2)}\n`);
