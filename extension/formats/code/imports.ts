import { posix } from 'node:path';

const ENDINGS = [
  '',
  '.ts',
  '.tsx',
  '.js',
  '.jsx',
  '.mjs',
  '.cjs',
  '/index.ts',
  '/index.tsx',
  '/index.js',
  '.py',
  '/__init__.py',
];

/** The project's file that an import names, or null for a package. */
export function resolveImport(from: string, specifier: string, files: ReadonlySet<string>): string | null {
  return resolveCandidates(from, specifier).find((path) => files.has(path)) ?? null;
}

/** The paths that an import may mean, the likeliest first. */
export function resolveCandidates(from: string, specifier: string): string[] {
  const [, dots = '', module = ''] = /^(\.*)(.*)$/.exec(specifier) ?? [];
  const python = `${dots ? `./${'../'.repeat(dots.length - 1)}` : ''}${module.replaceAll('.', '/')}`;
  const written = from.endsWith('.py') ? python : specifier;
  const bases = written.startsWith('.')
    ? [posix.join(posix.dirname(from), written)]
    : from.endsWith('.py')
      ? [written, `src/${written}`]
      : [];
  const stems = bases.flatMap((base) => [base, base.replace(/\.[cm]?jsx?$/, '')]);
  return stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending));
}
