/** go.mod. Its grammar is one directive to a line, or a directive with a bracketed list of such lines. */
import type { Dependency, Manifest, ManifestProblem } from './manifest';

const DIRECTIVES = new Set(
  'module go toolchain godebug require tool ignore exclude replace retract'.split(' '),
);

export function readGoModule(text: string): Manifest {
  const dependencies: Dependency[] = [];
  const problems: ManifestProblem[] = [];
  let module: string | undefined;
  let open: { directive: string; line: number } | null = null;
  for (const [index, written] of text.split('\n').entries()) {
    const line = index + 1;
    const words: string[] = written.replace(/\/\/.*/, '').match(/[()]|[^\s()"`]+/g) ?? [];
    const [first, second] = words;
    if (first === undefined) continue;
    if (words.at(-1) === ')') open = null;
    else if (second === '(') open = { directive: first, line };
    else {
      const [directive = '', name = '', version = ''] = open ? [open.directive, ...words] : words;
      if (!DIRECTIVES.has(directive)) problems.push({ line, cause: 'Not a directive of go.mod' });
      if (directive === 'module') module = name;
      if (directive !== 'require') continue;
      const indirect = /\/\/\s*indirect\b/.test(written);
      if (/^v\d/.test(version)) dependencies.push({ name, version, type: 'production', indirect });
      else problems.push({ line, cause: 'A requirement needs a module and a version' });
    }
  }
  if (open) problems.push({ line: open.line, cause: 'This list is never closed' });
  return { module, dependencies, problems };
}
