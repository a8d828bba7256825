import { coverage } from '../model/progress/coverage';
import { progressLabel, statusLabel, undecodedNotice } from '../model/display/labels';
import { count } from '../model/lists';
import { livePhases, phaseProgress, projectProgress } from '../model/planning/lookup';
import { nextStep, type Step } from '../model/progress/next';
import type { Block } from '../runs/user';
import { ALL_KINDS, type Suggestion, workflow } from './workflow';

const RECENT_CLOSED = 3;

function suggestion({ workflow, args, verb, following }: Step): Suggestion[] {
  return [
    ...(workflow ? [{ label: verb, workflow, args }] : []),
    ...(following ? suggestion(following) : []),
  ];
}

export const status = workflow({
  name: 'status',
  title: 'Show Status',
  help: 'Show where the work stands',
  operands: '',
  flags: {},
  kinds: ALL_KINDS,
  reach: 'reads',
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
      next: suggestion(step),
    };
  },
});

export const next = workflow({
  name: 'next',
  title: 'Show Next Step',
  help: 'Show the next step, and why',
  operands: '',
  flags: {},
  kinds: ALL_KINDS,
  reach: 'reads',
  async run(_words, _flags, { store }) {
    const step = nextStep(await store.read());
    const details: Block[] = [{ kind: 'text', text: step.why, place: step.place ?? undefined }];
    return { status: 'done', message: step.title, details, next: suggestion(step) };
  },
});
