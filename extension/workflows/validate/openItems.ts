/** What tests by hand and verifications have left open, sorted by code into what may be fixed unattended. */
import { unique } from '../../model/lists';
import { livePhases } from '../../model/lookup';
import { isPlanningPath } from '../../model/pathKinds';
import type { Phase, Project } from '../../model/project';
import { fileData } from '../background';

const LEVELS = ['high', 'medium', 'low'] as const;
export type Level = (typeof LEVELS)[number];

export interface OpenItem {
  id: string;
  phaseId: string;
  title: string;
  /** What is wrong. Empty for a check that nobody has made yet. */
  fault: string;
  severity: Level;
  files: string[];
  kind: 'auto-fixable' | 'manual-only' | 'below-threshold';
}

const DOUBT =
  /\b(design|architect\w*|ux|feels?|looks?|unclear|ambiguous|maybe|perhaps|might|consider|decide|decision|rethink|trade-?offs?)\b|\?/i;
const UAT_LEVELS: Record<string, Level | undefined> = {
  blocker: 'high',
  major: 'high',
  high: 'high',
  cosmetic: 'low',
  low: 'low',
};

export async function openItems(project: Project, threshold: Level): Promise<OpenItem[]> {
  const found = livePhases(project).flatMap((phase) =>
    itemsOf(phase).map((item) => ({ ...item, phaseId: phase.id })),
  );
  const sorted = found.sort((a, b) => LEVELS.indexOf(a.severity) - LEVELS.indexOf(b.severity));
  return Promise.all(
    sorted.map(async (item, index): Promise<OpenItem> => {
      const named = unique([...item.files, ...(item.fault.match(/[\w@./-]+\.\w+/g) ?? [])]).filter(
        (path) => !isPlanningPath(path),
      );
      const files = (await fileData(project.root, named, 1)).map(({ label }) => label);
      const isClear = item.fault !== '' && files.length > 0 && files.length <= 3 && !DOUBT.test(item.fault);
      const kind =
        LEVELS.indexOf(item.severity) > LEVELS.indexOf(threshold)
          ? 'below-threshold'
          : isClear
            ? 'auto-fixable'
            : 'manual-only';
      return { ...item, files, kind, id: `F-${String(index + 1).padStart(2, '0')}` };
    }),
  );
}

function itemsOf({ folder }: Phase): Pick<OpenItem, 'title' | 'fault' | 'severity' | 'files'>[] {
  const verification = folder?.verification?.value;
  const tests = folder?.uats.flatMap(({ value }) => value.tests) ?? [];
  const gaps = verification?.status === 'gaps_found' ? verification.gaps : [];
  const human =
    verification?.status === 'human_needed'
      ? verification.humanChecks.filter(({ test }) => !tests.some(({ name }) => name === test))
      : [];
  return [
    ...gaps.map(({ truth, reason, missing, files }) => ({
      title: truth,
      fault: unique([reason, ...missing])
        .filter(Boolean)
        .join('; '),
      severity: 'high' as const,
      files,
    })),
    ...tests
      .filter(({ result }) => result !== 'pass' && result !== 'skipped')
      .map(({ name, result, note, severity, files = [] }) => ({
        title: name,
        fault: result === 'issue' ? note : '',
        severity: UAT_LEVELS[severity?.toLowerCase() ?? ''] ?? 'medium',
        files,
      })),
    ...human.map(({ test }) => ({ title: test, fault: '', severity: 'medium' as const, files: [] })),
  ];
}
