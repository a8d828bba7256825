import { BaseSequencer } from 'vitest/node';

/** Short files that take long. Vitest starts with the largest files where it has no times from an earlier run. */
const SLOW = /\/(demo|crash|auto|runFeatures|installs|hooks|projectTests|readCheck)\.test\.ts$/;

/** Starts the slow files first, so that no core is left alone with one at the end. */
export class SlowFirst extends BaseSequencer {
  async sort(files) {
    const usual = await super.sort(files);
    const isSlow = ({ moduleId }) => SLOW.test(moduleId);
    return [...usual.filter(isSlow), ...usual.filter((file) => !isSlow(file))];
  }
}
