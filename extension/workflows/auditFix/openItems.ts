/** What tests by hand and verifications have left open, sorted by code into what may be fixed unattended. */
import { FrontMatter } from '../../formats/text/frontMatter';
import { plain } from '../../formats/text/markdown';
import { isPlanningPath } from '../../model/files/pathKinds';
import { groupBy, unique } from '../../model/lists';
import { anyWord, either } from '../../model/patterns';
import type { UatTest } from '../../model/planning/documents';
import { livePhases } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import { readNamedFile } from '../../project/sourceFiles';
import { fileSections } from '../shared/briefs/projectSections';

const LEVELS = ['high', 'medium', 'low'] as const;
export type Level = (typeof LEVELS)[number];

export interface OpenItem {
  id: string;
  phaseId: string;
  title: string;
  /** What is wrong. Empty for a check that nobody has made yet. */
  fault: string;
  /** Why it is open and, where a fault is left to a person, why that is. */
  reason: string;
  severity: Level;
  files: string[];
  kind: 'auto-fixable' | 'manual-only' | 'below-threshold';
}

type Found = Pick<OpenItem, 'title' | 'fault' | 'reason' | 'severity' | 'files'>;

const MOST_FILES = 3;
const REASON_CHARS = 100;
const JUDGEMENT = anyWord`design, architect\w*, ux, feels?, looks?, unclear, ambiguous, maybe, perhaps, might,
  consider, decide, decision, rethink, trade-?offs?`;
// "The layout feels cramped", "Should it wrap?"
const DOUBT = either([JUDGEMENT, /\?/], 'i');
const UAT_LEVELS: Record<string, Level | undefined> = {
  blocker: 'high',
  major: 'high',
  high: 'high',
  cosmetic: 'low',
  low: 'low',
};
/** Where two files hold the same test, the result that comes first here stands. */
const RESULT_ORDER: UatTest['result'][] = ['issue', 'pass', 'blocked', 'skipped', 'pending'];

export async function openItems(project: Project, threshold: Level): Promise<OpenItem[]> {
  const byPhase = await Promise.all(
    livePhases(project).map(async (phase) =>
      (await itemsOf(project, phase)).map((item) => ({ ...item, phaseId: phase.id })),
    ),
  );
  const sorted = byPhase.flat().sort((a, b) => LEVELS.indexOf(a.severity) - LEVELS.indexOf(b.severity));
  return Promise.all(
    sorted.map(async (item, index): Promise<OpenItem> => {
      const named = unique([...item.files, ...(item.fault.match(/[\w@./-]+\.\w+/g) ?? [])]).filter(
        (path) => !isPlanningPath(path),
      );
      const files = (await fileSections(project.root, named, 1)).map(({ label }) => label);
      const obstacle = obstacleTo(item.fault, files);
      const isBelow = LEVELS.indexOf(item.severity) > LEVELS.indexOf(threshold);
      const sort = item.fault && !obstacle ? 'auto-fixable' : 'manual-only';
      const reason = obstacle ? `${item.reason} (${obstacle})` : item.reason;
      const id = `F-${String(index + 1).padStart(2, '0')}`;
      return { ...item, id, files, reason, kind: isBelow ? 'below-threshold' : sort };
    }),
  );
}

function obstacleTo(fault: string, files: readonly string[]): string | null {
  if (!fault) return null;
  if (DOUBT.test(fault)) return 'needs a decision';
  if (files.length === 0) return 'names no file';
  return files.length > MOST_FILES ? `spans ${files.length} files` : null;
}

async function itemsOf(project: Project, phase: Phase): Promise<Found[]> {
  const verification = phase.folder?.verification?.value;
  const { tests, fromVerification } = await testsByHand(project, phase);
  const isTest = (words: string, { name, expected }: UatTest) =>
    isSame(words, name) || isSame(words, expected);

  const gaps = verification?.status === 'gaps_found' ? verification.gaps : [];
  const ofGaps = gaps.map(({ truth, reason, missing, files }): Found => {
    const same = tests.find((test) => test.result === 'issue' && isTest(truth, test));
    const fault = unique([reason, ...missing, same?.note])
      .filter(Boolean)
      .join('; ');
    const all = [...files, ...(same?.files ?? [])];
    return {
      title: truth,
      fault,
      reason: because('Gap in verification', fault),
      severity: 'high',
      files: all,
    };
  });
  const ofTests = tests
    .filter(({ result }) => result !== 'pass' && result !== 'skipped')
    .filter((test) => !gaps.some(({ truth }) => isTest(truth, test)))
    .map(itemOfTest);

  const checks = verification?.status === 'human_needed' ? verification.humanChecks : [];
  // A UAT that was made from these checks holds each of them, in words of its own.
  const unlisted = (fromVerification >= checks.length ? [] : checks).filter(
    (check) => !tests.some((test) => isTest(check.test, test) || isSame(check.expected, test.expected)),
  );
  const ofChecks = unique(unlisted.map(({ test }) => test)).map((title): Found => ({
    title,
    fault: '',
    reason: 'Verification left it to a person',
    severity: 'medium',
    files: [],
  }));
  return [...ofGaps, ...ofTests, ...ofChecks];
}

/** Each test of a phase's UAT files once, and how many stand in files that were made from its verification. */
async function testsByHand({ root }: Project, { folder }: Phase) {
  const all: UatTest[] = [];
  let fromVerification = 0;
  for (const { path, value } of folder?.uats ?? []) {
    const front = new FrontMatter((await readNamedFile(root, path)) ?? '');
    // In a UAT that has passed, what has no result that we can read is a note, and no test to be made.
    const hasPassed = front.word('status') === 'passed';
    all.push(...value.tests.filter(({ result }) => !hasPassed || result !== 'pending'));
    if (front.list('source').some((name) => name.includes('VERIFICATION')))
      fromVerification += value.tests.length;
  }
  const namesakes = groupBy(all, ({ name }) => comparable(name) || name).values();
  const rank = ({ result }: UatTest) => RESULT_ORDER.indexOf(result);
  const tests = [...namesakes].flatMap((same) => same.sort((a, b) => rank(a) - rank(b)).slice(0, 1));
  return { tests, fromVerification };
}

function itemOfTest({ name, result, note, severity, files = [] }: UatTest): Found {
  const state = result === 'issue' ? 'Failed in UAT' : 'Blocked in UAT';
  return {
    title: name,
    fault: result === 'issue' ? note : '',
    reason: result === 'pending' ? 'Not tested yet' : because(state, note),
    severity: UAT_LEVELS[severity?.toLowerCase() ?? ''] ?? 'medium',
    files,
  };
}

function because(state: string, why: string): string {
  if (!why) return state;
  return `${state}: ${why.length > REASON_CHARS ? `${why.slice(0, REASON_CHARS)}…` : why}`;
}

function comparable(words: string): string {
  return plain(words)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

function isSame(one: string, other: string): boolean {
  return comparable(one) !== '' && comparable(one) === comparable(other);
}
