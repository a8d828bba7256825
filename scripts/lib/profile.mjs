import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { remove, scratch } from './paths.mjs';

const OFFLINE_SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoUpdate': false,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'remote.autoForwardPorts': false,
  'typescript.disableAutomaticTypeAcquisition': true,
};

/** A throwaway home for an editor's settings, extensions and state. */
export function createProfile() {
  const folder = scratch('profile');
  for (const name of ['user/User', 'home', 'tmp']) mkdirSync(join(folder, name), { recursive: true });

  const profile = {
    folder,
    args: [`--user-data-dir=${folder}/user`, `--extensions-dir=${folder}/extensions`, '--disable-telemetry'],
    /** An environment that holds none of the user's tokens, keys or git settings. */
    env: { PATH: process.env.PATH, HOME: join(folder, 'home'), TMPDIR: join(folder, 'tmp') },
    /** Where a served editor writes machine settings. */
    machineSettings: join(folder, 'user/Machine/settings.json'),
    writeSettings(settings) {
      remove(profile.machineSettings);
      const text = JSON.stringify({ ...OFFLINE_SETTINGS, ...settings }, null, 2);
      writeFileSync(join(folder, 'user/User/settings.json'), text);
    },
  };
  profile.writeSettings({});
  return profile;
}
