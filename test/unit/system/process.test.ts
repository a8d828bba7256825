import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runProcess } from '../../../extension/system/process';
import { runCommand } from '../../../extension/system/shell';
import { folder } from '../../support/files';

const windows = process.platform === 'win32';
const node = (source, options = {}) =>
  runProcess(process.execPath, ['-e', source], { cwd: folder(), ...options });
const shell = (source, { timeoutMs = 50_000, after = '' } = {}) =>
  runCommand(`"${process.execPath}" script.cjs${after}`, {
    cwd: folder({ 'script.cjs': source }),
    signal: new AbortController().signal,
    timeoutMs,
  });

const FOR_EVER = 'setInterval(() => {}, 1000)';
/** A program whose child ignores SIGTERM and prints its own id. */
const withChild = (options) => `
  const source = 'process.on("SIGTERM", () => {}); console.log(process.pid); ${FOR_EVER}';
  const child = require('child_process').spawn(process.execPath, ['-e', source], ${JSON.stringify(options)});`;

function running(pid) {
  try {
    if (windows) return process.kill(pid, 0);
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).includes('Z');
  } catch {
    return false;
  }
}
const ended = (pid) => expect.poll(() => running(pid), { timeout: 20_000 }).toBe(false);

describe('runProcess', () => {
  test('gives the exit code and both streams', async () => {
    const result = await node('console.log("out"); console.error("err"); process.exitCode = 3');
    expect(result).toEqual({ code: 3, stdout: 'out\n', stderr: 'err\n', timedOut: false });
  });

  test('passes arguments as they are, with no shell', async () => {
    const args = ['a b', '$(echo x)', '; echo y', '"', '*'];
    const cwd = folder({ 'args.cjs': 'console.log(JSON.stringify(process.argv.slice(2)))' });
    const { stdout } = await runProcess(process.execPath, ['args.cjs', ...args], { cwd });
    expect(JSON.parse(stdout)).toEqual(args);
  });

  test('keeps large input and output whole, across chunk boundaries', async () => {
    const input = '€'.repeat(500_000);
    expect((await node('process.stdin.pipe(process.stdout)', { input })).stdout === input).toBe(true);
  });

  test('closes standard input, and survives a child that does not read it', async () => {
    expect((await node('process.stdin.pipe(process.stdout)')).code).toBe(0);
    expect((await node('process.exit(2)', { input: 'x'.repeat(2_000_000) })).code).toBe(2);
  });

  test('reports lines, the unfinished last one included', async () => {
    const lines = [];
    await node('process.stdout.write("a\\r\\nb\\nc"); console.error("no")', {
      onLine: (line) => lines.push(line),
    });
    expect(lines).toEqual(['a', 'b', 'c']);
  });

  test('says which program is missing', async () => {
    await expect(runProcess('gsd-no-such-program', [], { cwd: folder() })).rejects.toThrow(/Could not start/);
  });

  test('starts nothing once cancelled', async () => {
    const cwd = folder();
    const run = node('require("fs").writeFileSync("ran", "")', { cwd, signal: AbortSignal.abort() });
    await expect(run).rejects.toMatchObject({ reason: 'cancelled' });
    expect(existsSync(join(cwd, 'ran'))).toBe(false);
  });

  test.each([false, true])('cancelling ends a stubborn grandchild (detached: %s)', async (detached) => {
    const controller = new AbortController();
    let pid;
    const run = node(withChild({ stdio: 'inherit', detached }), {
      signal: controller.signal,
      onLine: (line) => {
        pid = Number(line);
        controller.abort();
      },
    });
    await expect(run).rejects.toMatchObject({ reason: 'cancelled' });
    expect(pid).toBeGreaterThan(0);
    await ended(pid);
  });

  test('a timeout is no pass, even if the child answers it with exit code 0', async () => {
    const result = await node(`process.on('SIGTERM', () => process.exit(0)); ${FOR_EVER}`, {
      timeoutMs: 500,
    });
    expect(result).toMatchObject({ code: null, timedOut: true });
  });

  test('does not wait for a background child that holds the pipes', async () => {
    const source = `${withChild({ stdio: 'inherit' })} console.error(child.pid); child.unref();`;
    const result = await node(source, { timeoutMs: 50_000 });
    expect(result).toMatchObject({ code: 0, timedOut: false });
    expect(Number(result.stderr)).toBeGreaterThan(0);
    await ended(Number(result.stderr));
  });
});

describe('runCommand', () => {
  test('uses the shell, with CI set', async () => {
    const { code, output } = await shell('console.error(process.env.CI)', { after: ' && exit 4' });
    expect({ code, output }).toEqual({ code: 4, output: 'true\n' });
  });

  test('strips terminal escapes', async () => {
    const { output } = await shell('process.stdout.write("\\x1b[31mred\\x1b[0m\\x1b[2K\\x00\\r\\n\\tnext")');
    expect(output).toBe('red\n\tnext');
  });

  test('keeps the start and the end of a flood', async () => {
    const { output } = await shell('console.log("first" + "x".repeat(5e6) + "last")');
    expect(output).toMatch(/^firstx+\n\[\d+ characters left out\]\nx+last\n$/);
    expect(output.length).toBeLessThan(16_100);
  });

  test('ends a command that never would', async () => {
    expect(await shell(FOR_EVER, { timeoutMs: 200 })).toMatchObject({ code: null, timedOut: true });
  });
});
