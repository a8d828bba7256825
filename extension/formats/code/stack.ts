/** The frameworks and tools that a project's manifests and file names point to. */
import { posix } from 'node:path';
import { unique } from '../../model/lists';
import type { ManifestFile } from './manifests/formats';

export interface Stack {
  languages: string[];
  frameworks: string[];
  tools: string[];
  build_system: string | null;
  /** The first of `test_frameworks`. */
  test_framework: string | null;
  test_frameworks: string[];
  /** The first of `package_managers`. */
  package_manager: string | null;
  package_managers: string[];
}

/** Packages that go by their own name, and patterns for those that come under many. */
interface Known {
  names: string;
  families?: Record<string, RegExp>;
}

const FRAMEWORKS: Known = {
  names: `react react-native next vue nuxt svelte astro @angular/core express fastify hono koa @nestjs/core
    electron django flask fastapi prisma drizzle-orm typeorm sqlalchemy sqlmodel mongoose tailwindcss axum
    actix-web rocket tokio tauri clap diesel sqlx rails sinatra flutter laravel/framework`,
  families: {
    chi: /\/go-chi\/chi(\/v\d+)?$/,
    gin: /\/gin-gonic\/gin$/,
    echo: /\/labstack\/echo(\/v\d+)?$/,
    fiber: /\/gofiber\/fiber(\/v\d+)?$/,
    'gorilla/mux': /\/gorilla\/mux$/,
    cobra: /\/spf13\/cobra$/,
    'spring-boot': /^org\.springframework\.boot:/,
    quarkus: /^io\.quarkus:/,
    micronaut: /^io\.micronaut[.:]/,
    ktor: /^io\.ktor:ktor-server/,
    'jetpack-compose': /^androidx\.compose[.:]/,
    'asp.net': /^microsoft\.(aspnetcore\.|net\.sdk\.web$)/,
    'entity-framework': /^microsoft\.entityframeworkcore/,
    symfony: /^symfony\/framework-bundle$/,
  },
};
const TESTERS: Known = {
  names: 'vitest jest mocha pytest @playwright/test cypress minitest flutter_test',
  families: {
    pytest: /^pytest-/,
    junit: /^(org\.)?junit[.:]|:spring-boot-starter.*-test$/,
    testng: /^org\.testng:/,
    kotest: /^io\.kotest:/,
    'kotlin-test': /:kotlin-test$/,
    xunit: /^xunit(\.v3)?$/,
    nunit: /^nunit$/,
    mstest: /^mstest(\.|$)/,
    rspec: /^rspec(-|$)/,
    phpunit: /^phpunit\/phpunit$/,
  },
};
const BUILDERS: Known = { names: 'vite webpack esbuild rollup parcel tsup' };
const TOOLS: Known = { names: 'eslint prettier typescript ruff mypy black @biomejs/biome rubocop' };

/** For each default package manager, the lock files or settings that name another. */
const OTHER_MANAGERS: Record<string, Record<string, RegExp> | undefined> = {
  npm: { pnpm: /^pnpm(-lock\.yaml)?$/, yarn: /^yarn(\.lock)?$/, bun: /^bun(\.lockb?)?$/ },
  pip: { uv: /^uv(\.lock)?$/, poetry: /^poetry(\.lock)?$/, pdm: /^pdm(\.lock)?$/, pipenv: /^Pipfile$/ },
};
const MANAGERS_THAT_BUILD = new Set(['cargo', 'maven', 'gradle', 'sbt', 'mix', 'swiftpm']);
const BUILD_FILES = { cmake: /^CMakeLists\.txt$/, make: /^Makefile$/, msbuild: /\.(slnx?|[cf]sproj)$/ };
const BUILT_IN_TESTERS = { 'go test': /^go$/, 'cargo test': /^cargo$/ };
const IMPORTED_TESTERS = {
  pytest: /^pytest$/,
  unittest: /^unittest$/,
  junit: /^org\.junit\./,
  'node:test': /^node:test$/,
};

function matching(patterns: Record<string, RegExp>, words: readonly string[]): string[] {
  return Object.keys(patterns).filter((name) => words.some((word) => patterns[name]?.test(word)));
}

function recognised({ names, families = {} }: Known, words: readonly string[]): string[] {
  const known = new Set(names.split(/\s+/));
  return unique(words.flatMap((word) => (known.has(word) ? word : matching(families, [word]))));
}

/**
 * The first of `manifests` is taken for the main one. `paths` are the project's files, lock files included.
 * `imports` are those of its tests, which show a test framework that no manifest lists.
 */
export function stackOf(
  manifests: readonly ManifestFile[],
  paths: readonly string[],
  imports: readonly string[] = [],
): Stack {
  const fileNames = unique(paths.map((path) => posix.basename(path)));
  const configured = manifests.flatMap(({ tools = [] }) => tools);
  const packages = manifests.flatMap(({ dependencies }) => dependencies).filter(({ indirect }) => !indirect);
  const words = unique(
    [...packages.map(({ name }) => name), ...configured].map((word) => word.toLowerCase()),
  );
  const managers = unique(manifests.map(({ manager }) => manager));
  const [manager = ''] = managers;

  const testers = unique([
    ...recognised(TESTERS, words),
    ...matching({ pytest: /^(pytest\.ini|conftest\.py)$/ }, fileNames),
    ...matching(BUILT_IN_TESTERS, managers),
    ...matching(IMPORTED_TESTERS, imports),
    ...(manifests.some(runsNodeTests) ? ['node:test'] : []),
  ]);
  const builders = [
    ...(MANAGERS_THAT_BUILD.has(manager) ? [manager] : []),
    ...recognised(BUILDERS, words),
    ...matching(BUILD_FILES, fileNames),
  ];
  const installers = unique(
    managers.map((usual) => matching(OTHER_MANAGERS[usual] ?? {}, [...fileNames, ...configured])[0] ?? usual),
  );
  return {
    languages: unique([
      ...manifests.map(({ language }) => language),
      ...matching({ TypeScript: /^tsconfig\.json$/ }, fileNames),
    ]),
    frameworks: recognised(FRAMEWORKS, words),
    tools: recognised(TOOLS, words),
    build_system: builders[0] ?? null,
    test_framework: testers[0] ?? null,
    test_frameworks: testers,
    package_manager: installers[0] ?? null,
    package_managers: installers,
  };
}

function runsNodeTests({ scripts }: ManifestFile): boolean {
  return /\bnode\b.* --test\b/.test(scripts?.get('test') ?? '');
}
