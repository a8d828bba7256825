/** The `type` of a file in the index. */
import { isTestPath } from '../../model/files/pathKinds';
import { either, oneOf } from '../../model/patterns';
import { endingOf } from './languages';
import { isManifestPath } from './manifests/formats';

const CONFIG_NAME = oneOf`\.[\w.-]+, [\w.-]*config[\w.-]*\.json, [\w-]+\.config\.\w+, Dockerfile, Makefile`;
// .eslintrc, tsconfig.app.json, vite.config.ts, ci.yml
const CONFIG = either([`(^|/)${CONFIG_NAME}$`, /\.(ya?ml|toml)$/]);
const ENTRY_POINT = either([
  // src/index.ts
  /^(src\/)?(index|app|server|cli|extension)\.\w+$/,
  // web/src/main.tsx, bin/larder.js, Api/Program.cs
  /(^|\/)(bin\/[^/]+|(main|__main__)\.\w+|Program\.cs)$/,
]);
// scripts/release.js, hooks/check.py, run.sh
const SCRIPT = either([
  /(^|\/)(scripts|hooks)\/.*\.(sh|py|[cm]js)$|^scripts\//,
  /\.(sh|ps1|bat|cmd)$|(^|\/)build\.rs$/,
]);

const BY_PATH: [role: string, pattern: RegExp][] = [
  ['type-def', /\.d\.[cm]?ts$|\.pyi$/],
  ['config', CONFIG],
  ['style', /\.(s?css|less)$/],
  ['template', /\.(md|html|hbs|ejs|jinja2?)$/],
  ['data', /\.(json|sql|csv|prisma|proto|graphql|gql)$/],
  ['script', SCRIPT],
];

/** What makes a file the start of a program, whatever its name. */
const MAIN: Record<string, RegExp | undefined> = {
  '.go': /^package main\b[^]*^func main\(/m,
  '.py': /^if __name__ == ["']__main__["']/m,
  '.rs': /^(pub )?(async )?fn main\(/m,
  '.java': /^[ \t]*(public )?static void main\(/m,
  '.kt': /^(suspend )?fun main\(/m,
  '.cs': /^[ \t]*(\w+ )*static [\w<> ]+ Main\(/m,
  '.c': /^int main\(/m,
  '.cpp': /^int main\(/m,
};

export function roleOf(path: string, text = ''): string {
  if (isTestPath(path) || /(^|\/)tests\.py$/.test(path)) return 'test';
  if (isManifestPath(path) && !path.endsWith('/setup.py')) return 'config';
  const byPath = BY_PATH.find(([, pattern]) => pattern.test(path))?.[0];
  if (byPath) return byPath;
  // Rust keeps a file's tests at its end, and they may quote a program.
  const [code = ''] = text.split('#[cfg(test)]');
  const hasMain = MAIN[endingOf(path)]?.test(code);
  // In Go only `func main` starts a program. A `main.go` may belong to any package.
  const isNamedSo = !path.endsWith('.go') && ENTRY_POINT.test(path);
  return hasMain || isNamedSo ? 'entry-point' : 'module';
}
