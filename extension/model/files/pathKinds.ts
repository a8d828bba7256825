import { either, oneOf } from '../patterns';
import { baseName } from '../planning/ids';

/** Whether a path is one of those that say what is planned and what is done. */
export function isPlanningPath(path: string): boolean {
  return /(^|\/)(\.planning|\.ultra|\.taskmaster|\.tasks)(\/|$)|(^|\/)TASKS\.md$/i.test(path);
}

const TEST_FOLDER = oneOf`tests?, specs?, e2e, __tests__, __snapshots__, __mocks__, _*fixtures_*, testdata,
  \w*(UI)?Tests, [\w.]+\.Tests`;
const TEST_PATH = either([
  // test/helpers.js   Shop.Tests/Setup.cs
  `(^|/)${TEST_FOLDER}/`,
  // cart.spec.ts   test_cart.py
  /[._-](test|spec)\.\w+$|(^|\/)(test[_-][^/]*|conftest\.py)$/,
  // CartTest.java   cart.snap
  /[a-z]Tests?\.\w+$|\.snap$/,
]);

/** Tests, their fixtures and their snapshots, by the conventions of the common languages. */
export function isTestPath(path: string): boolean {
  return TEST_PATH.test(path);
}

const BUILD_FOLDER = oneOf`dist, build, out, coverage, vendor, node_modules, \.next, __generated__, generated`;
const GENERATED_PATH = either([
  // web/dist/main.js
  `(^|/)${BUILD_FOLDER}/`,
  // package-lock.json   go.sum
  /[.-]lock(b|\.json|\.ya?ml)?$|(^|\/)go\.sum$/,
  // app.min.js   api.pb.go
  /\.(min\.\w+|map|snap|generated\.\w+|pb\.go)$/,
]);

/** Lock files and build output, which nobody writes by hand. */
export function isGeneratedPath(path: string): boolean {
  return GENERATED_PATH.test(path);
}

// .planning/STATE.md, .planning/phases/03-ui/03-01-SUMMARY.md, .planning/phases/03-ui/PLAN-menu.md
const STATUS_FILE = /(^|[/_-])(ROADMAP|STATE|REQUIREMENTS|VERIFICATION|(PLAN|SUMMARY)([-_][^/]*)?)\.md$/i;
// .planning/config.json, TASKS.md, .ultra/tasks/tasks.json
const SETTINGS_OR_LIST = /(^|\/)(config\.json|TASKS\.md|tasks\.json)$/i;

/** The planning files from which status is derived. Research has a summary too, which is only prose. */
export function isStatusRecord(path: string): boolean {
  if (!isPlanningPath(path) || path.includes('.planning/research/')) return false;
  return STATUS_FILE.test(path) || SETTINGS_OR_LIST.test(path);
}

/** The planning files that hold the results of testing and of review. */
export function isResultRecord(path: string): boolean {
  return isPlanningPath(path) && /[/-](UAT|VALIDATION|REVIEW|REVIEW-FIX)\.md$/i.test(path);
}

const LOCK_FILES = new Set(
  `package-lock.json npm-shrinkwrap.json pnpm-lock.yaml yarn.lock bun.lock bun.lockb deno.lock uv.lock poetry.lock
  Pipfile.lock Cargo.lock go.sum Gemfile.lock composer.lock Podfile.lock pubspec.lock mix.lock`.split(/\s+/),
);
const MANIFESTS = new Set(
  `package.json pnpm-workspace.yaml deno.json pyproject.toml setup.py setup.cfg Pipfile Cargo.toml go.mod Gemfile
  composer.json Podfile pubspec.yaml mix.exs pom.xml build.gradle build.gradle.kts Package.swift`.split(
    /\s+/,
  ),
);

export function isLockFile(path: string): boolean {
  return LOCK_FILES.has(baseName(path));
}

/** A file that says which packages a project needs: a manifest, or a lock file. */
export function isManifest(path: string): boolean {
  const name = baseName(path);
  return isLockFile(path) || MANIFESTS.has(name) || /^requirements[\w.-]*\.txt$|\.[cf]sproj$/.test(name);
}

/** Installed packages, which are never committed, even where no `.gitignore` says so. */
export function isInstalledPath(path: string): boolean {
  return /(^|\/)(node_modules|bower_components|\.venv|venv|__pycache__|[^/]+\.egg-info)(\/|$)/.test(path);
}

const CACHE_FOLDERS = new Set(
  `.next .nuxt .turbo .cache .parcel-cache .gradle .tox .nox .pytest_cache .mypy_cache .ruff_cache .nyc_output
  coverage htmlcov test-results playwright-report target DerivedData .worktrees`.split(/\s+/),
);
// debug.log, tsconfig.tsbuildinfo, .eslintcache, .coverage
const CACHE_FILE = /\.(log|pyc|tmp|tsbuildinfo|eslintcache|coverage|DS_Store)$/;
// report.txt, junit.xml, test-results.json
const REPORT_FILE = /(^|\/)(test[-_])?(report|results?|junit|output|coverage)\.(txt|xml|json|html|out)$/;

/** What tools leave behind and make again when they miss it. No check relies on it. */
export function isCachePath(path: string): boolean {
  if (path.includes('.claude/worktrees/')) return true;
  return CACHE_FILE.test(path) || path.split('/').some((part) => CACHE_FOLDERS.has(part));
}

/** A new file that a check leaves behind and that nobody would commit: a cache, a report or a build. */
export function isCheckOutput(path: string): boolean {
  return isCachePath(path) || REPORT_FILE.test(path) || /(^|\/)(dist|build|out|bin|obj)\//.test(path);
}
