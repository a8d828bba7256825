/** What a project is built with, from its manifests. */
import { isRecord } from '../model/config';
import { unique } from '../model/lists';
import { readNamedFile } from './sourceFiles';

export interface Dependency {
  name: string;
  version: string;
  type: 'production' | 'development' | 'peer' | 'optional';
}

export interface Stack {
  languages: string[];
  frameworks: string[];
  tools: string[];
  build_system: string | null;
  test_framework: string | null;
  package_manager: string | null;
}

const MANIFESTS = {
  'package.json': 'JavaScript',
  'tsconfig.json': 'TypeScript',
  'pyproject.toml': 'Python',
  'requirements.txt': 'Python',
  'go.mod': 'Go',
  'Cargo.toml': 'Rust',
  'Package.swift': 'Swift',
  'pom.xml': 'Java',
  Gemfile: 'Ruby',
  'composer.json': 'PHP',
};
const LOCKS = {
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'package.json': 'npm',
  'uv.lock': 'uv',
  'poetry.lock': 'poetry',
  'requirements.txt': 'pip',
  'go.mod': 'go',
  'Cargo.toml': 'cargo',
};
const FRAMEWORKS =
  /^(react|react-native|next|vue|nuxt|svelte|@angular\/core|express|fastify|hono|koa|@nestjs\/core|electron|django|flask|fastapi|prisma|drizzle-orm|typeorm|sqlalchemy|tailwindcss|.*\/(gin|echo|fiber|chi))$/i;
const TESTERS = /^(vitest|jest|mocha|pytest|@playwright\/test|cypress)$/;
const BUILDERS = /^(vite|webpack|esbuild|rollup|parcel|tsup)$/;
const TOOLS = /^(eslint|prettier|typescript|ruff|mypy|black|@biomejs\/biome)$/;
const NPM_GROUPS = {
  dependencies: 'production',
  devDependencies: 'development',
  peerDependencies: 'peer',
  optionalDependencies: 'optional',
} as const;

export async function readManifest(root: string): Promise<Record<string, unknown>> {
  try {
    const manifest: unknown = JSON.parse((await readNamedFile(root, 'package.json')) ?? '{}');
    return isRecord(manifest) ? manifest : {};
  } catch {
    return {};
  }
}

export async function dependencies(root: string): Promise<Dependency[]> {
  const manifest = await readManifest(root);
  const npm = Object.entries(NPM_GROUPS).flatMap(([group, type]) => {
    const listed = manifest[group];
    return Object.entries(isRecord(listed) ? listed : {}).map(([name, version]) => ({
      name,
      version: String(version),
      type,
    }));
  });
  const matching = async (file: string, pattern: RegExp, within = (text: string) => text) =>
    [...within((await readNamedFile(root, file)) ?? '').matchAll(pattern)].map(
      ([, name = '', version = '']) => ({
        name,
        version: version.trim() || '*',
        type: 'production' as const,
      }),
    );
  return [
    ...npm,
    ...(await matching('requirements.txt', /^([A-Za-z][\w.-]*)(?:\[\w+\])?([^#;\n]*)/gm)),
    ...(await matching(
      'pyproject.toml',
      /"([A-Za-z][\w.-]*)(?:\[\w+\])?([^";]*)/g,
      (text) => /^dependencies = \[([^]*?)\]$/m.exec(text)?.[1]?.replace(/",|"$/gm, ';') ?? '',
    )),
    ...(await matching('go.mod', /^(?:require |\t)([\w./-]+) (v\S+)/gm)),
  ];
}

export async function detectStack(root: string): Promise<Stack> {
  const present = async (files: Record<string, string>) =>
    unique(
      (
        await Promise.all(
          Object.entries(files).map(async ([file, name]) =>
            (await readNamedFile(root, file)) === null ? [] : [name],
          ),
        )
      ).flat(),
    );
  const names = unique((await dependencies(root)).map(({ name }) => name));
  const like = (pattern: RegExp) => names.filter((name) => pattern.test(name));
  const languages = await present(MANIFESTS);
  return {
    languages,
    frameworks: like(FRAMEWORKS),
    tools: like(TOOLS),
    build_system: like(BUILDERS)[0] ?? (await present({ Makefile: 'make' }))[0] ?? null,
    test_framework: like(TESTERS)[0] ?? (languages.includes('Go') ? 'go test' : null),
    package_manager: (await present(LOCKS))[0] ?? null,
  };
}
