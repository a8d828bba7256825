// npm run test:install: fetches ahead of time what the suites would each fetch when they first need it.
import { chromiumOptions } from './lib/chromium.mjs';
import { main } from './lib/commands.mjs';
import { installDependencies } from './lib/dependencies.mjs';
import { gsdCore } from './lib/gsdCore.mjs';
import { installVsCode } from './lib/installVsCode.mjs';

await main(async () => {
  installDependencies();
  gsdCore();
  installVsCode();
  await chromiumOptions();
});
