import type { Finding } from '../model/basics';
import { baseName } from '../model/ids';
import { maskLeaks } from '../model/leaks';
import { appendToSection, setFrontKey } from './edits';
import { code, inline, paragraphs, prose, section, withFrontMatter } from './render';
import { statesOutcome } from './review';

export interface NewFinding {
  severity: Finding['severity'];
  file: string;
  line: number;
  title: string;
  issue: string;
  fix: string;
  /** The line as it stood, by which a reader can tell later whether it has moved. */
  source: string;
}

export interface ReviewHead {
  folder: string;
  title: string;
  depth: string;
  files: string[];
  notes: string[];
}

const KINDS = [
  { severity: 'critical', prefix: 'CR', heading: 'Critical Issues' },
  { severity: 'warning', prefix: 'WR', heading: 'Warnings' },
  { severity: 'info', prefix: 'IN', heading: 'Info' },
] as const;

const fingerprint = (line: string) =>
  maskLeaks(line)
    .replace(/[\s`]+/g, ' ')
    .trim()
    .slice(0, 200)
    .trim();

/** Numbers go on past the `taken` ids of a fix report, so that no new finding passes for an old, fixed one. */
export function renderReview(
  { folder, title, depth, files, notes }: ReviewHead,
  findings: readonly NewFinding[],
  taken: readonly string[],
  at: Date,
): string {
  const of = (severity: string) => findings.filter((finding) => finding.severity === severity);
  const counts = {
    critical: of('critical').length,
    warning: of('warning').length,
    info: of('info').length,
    total: findings.length,
  };
  const status = files.length === 0 ? 'skipped' : findings.length ? 'issues_found' : 'clean';
  const sections = KINDS.map(({ severity, prefix, heading }) => {
    const highest = Math.max(
      0,
      ...taken.filter((id) => id.startsWith(`${prefix}-`)).map((id) => parseInt(id.slice(3))),
    );
    const entries = of(severity).map((finding, index) =>
      paragraphs(
        `### ${prefix}-${String(highest + index + 1).padStart(2, '0')}: ${openTitle(finding.title)}`,
        `**File:** ${code(`${finding.file}:${finding.line}`)}`,
        fingerprint(finding.source) && `**Code:** ${code(fingerprint(finding.source))}`,
        `**Issue:** ${inline(finding.issue)}`,
        `**Fix:**\n${prose(finding.fix)}`,
      ),
    );
    return section(`## ${heading}`, ...entries);
  });
  return withFrontMatter(
    {
      phase: baseName(folder),
      reviewed: at.toISOString(),
      depth,
      files_reviewed: files.length,
      files_reviewed_list: files,
      findings: counts,
      status,
    },
    `# ${inline(title)} - Code Review`,
    section('## Summary', ...notes.map(inline)),
    ...sections,
  );
}

export interface FixOutcome {
  id: string;
  title: string;
  /** Null where it was not fixed. */
  fix: { files: string[]; commit: string; isLogic: boolean } | null;
  /** What was done, or why not. */
  note: string;
}

/** Adds one round's outcomes to a fix report. Earlier rounds stay, and the front matter speaks of this one. */
export function withFixes(
  existing: string | null,
  reviewPath: string,
  outcomes: readonly FixOutcome[],
  iteration: number,
  at: Date,
): string {
  const fixed = outcomes.filter(({ fix }) => fix).length;
  const keys = {
    fixed_at: at.toISOString(),
    iteration,
    findings_in_scope: outcomes.length,
    fixed,
    skipped: outcomes.length - fixed,
    status: fixed === outcomes.length ? 'all_fixed' : fixed ? 'partial' : 'none_fixed',
  };
  let text =
    existing ??
    withFrontMatter({ phase: reviewPath.split('/').at(-2), review_path: reviewPath }, '# Review Fixes');
  for (const [key, value] of Object.entries(keys)) text = setFrontKey(text, key, value);
  return outcomes.reduce(withOutcome, text);
}

export function withOutcome(text: string, { id, title, fix, note }: FixOutcome): string {
  const fields = fix
    ? [
        `**Status:** fixed${fix.isLogic ? ': requires human verification' : ''}`,
        `**Files modified:** ${fix.files.map(code).join(', ')}`,
        `**Commit:** ${fix.commit}`,
        `**Applied fix:** ${inline(note)}`,
      ]
    : [`**Reason:** ${inline(note)}`];
  const heading = fix ? 'Fixed Issues' : 'Skipped Issues';
  return appendToSection(
    text,
    new RegExp(`^${heading}`, 'i'),
    `### ${id}: ${inline(title)}\n\n${fields.join('\n')}`,
    `## ${heading}`,
  );
}

/**
 * Where a finding's line is now. It is stale where the recorded code is gone or, with none recorded,
 * where the file has changed since the review.
 */
export function relocate(
  findingText: string,
  line: number,
  source: string,
  changedSince: boolean,
): { line: number; stale: boolean } {
  const lines = source.split('\n');
  const recorded = /^\*\*Code:\*\* `(.*)`$/m.exec(findingText)?.[1];
  const clamped = Math.max(1, Math.min(line, lines.length));
  if (recorded === undefined) return { line: clamped, stale: changedSince || line > lines.length };
  if (fingerprint(lines[line - 1] ?? '') === recorded) return { line, stale: false };
  const [moved, twin] = lines.flatMap((text, index) => (fingerprint(text) === recorded ? index + 1 : []));
  return moved && !twin ? { line: moved, stale: false } : { line: clamped, stale: true };
}

/** A model's title must not read as a resolution. Only one that would loses its brackets and dashes. */
function openTitle(title: string): string {
  const line = inline(title);
  return statesOutcome(` ${line}`) ? line.replace(/[[(\])✅✓—–]|(?<=^| )- /g, ' ').replace(/ +/g, ' ') : line;
}
