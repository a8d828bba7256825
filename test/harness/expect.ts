import { expect as plainExpect, type ExpectMatcherState, type Locator } from '@playwright/test';

/**
 * Playwright's matcher, after a wait for the element to exist. Each time that the matcher itself finds no
 * element, it describes the whole workbench for a possible report, which takes a fifth of a core during a run.
 */
function onceAttached(name: 'toBeVisible' | 'toContainText') {
  return async function (this: ExpectMatcherState, locator: Locator, ...args: unknown[]) {
    const { timeout = this.timeout } = (args.at(-1) ?? {}) as { timeout?: number };
    if (!this.isNot) await locator.first().waitFor({ state: 'attached', timeout });
    const matchers = this.isNot ? plainExpect(locator).not : plainExpect(locator);
    await matchers[name](...args);
    // A mismatch has been thrown by now.
    return { pass: !this.isNot, message: () => '' };
  };
}

export const expect = plainExpect.extend({
  toBeVisible: onceAttached('toBeVisible'),
  toContainText: onceAttached('toContainText'),
});
