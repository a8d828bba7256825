import { check as checkProject, hasErrors } from '../model/checks/check';
import { type Diagnostic, tally } from '../model/checks/diagnostic';
import { worstFirst } from '../model/lists';
import { placeOf, requirePhase } from '../model/planning/lookup';
import type { Block } from '../runs/user';
import { ALL_KINDS, workflow } from './shared/workflow';

const MAX_LISTED = 30;

export const check = workflow({
  name: 'check',
  title: 'Check Plans',
  help: 'Find mistakes in the plans, without a model',
  operands: '[PHASE]',
  flags: {},
  kinds: ALL_KINDS,
  access: 'reads',
  async run([wanted], _flags, { store }) {
    const project = await store.read();
    const found = checkProject(project, wanted === undefined ? undefined : requirePhase(project, wanted));
    return {
      status: hasErrors(found) ? 'failed' : 'done',
      message: tally(found),
      details: diagnosticBlocks(found),
    };
  },
});

function diagnosticBlocks(diagnostics: readonly Diagnostic[]): Block[] {
  const items = worstFirst(diagnostics).map((found) => ({
    text: `${found.severity}: ${found.message}`,
    place: placeOf(found),
  }));
  const more =
    items.length > MAX_LISTED
      ? [{ text: `${items.length - MAX_LISTED} more are in the Problems view.` }]
      : [];
  return items.length ? [{ kind: 'list', items: [...items.slice(0, MAX_LISTED), ...more] }] : [];
}
