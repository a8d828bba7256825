import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, vi } from 'vitest';

// Worktrees and journals go to a scratch folder, and git does not read the developer's own settings.
const state = mkdtempSync(join(tmpdir(), 'gsd-state-'));
const gitSettings = join(state, 'gitconfig');
// Every commit would start another git, to find that there is nothing to tidy.
writeFileSync(gitSettings, '[maintenance]\n\tauto = false\n');
Object.assign(process.env, {
  XDG_STATE_HOME: state,
  GIT_CONFIG_GLOBAL: gitSettings,
  GIT_CONFIG_NOSYSTEM: '1',
});
// No test uses the network, and reading these would slow the start of every Node that a check runs.
delete process.env.NODE_EXTRA_CA_CERTS;
// Under `npm run --silent`, the npm that a test starts would print no errors.
delete process.env.npm_config_loglevel;
afterAll(() => {
  // The next file may run in this same process.
  vi.unstubAllEnvs();
  rmSync(state, { recursive: true, force: true });
});
