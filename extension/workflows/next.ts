import { nextStep } from '../model/progress/next';
import type { Block } from '../runs/user';
import { suggestionsFor } from './shared/suggestion';
import { ALL_KINDS, workflow } from './shared/workflow';

export const next = workflow({
  name: 'next',
  title: 'Show Next Step',
  help: 'Show the next step, and why',
  operands: '',
  flags: {},
  kinds: ALL_KINDS,
  access: 'reads',
  async run(_words, _flags, { store }) {
    const step = nextStep(await store.read());
    const details: Block[] = [{ kind: 'text', text: step.why, place: step.place ?? undefined }];
    return { status: 'done', message: step.title, details, next: suggestionsFor(step) };
  },
});
