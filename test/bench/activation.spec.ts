import { EXAMPLE } from '../../scripts/lib/paths.mjs';
import { expect, test } from '../harness';
import { median, report } from './measure';

test('activation on the example', async ({ open }) => {
  const editor = await open(EXAMPLE, { model: false });
  const times = [];
  for (let start = 0; start < 3; start++) {
    if (start > 0) await editor.page.reload().then(() => editor.ready());
    times.push(await editor.activationTime('GSD Workbench'));
  }
  report('activation, as the editor reports it, ms', median(times), null, `worst ${Math.max(...times)}`);
  expect(Math.min(...times)).toBeGreaterThan(0);
});
