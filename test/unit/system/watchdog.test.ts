import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, onTestFinished, test } from 'vitest';
import { folder } from '../../support/files';

/** Runs `source` in a Node of its own, where it can call `endGroupIfWeDie`. */
async function runWithLifeline(source) {
  const outfile = join(folder(), 'lifeline.cjs');
  await build({ entryPoints: ['extension/system/watchdog.ts'], outfile, bundle: true, platform: 'node' });
  const prelude = `const { endGroupIfWeDie } = require(${JSON.stringify(outfile)});`;
  return once(spawn(process.execPath, ['-e', prelude + source]), 'exit');
}

function sleepingGroup() {
  const leader = spawn('sleep', ['600'], { detached: true, stdio: 'ignore' });
  onTestFinished(() => void leader.kill());
  const endingSignal = once(leader, 'exit').then(([, signal]) => signal);
  return { leader, pid: leader.pid, endingSignal };
}

describe.skipIf(process.platform === 'win32')('the lifeline', () => {
  test('ends each group that is still ours after kill -9, and no other', async () => {
    const [first, released, last] = [sleepingGroup(), sleepingGroup(), sleepingGroup()];
    await runWithLifeline(`
      endGroupIfWeDie(${first.pid});
      const release = endGroupIfWeDie(${released.pid});
      endGroupIfWeDie(${last.pid});
      release();
      process.kill(process.pid, 'SIGKILL');`);
    expect([await first.endingSignal, await last.endingSignal]).toEqual(['SIGTERM', 'SIGTERM']);
    released.leader.kill('SIGHUP');
    expect(await released.endingSignal).toBe('SIGHUP');
  });

  test('does not keep us from exiting', async () => {
    const [code] = await runWithLifeline(`endGroupIfWeDie(${sleepingGroup().pid})();`);
    expect(code).toBe(0);
  });
});
