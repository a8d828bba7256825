import { appendFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'node:util';
import Mocha from 'mocha';

/** The editor calls this, on the desktop and in the browser alike. */
export async function run(): Promise<void> {
  // On the console the report would drown in the editor's own log. The runner prints this file.
  const report = join(__dirname, 'report.txt');
  Mocha.reporters.Base.consoleLog = (...args: unknown[]) => appendFileSync(report, `${format(...args)}\n`);

  const mocha = new Mocha({ timeout: 60_000, failZero: true, forbidOnly: true, forbidPending: true });
  for (const name of readdirSync(__dirname)) {
    if (name.endsWith('.test.js')) mocha.addFile(join(__dirname, name));
  }
  const failures = await new Promise<number>((resolve) => mocha.run(resolve));
  if (failures) throw new Error(`${failures} host tests failed.`);
}
