/** All that an editor test imports. docs/testing.md shows how to use it. */
export { answer, call, fail, hang, sequence } from '../scripted-model/script';
export { writePhase3 } from '../scripted-model/phase3';
export { expect } from './expect';
export { test } from './fixtures';
export { corpus, EXAMPLE } from './sources';
export { seriousViolations } from './accessibility';
