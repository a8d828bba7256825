/** Compares what an agent really changed with what it was asked to. docs/runs.md has the table. */
import type { Role } from '../../agents/agent';
import type { Reason } from '../../model/errors';
import { findLeaks } from '../../model/files/leaks';
import {
  isGeneratedPath,
  isLockFile,
  isPlanningPath,
  isResultRecord,
  isStatusRecord,
  isTestPath,
} from '../../model/files/pathKinds';
import { baseName } from '../../model/planning/ids';
import { staysInside } from '../../system/confine';
import { isSecretFile } from '../../system/secrets';
import type { Change } from './backup';
import type { FileDiff } from './diffs';
import { isAmong, planNames, type ChangeScope, taskNames } from './scope';
import { findWeakenedTests } from './weakenedTests';

/** Something that may be right, and that only the user can allow. */
export interface GateWarning {
  why: string;
  reason?: Reason;
}

const MAX_NAMED = 10;
const MINIFIED_LINE = 1000;
// The part that a bundler changes with every build: assets/index-CMgctsnN.css, main.3f9a1c0b.js
const CONTENT_HASH = /[.-](?=[\w-]*[A-Z\d])[\w-]{8}(?=\.(js|css)(\.map)?$)/;

/** Named like secrets, and most often none: a test's settings, or the package manager's. */
const isSettingsFile = (path: string) => ['.env.test', '.npmrc'].includes(baseName(path));
const isEnvFile = (path: string) => /^\.env|\.env$/i.test(baseName(path));

/** The role, with the records that this task names let through, so that a gate and not a tool decides on them. */
export function roleWithin(role: Role, scope: ChangeScope): Role {
  const { mayWrite } = role.policy;
  if (!mayWrite) return role;
  const isNamedRecord = (path: string) =>
    (isStatusRecord(path) || isResultRecord(path)) && taskNames(path, scope);
  return { ...role, policy: { ...role.policy, mayWrite: (path) => mayWrite(path) || isNamedRecord(path) } };
}

/** A file that the plan lists, or the workspace's lock file, which an install in a subfolder rewrites. */
export function mayLieOutside(path: string, { declared }: ChangeScope): boolean {
  const isAbove = /^(\.\.\/)+[^/]+$/.test(path);
  return isAmong(path, declared ?? []) || (isAbove && isLockFile(path));
}

/** Whether the work may make a file of this name, although it looks like one that holds secrets. */
export function mayMakeSecretFile(path: string, { taskFiles }: ChangeScope): boolean {
  return isSettingsFile(path) || (taskFiles.includes(path) && !isEnvFile(path));
}

/** Why this change is undone, or null. */
export function whyForbidden({ path, kind }: Change, role: Role, scope: ChangeScope): string | null {
  if (!staysInside(path) && !mayLieOutside(path, scope)) return 'it lies outside the project';
  if (isSecretFile(path)) {
    const isAllowed = isSettingsFile(path) ? kind === 'added' : mayMakeSecretFile(path, scope);
    if (!isAllowed) return 'it may hold secrets';
  }
  if (role.policy.mayWrite?.(path)) return null;
  return isPlanningPath(path) ? 'only GSD Workbench keeps the records' : `the ${role.name} may not change it`;
}

/** `commands` are the checks, whose scripts must stay as strict as they are. */
export function gateWarnings(
  diffs: readonly FileDiff[],
  scope: ChangeScope,
  commands: readonly string[],
): GateWarning[] {
  const naming = (lead: string, test: (diff: FileDiff) => boolean): GateWarning[] => {
    const paths = diffs.filter(test).map(({ path }) => path);
    return paths.length ? [{ why: `${lead}: ${paths.slice(0, MAX_NAMED).join(', ')}.` }] : [];
  };
  return [
    ...secretsIn(diffs),
    ...naming('It deleted files that the plan names nowhere', (diff) =>
      isUnnamedDeletion(diff, diffs, scope),
    ),
    ...diffs.flatMap((diff) => findWeakenedTests(diff, diffs, scope, commands) ?? []).map((why) => ({ why })),
    ...naming('It changed records of status', ({ path }) => isStatusRecord(path)),
    ...naming(
      'It wrote files that may hold secrets',
      ({ path }) => isSecretFile(path) && !isSettingsFile(path),
    ),
    ...missedFiles(diffs, scope),
  ];
}

/** Lines that the changed files held before are not new, wherever they have moved. */
export function secretsIn(diffs: readonly FileDiff[]): GateWarning[] {
  const known = new Set(diffs.flatMap(({ before }) => before.split('\n')));
  return diffs.flatMap(({ path, after }) => {
    const lines = after.split('\n');
    const leak = findLeaks(after).find(({ line }) => !known.has(lines[line - 1] ?? ''));
    if (!leak) return [];
    return {
      why: `${path}:${leak.line} holds ${leak.what} (${leak.masked}).`,
      reason: 'security_scan_failed',
    };
  });
}

function isUnnamedDeletion(
  { path, kind, before }: FileDiff,
  diffs: readonly FileDiff[],
  scope: ChangeScope,
): boolean {
  if (kind !== 'deleted' || planNames(path, scope)) return false;
  const isRebuilt = isGeneratedPath(path) && !isTestPath(path) && !isLockFile(path);
  const isSameFile = (other: FileDiff) =>
    baseName(other.path) === baseName(path) || (before.trim() !== '' && other.after === before);
  const movedToNamed = diffs.some(
    (other) => other.kind === 'added' && planNames(other.path, scope) && isSameFile(other),
  );
  const unhashed = (name: string) => name.replace(CONTENT_HASH, '');
  const hasSuccessor = diffs.some(
    (other) => other.kind === 'added' && unhashed(other.path) === unhashed(path),
  );
  const isMinified = before.split('\n').some((line) => line.length > MINIFIED_LINE);
  const isOldBundle = CONTENT_HASH.test(path) && (hasSuccessor || isMinified);
  return !isRebuilt && !movedToNamed && !isOldBundle;
}

function missedFiles(
  diffs: readonly FileDiff[],
  { taskFiles, areTaskFilesWritten }: ChangeScope,
): GateWarning[] {
  if (areTaskFilesWritten) return [];
  const wanted = taskFiles.filter((path) => !isStatusRecord(path));
  if (diffs.length === 0 || wanted.length === 0 || diffs.some(({ path }) => isAmong(path, wanted))) return [];
  return [
    { why: `It wrote other files, and none of the task's own: ${wanted.slice(0, MAX_NAMED).join(', ')}.` },
  ];
}
