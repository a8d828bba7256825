/** Loads a project as the editor does, in a fresh process, and prints what that cost. */
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workspace } from '../../extension/project/workspace';
import { median } from './measure';

async function main(root) {
  let [longestBlock, lastTurn, loading] = [0, performance.now(), true];
  const turn = () => {
    longestBlock = Math.max(longestBlock, performance.now() - lastTurn);
    lastTurn = performance.now();
    if (loading) setImmediate(turn);
  };
  setImmediate(turn);

  const workspace = new Workspace({ trusted: true }, console.error);
  const start = performance.now();
  await workspace.open([root]);
  const cold = performance.now() - start;
  loading = false;
  const block = longestBlock;

  const updates = [];
  for (const { path } of workspace.projects[0].phases
    .flatMap(({ plans }) => plans)
    .filter((_, index) => index % 5 === 0)) {
    appendFileSync(join(root, path), '\n');
    const changedAt = performance.now();
    await workspace.changed([join(root, path)]);
    updates.push(performance.now() - changedAt);
  }
  console.log(JSON.stringify({ cold, block, update: median(updates) }));
  process.exit(0);
}

void main(process.argv[2]);
