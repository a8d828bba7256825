/** What a new review keeps of the one before it. A finding is never dropped, and keeps its id and status. */
import type { ReviewFinding } from '../../../model/planning/documents';
import { proseLines } from '../../text/markdown';
import { code, inline, paragraphs } from '../../text/render';
import { parseReview } from './read';
import {
  BY_SCAN,
  fingerprint,
  type KeptFinding,
  type NewFinding,
  recordedCode,
  relocateFinding,
  titleAsRead,
} from './write';

export interface EarlierReview {
  /** The earlier review. */
  text: string;
  /** Its findings, with the statuses that the fix report gives them. */
  earlier: readonly ReviewFinding[];
  found: readonly NewFinding[];
  /** The text of each file that was reviewed. */
  sources: ReadonlyMap<string, string>;
  /** Why each is fixed, for the ids that the reviewer has shown to be. */
  fixed: ReadonlyMap<string, string>;
}

export const isOpenFinding = ({ status }: Pick<ReviewFinding, 'status'>) =>
  status === 'open' || status === 'unknown';

/** `fresh` are those found for the first time, and `closed` the ids that this review shows to be fixed. */
export function carryOver({ text, earlier, found, sources, fixed }: EarlierReview) {
  const again = foundAgain(earlier, found, sources);
  const ownStatuses = new Map(parseReview(text, '').value.findings.map(({ id, status }) => [id, status]));
  const closed: string[] = [];

  const kept = earlier.map((finding): KeptFinding => {
    const { id, severity, line, locations } = finding;
    const now = again.get(finding);
    const wasScanned = finding.text.includes(BY_SCAN) && sources.has(locations[0]?.file ?? '');
    const whyFixed = wasScanned ? 'The scan no longer finds it.' : fixed.get(id);
    const isClosed = isOpenFinding(finding) && !now && whyFixed !== undefined;
    if (isClosed) closed.push(id);

    const heading = (text.split('\n')[line - 1] ?? '').replace(/^\s*#+/, '###');
    const body = withDeeperHeadings(now ? movedTo(finding.text, now) : finding.text);
    // The earlier front matter may have held the status, and that is written anew.
    const ownStatus = ownStatuses.get(id);
    const isLost =
      parseReview(paragraphs(heading, body), '').value.findings[0]?.status === 'open' && ownStatus !== 'open';
    const lostStatus = isLost ? `**Status:** ${ownStatus === 'fixed' ? 'fixed' : 'dismissed'}` : undefined;
    const status = isClosed ? `**Status:** fixed\n**Evidence:** ${inline(whyFixed)}` : lostStatus;
    const rest = status ? body.replace(/^\*\*Status:\*\* open\n*/im, '') : body;
    return {
      id,
      severity,
      isOpen: isOpenFinding(finding) && !isClosed,
      entry: paragraphs(heading, status, rest),
    };
  });
  const known = new Set(again.values());
  return { kept, closed, fresh: found.filter((finding) => !known.has(finding)) };
}

/** Pairs by file and title: first those on the same code, then open ones whose line has been rewritten. */
function foundAgain(
  earlier: readonly ReviewFinding[],
  found: readonly NewFinding[],
  sources: ReadonlyMap<string, string>,
): Map<ReviewFinding, NewFinding> {
  const pairs = new Map<ReviewFinding, NewFinding>();
  const unpaired = new Set(found);
  const isOnSameCode = ({ text, locations }: ReviewFinding, { line, source }: NewFinding) => {
    const recorded = recordedCode(text);
    return recorded === undefined ? locations[0]?.line === line : recorded === fingerprint(source);
  };
  const isRewritten = (old: ReviewFinding, { file }: NewFinding) =>
    isOpenFinding(old) &&
    relocateFinding(old.text, old.locations[0]?.line ?? 1, sources.get(file) ?? '', true).stale;

  for (const fits of [isOnSameCode, isRewritten])
    // A fault that comes back after its fix is a new finding.
    for (const old of earlier.filter((one) => one.status !== 'fixed' && !pairs.has(one))) {
      const match = [...unpaired].find(
        (one) =>
          one.file === old.locations[0]?.file && titleAsRead(one.title) === old.title && fits(old, one),
      );
      if (match) pairs.set(old, match);
      if (match) unpaired.delete(match);
    }
  return pairs;
}

function movedTo(entry: string, { file, line, source }: NewFinding): string {
  return entry
    .replace(/^\*\*File:\*\* `[^`]*:\d+`$/m, () => `**File:** ${code(`${file}:${line}`)}`)
    .replace(/^\*\*Code:\*\* `.*`$/m, () => `**Code:** ${code(fingerprint(source))}`);
}

/** A finding stands under `###`, so a heading of its own must be deeper. */
function withDeeperHeadings(body: string): string {
  const visible = proseLines(body);
  const deepen = (line: string, index: number) =>
    visible[index]?.text ? line.replace(/^#{1,3} /, '#### ') : line;
  return body.split('\n').map(deepen).join('\n');
}
