import picomatch from 'picomatch/posix';
import type { Conflict } from '../planning/basics';
import { groupBy, unique } from '../lists';
import type { Plan } from '../planning/project';

/** Every path that a plan says it will write, those named only in its tasks included. */
export function plannedFiles({ document }: Plan): string[] {
  return unique([
    ...document.filesModified,
    ...document.filesDeleted,
    ...document.tasks.flatMap((task) => task.files()),
  ]);
}

/** Makes an absolute path under `root` relative to it. */
export function withinRoot(path: string, root: string): string {
  const prefix = `${root.replaceAll('\\', '/')}/`;
  return path.startsWith(prefix) ? path.slice(prefix.length) : path;
}

/** Tells whether a path falls under a declared file, folder or glob. */
export function coveredBy(declared: string): (path: string) => boolean {
  const folder = declared.endsWith('/') ? declared : `${declared}/`;
  // Brackets and parentheses are folder names in web routers far more often than they are patterns.
  const isGlob = /[*?]|\{.*,/.test(declared) && declared.split(/[*{]/).length <= 8;
  const matches = isGlob ? picomatch(declared.replace(/[[\]()]/g, '\\$&'), { dot: true }) : null;
  return (path) => path === declared || path.startsWith(folder) || (matches?.(path) ?? false);
}

/** The files that two or more of these plans would write. */
export function sharedFiles(plans: readonly Plan[], root: string): Conflict[] {
  if (plans.length < 2) return [];
  const claims = plans.map((plan) => {
    const files = plannedFiles(plan).map((file) => withinRoot(file, root));
    return { id: plan.id, files, tests: files.map(coveredBy) };
  });
  return unique(claims.flatMap((claim) => claim.files))
    .map((file) => ({
      file,
      plans: claims.filter(({ tests }) => tests.some((covers) => covers(file))).map(({ id }) => id),
    }))
    .filter((conflict) => conflict.plans.length > 1);
}

/** Gap-closure plans run after the others and count their waves afresh, so they are compared apart. */
export function waveConflicts(plans: readonly Plan[], root: string): Conflict[] {
  const live = plans.filter((plan) => plan.status !== 'superseded');
  const together = groupBy(live, (plan) => `${plan.wave} ${String(plan.document.gapClosure)}`);
  return [...together.values()].flatMap((group) => sharedFiles(group, root));
}
