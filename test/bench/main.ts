import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { executing, size } from './executing';
import { linearity } from './linearity';
import { reading, starting } from './reading';

function dashboard() {
  if (spawnSync('npx playwright test --project=bench', { shell: true, stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}

const BENCHMARKS = { starting, reading, linearity, executing, size, dashboard };

async function main(names) {
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
  for (const name of names.length ? names : Object.keys(BENCHMARKS))
    await BENCHMARKS[name](process.env.BENCH_FOLDER);
}

void main(process.argv.slice(2));
