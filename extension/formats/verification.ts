import type { Verification } from '../model/documents';
import { FrontMatter } from './frontMatter';
import { field, plain, proseLines } from './markdown';
import type { Parser } from './parsed';
import { cleanPath } from './references';
import { asList, asRecord, asText, asTexts } from './yaml';

const STATUSES: [Verification['status'], RegExp][] = [
  ['gaps_found', /^(gaps?([_ ]found)?$|gaps?[_ ]found|fail)/],
  ['human_needed', /^(human|needs[_ ](human|review))/],
  ['passed', /^(pass|verified|complete|approved|success)/],
];

export const parseVerification: Parser<Verification> = (text) => {
  const front = new FrontMatter(text);
  // The body often keeps the status of an earlier round, so it is asked only when there is no front matter.
  const word = front.present || front.problems().length ? front.word('status') : bodyStatus(text);
  const digest = front.text('covered_digest');
  const value: Verification = {
    status: STATUSES.find(([, pattern]) => pattern.test(word ?? ''))?.[0] ?? 'unknown',
    covered: digest ? { files: front.list('covered_files'), digest } : null,
    get score() {
      return front.text('score');
    },
    get gaps() {
      return asList(front.value('gaps')).map((item) => {
        const { truth = item, reason, artifacts, missing } = asRecord(item);
        const files = asList(artifacts).map((artifact) =>
          cleanPath(asText(asRecord(artifact)['path'] ?? artifact)),
        );
        return { truth: asText(truth), reason: asText(reason), files, missing: asTexts(missing) };
      });
    },
    get humanChecks() {
      return asList(front.value('human_verification')).map((item) => {
        const { test = item, expected } = asRecord(item);
        return { test: asText(test), expected: asText(expected) };
      });
    },
  };
  return { value, problems: front.problems };
};

function bodyStatus(text: string): string {
  const status = proseLines(text)
    .map((line) => field(line.text))
    .find((found) => found?.name === 'status');
  return plain(status?.value ?? '')
    .toLowerCase()
    .replace(/^[^a-z]+/, '');
}
