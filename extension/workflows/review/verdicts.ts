/** A reviewer's word that an earlier finding is fixed, and the checks that it must pass. */
import { z } from 'zod';
import type { PromptSection } from '../../agents/agent';
import { clip } from '../../agents/text';
import { isOpenFinding } from '../../formats/planning/review/carryOver';
import { cleanPath } from '../../formats/text/references';
import { flat } from '../../formats/text/render';
import { head } from '../../git/commits';
import { tryGit } from '../../git/git';
import { isPlanningPath } from '../../model/files/pathKinds';
import type { ReviewFinding } from '../../model/planning/documents';
import { withinRoot } from '../../model/progress/conflicts';
import { readNamedFile } from '../../project/sourceFiles';
import type { RunContext } from '../../runs/context';
import { NonEmptyText } from '../shared/interview';

export const FixedClaim = z.object({
  id: NonEmptyText,
  file: NonEmptyText,
  quote: NonEmptyText.describe('A line of that file, as it stands now, that mends the fault.'),
  reason: NonEmptyText,
});
export type FixedClaim = z.infer<typeof FixedClaim>;

/** Those in these files that are open or dismissed, which a reviewer must not report again. */
export function knownIn(findings: readonly ReviewFinding[], paths: readonly string[]): ReviewFinding[] {
  return findings.filter(
    ({ status, locations }) => status !== 'fixed' && locations.some(({ file }) => paths.includes(file)),
  );
}

export function knownSections(known: readonly ReviewFinding[]): PromptSection[] {
  const entries = known.map((finding) => {
    const status = isOpenFinding(finding) ? 'open' : 'dismissed';
    return `${finding.id} (${status}): ${finding.title}\n${clip(finding.text, 800)}`;
  });
  return entries.length ? [{ label: 'Earlier findings', text: entries.join('\n\n') }] : [];
}

/** The evidence for each finding whose quoted code is there, in a file that has changed since it was found. */
export async function shownFixed(
  context: RunContext,
  findings: readonly ReviewFinding[],
  claims: readonly FixedClaim[],
): Promise<Map<string, string>> {
  const { root } = context.store;
  const evidence = new Map<string, string>();
  for (const { id, file, quote, reason } of claims) {
    const finding = findings.find((one) => one.id === id);
    const path = withinRoot(cleanPath(file), root);
    const lines = isPlanningPath(path) ? [] : ((await readNamedFile(root, path))?.split('\n') ?? []);
    const firstQuoted = flat(quote.trim().split('\n')[0] ?? '');
    const line = lines.findIndex((text) => flat(text).includes(firstQuoted)) + 1;
    if (finding && line > 0 && (await mayHaveChanged(context, finding, path)))
      evidence.set(id, `${reason} See ${path}:${line}.`);
  }
  return evidence;
}

/** False only where git shows the file as it was before the commit that recorded the finding. */
async function mayHaveChanged(
  { store: { root }, journal }: RunContext,
  finding: ReviewFinding,
  path: string,
) {
  if (!journal.storage.repository) return true;
  const log = await tryGit(root, [
    'log',
    '--no-show-signature',
    '--format=%H',
    `-S${finding.id}`,
    '--',
    finding.path,
  ]);
  const [recorded] = log.stdout.trim().split('\n').slice(-1);
  if (!recorded) return true;
  // A squashed commit may hold both the finding and its fix.
  const before = (await head(root, `${recorded}^`)) ?? recorded;
  const isTracked = (await tryGit(root, ['ls-files', '--error-unmatch', '--', path])).code === 0;
  return !isTracked || (await tryGit(root, ['diff', '--quiet', before, '--', path])).code !== 0;
}
