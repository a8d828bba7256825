import { findHazards } from '../../formats/code/hazards';
import { carryOver, isOpenFinding } from '../../formats/planning/review/carryOver';
import { type NewFinding, renderReview } from '../../formats/planning/review/write';
import { cleanPath } from '../../formats/text/references';
import { setting } from '../../model/config/config';
import { count } from '../../model/lists';
import { padded } from '../../model/planning/ids';
import type { Phase, Project } from '../../model/planning/project';
import { withinRoot } from '../../model/progress/conflicts';
import { lineCount } from '../../project/sourceFiles';
import type { RunContext } from '../../runs/context';
import { folderOf, keepDiscarded, phaseFile, put, record } from '../../runs/records';
import { openPhase, phaseArgument, subjectOf } from '../shared/preconditions';
import { scratchEdit } from '../shared/scratch';
import { ALL_KINDS, type Outcome, workflow } from '../shared/workflow';
import { readByModel } from './reading';
import { reviewable, reviewScope } from './scope';
import { shownFixed } from './verdicts';

export const review = workflow({
  name: 'review',
  title: 'Review Phase',
  help: "Review a phase's code for bugs and security faults",
  operands: 'PHASE',
  flags: {
    depth: {
      help: 'quick needs no model; deep follows calls across files',
      choices: ['quick', 'standard', 'deep'],
    },
    files: { help: 'Review these files or folders', value: 'PATH', many: true },
    base: { help: 'Where the summaries name no files, review what changed since this commit', value: 'REV' },
    fix: { help: 'Go on to fix what is found' },
  },
  kinds: ALL_KINDS,
  access: 'changes',
  modelOptional: true,
  async run([wanted], flags, context) {
    const { project, phase } = await openPhase(context, wanted);
    const scope = await reviewScope(context, phase, flags);
    await context.journal.begin(subjectOf(phase));
    const reviewed = await reviewFiles(context, project, phase, {
      key: 'review',
      scope,
      depth: flags.depth ?? setting(project.config, 'workflow.code_review_depth'),
    });

    const findings = (await openPhase(context, phase.key)).phase.findings.filter(isOpenFinding);
    const items = findings.map(({ id, title, locations: [at] }) => ({
      text: `${id} ${title}`,
      place: at ? { path: at.file, line: at.line ?? 1 } : undefined,
    }));
    const ifReviewed = findings.length ? 'issues_found' : 'clean';
    const result = reviewed.files === 0 ? 'skipped' : ifReviewed;
    const tally = reviewed.files
      ? `${count(findings.length, 'finding')} in ${count(reviewed.files, 'file')}.`
      : 'Skipped: no file in the scope is one to review.';
    const message = [tally, ...reviewed.carried].join(' ');
    const fix = { workflow: 'fix', args: [phaseArgument(phase, project)] };
    const outcome: Outcome = { status: 'done', result, message, details: [{ kind: 'list', items }] };
    if (findings.length === 0) return outcome;
    return flags.fix ? { ...outcome, onward: fix } : { ...outcome, next: [{ label: 'Fix', ...fix }] };
  },
});

/**
 * Writes REVIEW.md. Resolves to the number of files reviewed, and to sentences on what became of earlier
 * findings. A batch that fails fails the whole review.
 */
export async function reviewFiles(
  context: RunContext,
  project: Project,
  phase: Phase,
  request: ReviewRequest,
): Promise<{ files: number; carried: string[] }> {
  const { text, files, carried } = await reviewText(context, project, phase, request);
  if (text === null) return { files, carried };
  const path = phaseFile(phase, project, 'REVIEW');
  await keepDiscarded(context, path);
  await record(context, {
    key: request.key,
    edits: [...(phase.section ? [scratchEdit()] : []), put(path, text)],
    subject: `docs(${padded(phase.id)}): add code review report`,
  });
  return { files, carried };
}

interface ReviewRequest {
  key: string;
  scope: string[];
  depth: string;
}

/** The text is null where nothing was reviewed, and an earlier review stands. */
export async function reviewText(
  context: RunContext,
  project: Project,
  phase: Phase,
  { key, scope, depth }: ReviewRequest,
): Promise<{ text: string | null; files: number; carried: string[] }> {
  const files = await reviewable(context, scope);
  if (files.length === 0 && phase.findings.length > 0) return { text: null, files: 0, carried: [] };
  const byCode = files.flatMap(({ path, text }) =>
    findHazards(text, path).map((hazard) => ({ ...hazard, file: path, byScan: true as const })),
  );
  const { findings: byModel, fixed: claims } =
    depth === 'quick'
      ? { findings: [], fixed: [] }
      : await readByModel(context, project, phase, key, files, depth === 'deep');
  const placed = [...byCode, ...byModel].flatMap((finding): NewFinding[] => {
    const file = files.find(({ path }) => path === withinRoot(cleanPath(finding.file), project.root));
    return file && finding.line >= 1 && finding.line <= lineCount(file.text)
      ? [{ ...finding, file: file.path, source: file.text.split('\n')[finding.line - 1] ?? '' }]
      : [];
  });
  const found = [
    ...new Map(
      placed.map((finding) => [`${finding.file}:${finding.line} ${finding.title}`, finding]),
    ).values(),
  ];
  const path = phaseFile(phase, project, 'REVIEW');
  const fixed = await shownFixed(context, phase.findings, claims);
  const { kept, closed, fresh } = carryOver({
    text: (await context.store.text(path)) ?? '',
    earlier: phase.findings,
    found,
    sources: new Map(files.map((file) => [file.path, file.text])),
    fixed,
  });
  const stillOpen = kept.filter((finding) => finding.isOpen).map(({ id }) => id);
  const unproven = stillOpen.filter((id) => !fixed.has(id) && claims.some((claim) => claim.id === id));
  const listing = (label: string, ids: string[]) => (ids.length ? [`${label}: ${ids.join(', ')}.`] : []);
  const carried = [
    ...listing('Still open from an earlier review', stillOpen),
    ...listing('Now fixed', closed),
    ...listing('Said to be fixed, with no changed code to show for it', unproven),
  ];

  const unplaced = byCode.length + byModel.length - placed.length;
  const leftOut = `Left out: ${count(unplaced, 'finding')} at a file or line that is not in the scope.`;
  if (unplaced) context.user.show({ kind: 'text', text: leftOut });
  const notes = [
    `${count(files.length, 'file')} reviewed at ${depth} depth.`,
    ...carried,
    ...(unplaced ? [leftOut] : []),
  ];
  const head = {
    folder: folderOf(phase, project),
    title: phase.title,
    depth,
    files: files.map((file) => file.path),
    notes,
  };
  const taken = [...(phase.folder?.fixReport?.value.keys() ?? [])];
  const text = renderReview(head, fresh, { kept, taken }, new Date());
  return { text, files: files.length, carried };
}
