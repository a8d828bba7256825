import { requirePhase } from '../model/planning/lookup';
import { addEmptyPhase, insertedId } from './shared/newPhases';
import { openProject } from './shared/preconditions';
import { workflow } from './shared/workflow';

export const insertPhase = workflow({
  name: 'insert-phase',
  title: 'Insert Phase',
  help: 'Insert a decimal phase after another',
  operands: 'PHASE [NAME…]',
  flags: {},
  kinds: ['planning'],
  access: 'edits',
  async run([after = '', ...words], _flags, context) {
    const project = await openProject(context);
    return addEmptyPhase(context, project, insertedId(project, requirePhase(project, after).id), words);
  },
});
