import { parseContext } from '../formats/planning/context/read';
import { type FileKind, kindOf } from '../formats/planning/fileKinds';
import { parsePlan } from '../formats/planning/plan/read';
import { parseFixReport, parseReview } from '../formats/planning/review/read';
import { parseSummary } from '../formats/planning/summary/read';
import { parseUat } from '../formats/planning/uat/read';
import { parseValidation } from '../formats/planning/validation/read';
import { parseVerification } from '../formats/planning/verification/read';
import type { Parser } from '../formats/text/parser';
import { groupBy } from '../model/lists';
import { baseName } from '../model/planning/ids';
import type { ParsedFile, PhaseFolder } from '../model/planning/project';
import type { FileCache } from './fileCache';
import type { Freshness } from './freshness';

export async function readPhaseFolder(
  path: string,
  cache: FileCache,
  freshness: Freshness,
): Promise<PhaseFolder> {
  const nested = cache.find(path, 'plans', 'folders');
  const paths = [path, ...(nested ? [nested] : [])].flatMap((folder) =>
    cache.list(folder).files.map((name) => `${folder}/${name}`),
  );
  const byKind = groupBy(paths, (file) => kindOf(baseName(file)));

  const all = async <T>(kind: FileKind, parser: Parser<T>) => {
    const files: ParsedFile<T>[] = [];
    for (const file of byKind.get(kind) ?? []) files.push(await cache.read(file, parser));
    return files;
  };
  // The phase's own file sorts after those of single plans: 03-01-VERIFICATION.md, 03-VERIFICATION.md.
  const one = async <T>(kind: FileKind, parser: Parser<T>) => {
    const file = byKind.get(kind)?.at(-1);
    return file ? cache.read(file, parser) : null;
  };

  const evidence = {
    plans: await all('plan', parsePlan),
    summaries: await all('summary', parseSummary),
    verification: await one('verification', parseVerification),
  };
  return {
    ...evidence,
    path,
    names: cache.list(path).files,
    stale: await freshness.isStale(evidence),
    validation: await one('validation', parseValidation),
    uats: await all('uat', parseUat),
    review: await one('review', parseReview),
    fixReport: await one('fixReport', parseFixReport),
    context: await one('context', parseContext),
    researched: byKind.has('research'),
  };
}
