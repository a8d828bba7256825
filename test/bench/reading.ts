import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { median, ms, report, timeNode } from './measure';
import { copyOf } from './projects';

const PAIRS = 7;
const repeat = (times, run) => Array.from({ length: times }, run);
const peer = JSON.parse(process.env.BENCH_PEER);
const status = (cwd, ...nodeFlags) =>
  timeNode([...nodeFlags, resolve('dist/cli.js'), 'status', '--json'], { cwd, env: peer.env });

export function reading(folder) {
  const [godot, rds, tenfold] = [
    copyOf('godot-mcp', folder),
    copyOf('rds-csi', folder),
    copyOf('rds-csi', folder, 10),
  ];

  for (const [name, cwd] of Object.entries({ 'godot-mcp': godot, 'rds-csi': rds })) {
    const pairs = repeat(PAIRS, () => [
      status(cwd).time,
      timeNode([peer.script, 'planning', 'inspect'], { cwd, env: peer.env }).time,
    ]);
    const ratios = pairs.map(([ours, theirs]) => ours / theirs);
    const times = [0, 1].map((side) => ms(median(pairs.map((pair) => pair[side]))));
    report(
      `status over planning inspect, ${name}, worst pair`,
      Math.max(...ratios),
      0.5,
      `median ${median(ratios).toFixed(2)}, ${times.join(' against ')}`,
    );
  }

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
