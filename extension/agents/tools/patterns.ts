import { posix } from 'node:path';
import { RE2JS } from 're2js';
import { ToolError } from './tool';

type Test = (text: string) => boolean;

const GLOB_PARTS: Partial<Record<string, string>> = {
  '**/': '(?:.*/)?',
  '**': '.*',
  '*': '[^/]*',
  '?': '[^/]',
};

/** RE2 runs in linear time, so no pattern from a model can freeze the editor. */
export function patternTest(pattern: string, ignoreCase = false): Test {
  try {
    const compiled = RE2JS.compile(pattern, ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
    return (text) => compiled.test(text);
  } catch (error) {
    const detail = error instanceof Error ? error.message : String(error);
    throw new ToolError(
      `${detail}. Use RE2 syntax, without look-around or back-references, and escape literal brackets.`,
    );
  }
}

/** A glob with no slash matches a name at any depth. Glob libraries backtrack, hence RE2 here too. */
export function globTest(glob: string): Test {
  const matches = patternTest(`^${globToPattern(glob.replace(/^\.\//, ''))}$`);
  return glob.includes('/') ? matches : (path) => matches(posix.basename(path));
}

function globToPattern(glob: string): string {
  return glob.replace(/\{([^{}]*)\}|\*\*\/?|./gsu, (part, choices: string | undefined) =>
    choices === undefined
      ? (GLOB_PARTS[part] ?? RE2JS.quote(part))
      : `(?:${choices.split(',').map(globToPattern).join('|')})`,
  );
}
