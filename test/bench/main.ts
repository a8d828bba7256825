import { availableParallelism, cpus } from 'node:os';
import { executing } from './executing';
import { linearity } from './linearity';
import { reading } from './reading';

const BENCHMARKS = { reading, linearity, executing };

async function main(names) {
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
  for (const name of names.length ? names : Object.keys(BENCHMARKS))
    await BENCHMARKS[name](process.env.BENCH_FOLDER);
}

void main(process.argv.slice(2));
