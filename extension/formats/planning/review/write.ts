import { maskLeaks } from '../../../model/files/leaks';
import type { Finding } from '../../../model/planning/basics';
import { baseName } from '../../../model/planning/ids';
import { appendToSection, setFrontKey } from '../../text/edits';
import { plain } from '../../text/markdown';
import { code, inline, paragraphs, prose, section, withFrontMatter } from '../../text/render';
import { statesOutcome } from './read';

export interface NewFinding {
  severity: Finding['severity'];
  file: string;
  line: number;
  title: string;
  issue: string;
  fix: string;
  /** The line as it stood, by which a reader can tell later whether it has moved. */
  source: string;
  /** The scan found it, and so can tell later that it is gone. */
  byScan?: true;
}

/** A finding of an earlier review. */
export interface KeptFinding {
  id: string;
  severity: Finding['severity'];
  isOpen: boolean;
  /** Its heading and all below it. */
  entry: string;
}

export const BY_SCAN = '**Found by:** quick scan';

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

export const fingerprint = (line: string) =>
  maskLeaks(line)
    .replace(/[\s`]+/g, ' ')
    .trim()
    .slice(0, 200)
    .trim();

/**
 * Numbers go on past the `kept` findings and the `taken` ids of a fix report, so that no new finding passes
 * for an old one. The front matter counts those that are open.
 */
export function renderReview(
  { folder, title, depth, files, notes }: ReviewHead,
  findings: readonly NewFinding[],
  { kept, taken }: { kept: readonly KeptFinding[]; taken: readonly string[] },
  at: Date,
): string {
  const open = [...kept.filter(({ isOpen }) => isOpen), ...findings];
  const amount = (severity: string) => open.filter((finding) => finding.severity === severity).length;
  const counts = {
    critical: amount('critical'),
    warning: amount('warning'),
    info: amount('info'),
    total: open.length,
  };
  const status = reviewStatus(open.length, files.length);
  const usedIds = [...taken, ...kept.map(({ id }) => id)];
  const sections = KINDS.map(({ severity, prefix, heading }) => {
    const highest = Math.max(
      0,
      ...usedIds.filter((id) => id.startsWith(`${prefix}-`)).map((id) => parseInt(id.slice(3))),
    );
    const earlier = kept.filter((finding) => finding.severity === severity).map(({ entry }) => entry);
    const entries = findings
      .filter((finding) => finding.severity === severity)
      .map((finding, index) =>
        paragraphs(
          `### ${prefix}-${String(highest + index + 1).padStart(2, '0')}: ${openTitle(finding.title)}`,
          `**File:** ${code(`${finding.file}:${finding.line}`)}`,
          fingerprint(finding.source) && `**Code:** ${code(fingerprint(finding.source))}`,
          finding.byScan && BY_SCAN,
          `**Issue:** ${inline(finding.issue)}`,
          `**Fix:**\n${prose(finding.fix)}`,
        ),
      );
    return section(`## ${heading}`, ...earlier, ...entries);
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
    status: fixStatus(fixed, outcomes.length),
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
export function relocateFinding(
  findingText: string,
  line: number,
  source: string,
  changedSince: boolean,
): { line: number; stale: boolean } {
  const lines = source.split('\n');
  const recorded = recordedCode(findingText);
  const clamped = Math.max(1, Math.min(line, lines.length));
  if (recorded === undefined) return { line: clamped, stale: changedSince || line > lines.length };
  if (fingerprint(lines[line - 1] ?? '') === recorded) return { line, stale: false };
  const [moved, twin] = lines.flatMap((text, index) => (fingerprint(text) === recorded ? index + 1 : []));
  return moved && !twin ? { line: moved, stale: false } : { line: clamped, stale: true };
}

export function recordedCode(findingText: string): string | undefined {
  return /^\*\*Code:\*\* `(.*)`$/m.exec(findingText)?.[1];
}

/** A title as it reads back from a review. */
export function titleAsRead(title: string): string {
  return plain(openTitle(title));
}

/** A model's title must not read as a resolution. Only one that would loses its brackets and dashes. */
function openTitle(title: string): string {
  const line = inline(title);
  return statesOutcome(` ${line}`) ? line.replace(/[[(\])✅✓—–]|(?<=^| )- /g, ' ').replace(/ +/g, ' ') : line;
}

function reviewStatus(openFindings: number, files: number): string {
  if (openFindings > 0) return 'issues_found';
  return files > 0 ? 'clean' : 'skipped';
}

function fixStatus(fixed: number, inScope: number): string {
  if (fixed === inScope) return 'all_fixed';
  return fixed > 0 ? 'partial' : 'none_fixed';
}
