import { rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { median, ms, report, timeNode } from './measure';
import { copyOf, planningProjects } from './projects';

const repeat = (times, run) => Array.from({ length: times }, run);
const peer = JSON.parse(process.env.BENCH_PEER);
const status = (cwd, ...nodeFlags) =>
  timeNode([...nodeFlags, resolve('dist/cli.js'), 'status', '--json'], { cwd, env: peer.env });

/** All that any reader of these files must do. */
const ONLY_READ = `const fs = require('node:fs');
const entries = fs.readdirSync('.planning/phases', { recursive: true, withFileTypes: true });
const texts = entries.filter((one) => one.isFile()).map((one) => fs.readFileSync(one.parentPath + '/' + one.name, 'utf8').length);
console.log(texts.length);`;

/** Times two things in turn, and gives the median of their ratios. */
function compare(pairs, first, second) {
  const all = repeat(pairs, () => [first().time, second().time]);
  const times = [0, 1].map((side) => ms(median(all.map((pair) => pair[side]))));
  return { ratio: median(all.map(([one, other]) => one / other)), detail: times.join(' against ') };
}

export function starting(folder) {
  const onlyRead = join(folder, 'onlyRead.cjs');
  writeFileSync(onlyRead, ONLY_READ);
  for (const name of ['godot-mcp', 'rds-csi']) {
    const cwd = copyOf(name, folder);
    const floor = () => timeNode([onlyRead], { cwd, env: peer.env });
    const uncompiled = () => {
      rmSync(join(peer.env.HOME, '.cache'), { recursive: true, force: true });
      return status(cwd);
    };
    const first = compare(5, uncompiled, floor);
    report(`the first status of an install over only reading, ${name}`, first.ratio, null, first.detail);
    const later = compare(41, () => status(cwd), floor);
    report(`status over only reading, ${name}`, later.ratio, 2.5, later.detail);
  }
  const node = (...args) => timeNode(args, { env: peer.env });
  const version = compare(
    15,
    () => node('dist/cli.js', '--version'),
    () => node('-e', '0'),
  );
  report('--version over bare Node', version.ratio, null, version.detail);

  for (const name of planningProjects()) {
    const cwd = copyOf(name, folder);
    const inspect = () => timeNode([peer.script, 'planning', 'inspect'], { cwd, env: peer.env });
    const { ratio, detail } = compare(9, () => status(cwd), inspect);
    report(`status over planning inspect, ${name}`, ratio, 0.5, detail);
  }
}

export function reading(folder) {
  const [rds, tenfold] = [copyOf('rds-csi', folder), copyOf('rds-csi', folder, 10)];
  const probe = join(folder, 'memory.cjs');
  writeFileSync(probe, "process.on('exit', () => console.error(process.resourceUsage().maxRSS));");
  const large = repeat(3, () => status(tenfold, '--require', probe));
  const plans = JSON.parse(large[0].stdout).projects[0].phases.flatMap((phase) => phase.plans).length;
  const time = median(large.map((run) => run.time));
  report(
    'ten times rds-csi over once',
    time / median(repeat(3, () => status(rds).time)),
    12,
    `${ms(time)} for ${plans} plans`,
  );
  report('ten times rds-csi, peak MB', Math.max(...large.map((run) => Number(run.stderr))) / 1024, 300);

  const load = (root) => repeat(3, () => JSON.parse(timeNode([join(folder, 'inProcess.js'), root]).stdout));
  const [once, many] = [load(rds), load(tenfold)];
  const [update, cold] = ['update', 'cold'].map((key) => median(once.map((run) => run[key])));
  report(
    'one changed file over a cold load',
    update / cold,
    0.05,
    `${ms(update)} against ${ms(cold)}, checks included`,
  );
  report('longest block while loading rds-csi, ms', median(once.map((run) => run.block)), 50);
  report('longest block while loading ten times rds-csi, ms', median(many.map((run) => run.block)), 50);
}
