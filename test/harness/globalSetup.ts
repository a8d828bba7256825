import { chromiumOptions } from '../../scripts/lib/chromium.mjs';
import { gsdCore } from '../../scripts/lib/gsdCore.mjs';
import { installVsCode } from '../../scripts/lib/installVsCode.mjs';
import { remove, scratch } from '../../scripts/lib/paths.mjs';
import { stageExtension } from '../../scripts/lib/stage.mjs';
import { packageScriptedModel } from '../scripted-model/vsix';

/** Installs and builds once for all workers, which learn of the results through their environment. */
export default async function globalSetup() {
  await chromiumOptions();
  installVsCode();
  gsdCore();
  // Nothing needs the network from here on, and reading these would slow the start of every Node.
  delete process.env.NODE_EXTRA_CA_CERTS;
  stageExtension();
  const folder = scratch('model');
  process.on('exit', () => remove(folder));
  process.env.GSD_TEST_MODEL_VSIX = await packageScriptedModel(folder);
}
