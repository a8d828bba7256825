import { addEmptyPhase, nextPhaseNumber } from './shared/newPhases';
import { openProject } from './shared/preconditions';
import { workflow } from './shared/workflow';

export const addPhase = workflow({
  name: 'add-phase',
  title: 'Add Phase',
  help: 'Add a phase at the end of the roadmap',
  operands: '[NAME…]',
  flags: {},
  kinds: ['planning'],
  access: 'edits',
  run: async (words, _flags, context) =>
    addEmptyPhase(context, await openProject(context), String(await nextPhaseNumber(context)), words),
});
