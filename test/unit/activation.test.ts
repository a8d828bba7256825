import { readFileSync } from 'node:fs';
import picomatch from 'picomatch';
import { expect, test } from 'vitest';
import { KIRO, OPENSPEC, SPEC_KIT, TASK_MASTER } from '../support/otherTools';

const { activationEvents } = JSON.parse(readFileSync('package.json', 'utf8'));
const patterns = activationEvents.flatMap((event) => event.split('workspaceContains:').slice(1));

test.each(Object.entries({ SPEC_KIT, KIRO, OPENSPEC, TASK_MASTER }))(
  'the task file of %s alone activates the extension',
  (_kind, files) => {
    const taskFile = Object.keys(files).find((path) => /(tides\/tasks\.md|tasks\.json)$/.test(path));
    expect(picomatch.isMatch(taskFile, patterns, { dot: true })).toBe(true);
  },
);
