import { maskLeaks } from '../../../model/files/leaks';
import type { Gap, Verification, Waiver } from '../../../model/planning/documents';
import { FrontMatter } from '../../text/frontMatter';
import { field, plain, proseLines } from '../../text/markdown';
import { ofFrontMatter } from '../../text/parser';
import { cleanPath } from '../../text/references';
import { asList, asRecord, asText, asTexts } from '../../text/yaml';

const STATUSES: [Verification['status'], RegExp][] = [
  ['gaps_found', /^(gaps?([_ ]found)?$|gaps?[_ ]found|fail)/],
  ['human_needed', /^(human|needs[_ ](human|review))/],
  ['passed', /^(pass|verified|complete|approved|success)/],
];

/** A gap that a later round closed often stays in the list, with one of these as its status. */
const CLOSED = /^(verified|resolved|closed|fixed|passed)$/i;

export const parseVerification = ofFrontMatter<Verification>((text) => {
  const front = new FrontMatter(text);
  // The body often keeps the status of an earlier round, so it is asked only when there is no front matter.
  const word = front.present || front.problems().length ? front.word('status') : bodyStatus(text);
  const digest = front.text('covered_digest');
  const value: Verification = {
    status: verificationStatusOf(word),
    covered: digest ? { files: front.list('covered_files'), digest } : null,
    get score() {
      return front.text('score');
    },
    get gaps() {
      return openGaps(front);
    },
    get waivers() {
      return waivers(front);
    },
    get humanChecks() {
      return asList(front.value('human_verification')).map((item) => {
        const { test = item, expected } = asRecord(item);
        return { test: asText(test), expected: asText(expected) };
      });
    },
  };
  return { value, problems: front.problems };
});

export function verificationStatusOf(word: string | null): Verification['status'] {
  return STATUSES.find(([, pattern]) => pattern.test(word ?? ''))?.[0] ?? 'unknown';
}

/** The waiver of a gap. Its words must be the gap's, apart from case, spacing and quotes. */
export function waiverOf(truth: string, waivers: readonly Waiver[]): Waiver | undefined {
  const comparable = (text: string) =>
    maskLeaks(text).toLowerCase().replace(/[`"']/g, '').replace(/\s+/g, ' ').trim().replace(/\.$/, '');
  return waivers.find((waiver) => comparable(waiver.truth) === comparable(truth));
}

function openGaps(front: FrontMatter): Gap[] {
  const waived = waivers(front);
  return asList(front.value('gaps')).flatMap((item, index) => {
    const { truth = item, status, reason, artifacts, missing } = asRecord(item);
    if (CLOSED.test(asText(status)) || waiverOf(asText(truth), waived)) return [];
    const files = asList(artifacts).map((artifact) =>
      cleanPath(asText(asRecord(artifact)['path'] ?? artifact)),
    );
    return {
      number: index + 1,
      truth: asText(truth),
      reason: asText(reason),
      files,
      missing: asTexts(missing),
    };
  });
}

/** GSD calls them overrides. One without a reason waives nothing. */
function waivers(front: FrontMatter): Waiver[] {
  return asList(front.value('overrides'))
    .map(asRecord)
    .map(({ must_have, reason, accepted_by, accepted_at }) => ({
      truth: asText(must_have),
      reason: asText(reason),
      by: asText(accepted_by),
      at: asText(accepted_at),
    }))
    .filter(({ truth, reason }) => truth && reason);
}

export function bodyStatus(text: string): string {
  const status = proseLines(text)
    .map((line) => field(line.text))
    .find((found) => found?.name === 'status');
  return plain(status?.value ?? '')
    .toLowerCase()
    .replace(/^[^a-z]+/, '');
}
