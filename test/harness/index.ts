/** All that an editor test imports. docs/testing.md shows how to use it. */
export { expect } from '@playwright/test';
export { answer, call, delay, fail, hang, say, sequence, type Script } from '../scripted-model/script';
export { writePhase3 } from '../scripted-model/phase3';
export type { Editor } from './editor';
export { test } from './fixtures';
export { corpus, EXAMPLE } from './sources';
