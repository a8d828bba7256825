/** What people change in a verification report, whichever tool wrote it. The rest of it stays as it is. */
import { stringify } from 'yaml';
import type { Verification, Waiver } from '../../../model/planning/documents';
import { appendToSection, insertLines, replaceLines, setFrontKey } from '../../text/edits';
import { FrontMatter } from '../../text/frontMatter';
import { plain } from '../../text/markdown';
import { asList } from '../../text/yaml';
import type { UatEntry } from '../uat/write';
import { bodyStatus, parseVerification, verificationStatusOf, waiverOf } from './read';
import { overrideOf, waiverList, WAIVERS_HEADING } from './write';

type Status = Verification['status'];

/** While an issue from a test by hand holds a report at `gaps_found`, this key keeps the report's own status. */
const OWN_STATUS = 'status_before_uat';
const FAILED_MARK = /[✗❌]|\bFAILED\b/;
/** `## Human Verification Required`, and under it `### 1. Look at the chart`. */
const HUMAN_CHECK_IN_BODY = /^#+ Human Verification.*\n(?:(?!#).*\n)*#+ \d/im;

const read = (text: string) => parseVerification(text, '').value;

/** The status that verification gave, apart from issues that people reported. `hadIssue`: there is one on file. */
export function ownStatus(text: string, hadIssue: boolean): Status {
  const { status, gaps } = read(text);
  if (status !== 'gaps_found') return status;
  const front = new FrontMatter(text);
  const kept = front.word(OWN_STATUS);
  if (kept) return verificationStatusOf(kept);

  // The key is absent where another tool recorded the issue. Then any sign of a gap keeps the status.
  const showsGap =
    gaps.length > 0 ||
    FAILED_MARK.test(front.body) ||
    verificationStatusOf(bodyStatus(front.body)) === 'gaps_found';
  const isReadable = front.present && front.problems().length === 0;
  return hadIssue && isReadable && !showsGap ? statusWithoutGaps(text) : status;
}

/** People settle what verification left to them, and what they reported. They do not overrule a gap that it found. */
export function withVerificationStatus(text: string, own: Status, tests: readonly UatEntry[]): string {
  if (tests.some(({ result }) => result === 'issue'))
    return setFrontKey(setStatus(text, 'gaps_found'), OWN_STATUS, own);

  const allPassed = tests.length > 0 && tests.every(({ result }) => result === 'pass');
  const allTested = read(text).humanChecks.every(({ test }) =>
    tests.some(({ name }) => comparable(name) === comparable(test)),
  );
  const isSettled = own === 'human_needed' && allPassed && allTested;
  return withoutKey(setStatus(text, isSettled ? 'passed' : own), OWN_STATUS);
}

/** Records the waivers, and derives the status again. */
export function withWaivers(text: string, waivers: readonly Waiver[], tests: readonly UatEntry[]): string {
  const added = waivers.filter(({ truth }) => !waiverOf(truth, read(text).waivers));
  if (added.length === 0) return text;
  const listed = appendToSection(
    withOverrides(text, added),
    /^waived gaps/i,
    waiverList(added),
    WAIVERS_HEADING,
  );
  const { gaps, waivers: all } = read(listed);
  const counted = setFrontKey(listed, 'overrides_applied', all.length, false);
  return withVerificationStatus(counted, gaps.length ? 'gaps_found' : statusWithoutGaps(counted), tests);
}

/** A test's name has been through Markdown, which escapes some marks and drops others. */
function comparable(name: string): string {
  return plain(name).replace(/[^\p{L}\p{N}]/gu, '');
}

function statusWithoutGaps(text: string): Status {
  return read(text).humanChecks.length || HUMAN_CHECK_IN_BODY.test(text) ? 'human_needed' : 'passed';
}

/** A synonym such as `verified` stays where the status does not change. */
function setStatus(text: string, status: Status): string {
  return read(text).status === status ? text : setFrontKey(text, 'status', status);
}

function withoutKey(text: string, key: string): string {
  const line = new FrontMatter(text).line(key);
  return line === null
    ? text
    : text
        .split('\n')
        .toSpliced(line - 1, 1)
        .join('\n');
}

function withOverrides(text: string, waivers: readonly Waiver[]): string {
  const front = new FrontMatter(text);
  const entries = waivers.map(overrideOf);
  const closingLine = front.bodyLine - 1;
  const keyLine = front.line('overrides');
  if (keyLine === null) return insertLines(text, closingLine - 1, `overrides:\n${yamlList(entries, '  ')}`);

  const below = text.split('\n').slice(keyLine, closingLine - 1);
  const nextKey = below.findIndex((line) => /^["'\w]/.test(line));
  const value = nextKey < 0 ? below : below.slice(0, nextKey);
  const lastLine = keyLine + value.findLastIndex((line) => /^\s*[^\s#]/.test(line)) + 1;
  const indent = /^( *)- /m.exec(value.join('\n'))?.[1];
  if (indent !== undefined) return insertLines(text, lastLine, yamlList(entries, indent));
  // `overrides: []` and other lists in brackets cannot take one more line.
  const all = [...asList(front.value('overrides')), ...entries];
  return replaceLines(text, keyLine, lastLine, `overrides:\n${yamlList(all, '  ')}`);
}

function yamlList(items: readonly unknown[], indent: string): string {
  const yaml = stringify(items, {
    lineWidth: 0,
    defaultKeyType: 'PLAIN',
    defaultStringType: 'QUOTE_DOUBLE',
    doubleQuotedAsJSON: true,
  });
  return yaml.trimEnd().replace(/^/gm, indent);
}
