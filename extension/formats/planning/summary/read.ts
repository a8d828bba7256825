import { unique } from '../../../model/lists';
import type { Summary } from '../../../model/planning/documents';
import { FrontMatter } from '../../text/frontMatter';
import { ofFrontMatter } from '../../text/parser';
import { cleanPath, looksLikePath, requirementIds } from '../../text/references';
import { asList, asRecord, asText, asTexts } from '../../text/yaml';

const STATUSES: [Summary['status'], RegExp][] = [
  ['blocked', /^(blocked|failed|partial|incomplete|in_progress|unsubmitted|not_)/],
  ['halted', /^halted/],
  ['superseded', /^(superseded|skipped)/],
];

const RESULTS = ['passed', 'unproven', 'accepted'] as const;

export const parseSummary = ofFrontMatter<Summary>((text) => {
  const front = new FrontMatter(text);
  const word = front.word('status') ?? '';
  const value: Summary = {
    // An empty file is what a crashed run leaves behind. It proves nothing.
    status: /\S/.test(text)
      ? (STATUSES.find(([, pattern]) => pattern.test(word))?.[0] ?? 'complete')
      : 'empty',
    get keyFiles() {
      const files = front.value('key_files');
      const { created, modified } = asRecord(files);
      const written = Array.isArray(files) ? asTexts(files) : [...asTexts(created), ...asTexts(modified)];
      return unique(written.map(cleanPath).filter(looksLikePath));
    },
    get proofs() {
      return asList(front.value('proofs')).flatMap((item) => {
        const { task, result: written, detail } = asRecord(item);
        const result = RESULTS.find((one) => one === written);
        return result ? { task: asText(task), result, detail: asText(detail) } : [];
      });
    },
    get requirements() {
      return front.list('requirements_completed', 'requirements').flatMap(requirementIds);
    },
  };
  return { value, problems: front.problems };
});
