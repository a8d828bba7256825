import { progressLabel, statusLabel, undecodedNotice } from '../model/display/labels';
import { count } from '../model/lists';
import { livePhases, phaseProgress, projectProgress } from '../model/planning/lookup';
import { coverage } from '../model/progress/coverage';
import { nextStep } from '../model/progress/next';
import type { Block } from '../runs/user';
import { suggestionsFor } from './shared/suggestion';
import { ALL_KINDS, workflow } from './shared/workflow';

const RECENT_CLOSED = 3;

export const status = workflow({
  name: 'status',
  title: 'Show Status',
  help: 'Show where the work stands',
  operands: '',
  flags: {},
  kinds: ALL_KINDS,
  access: 'reads',
  async run(_words, _flags, { store }) {
    const project = await store.read();
    const phases = livePhases(project);
    const { done, total } = projectProgress(project);
    const earlier = phases.filter((phase) => phase.closed).slice(0, -RECENT_CLOSED);
    const items = phases
      .filter((phase) => !earlier.includes(phase))
      .map((phase) => ({
        text: `${phase.title} — ${statusLabel(phase.status)} ${progressLabel(phaseProgress(phase))}`.trim(),
      }));
    const open = phases
      .flatMap((phase) => phase.findings)
      .filter((finding) => finding.status === 'open').length;
    const unplanned = coverage(project).filter(({ state }) => state === 'unplanned').length;
    const step = nextStep(project);
    const notes = [
      ...project.undecoded.map(undecodedNotice),
      earlier.length && `${count(earlier.length, 'earlier phase')} closed.`,
      open && `${count(open, 'open finding')}.`,
      unplanned && `${count(unplanned, 'requirement')} in no plan.`,
    ].filter(Boolean);
    const details: Block[] = [
      { kind: 'list', items },
      ...(notes.length ? [{ kind: 'text' as const, text: notes.join(' ') }] : []),
      { kind: 'text', text: `Next: ${step.title}. ${step.why}` },
    ];
    const progress =
      project.kind === 'planning' ? `${count(total, 'plan')} executed` : `${count(total, 'task')} done`;
    return {
      status: 'done',
      message: `${project.label}: ${done} of ${progress}.`,
      details,
      next: suggestionsFor(step),
    };
  },
});
