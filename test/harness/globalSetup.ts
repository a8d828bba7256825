import { chromiumOptions } from '../../scripts/lib/chromium.mjs';
import { installVsCode } from '../../scripts/lib/installVsCode.mjs';
import { remove, scratch } from '../../scripts/lib/paths.mjs';
import { stageExtension } from '../../scripts/lib/stage.mjs';
import { packageScriptedModel } from '../scripted-model/vsix';

/** Installs and builds once for all workers, which learn of the results through their environment. */
export default async function globalSetup() {
  await chromiumOptions();
  installVsCode();
  stageExtension();
  const folder = scratch('model');
  process.on('exit', () => remove(folder));
  process.env.GSD_TEST_MODEL_VSIX = await packageScriptedModel(folder);
}
