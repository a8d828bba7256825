/** What can be found in source code without understanding it. */
import type { Finding } from '../../model/basics';
import { findLeaks } from '../../model/leaks';
import { isTestPath } from '../../model/pathKinds';

export interface Hazard {
  severity: Finding['severity'];
  line: number;
  title: string;
  issue: string;
  fix: string;
}

const SCRIPT = /\.([cm]?[jt]sx?|vue|svelte)$/;
const PYTHON = /\.py$/;
const BRACED = /\.([cm]?[jt]sx?|vue|svelte|java|kt|cs|php|swift|dart|cpp)$/;
const ARGUMENT_LIST = 'Pass the program and its arguments as a list, without a shell.';

const RULES: [files: RegExp, pattern: RegExp, severity: Hazard['severity'], title: string, fix: string][] = [
  [
    /\.([cm]?[jt]sx?|py|php|rb)$/,
    /(?<![\w.$]|def |function )eval\(|\bnew Function\(/g,
    'critical',
    'Text is run as code',
    'Parse the data instead of running it.',
  ],
  [
    SCRIPT,
    /(?:(?<![\w.$]|function )|child_process\.|\bcp\.)exec(?:Sync)?\((?!\s?(?:"\s*"|'\s*'|`\s*`)\s?[,)])/g,
    'critical',
    'A shell command is built from values',
    ARGUMENT_LIST,
  ],
  [
    SCRIPT,
    /\.(?:inner|outer)HTML\s?\+?=(?!=|\s?(?:"\s*"|'\s*')(?!\s?\+))|dangerouslySetInnerHTML|document\.write\(/g,
    'critical',
    'Values are written into the page as markup',
    'Set textContent, or sanitise the markup.',
  ],
  [
    PYTHON,
    /\bos\.system\(|\bshell\s?=\s?True|(?<![\w.]|def )exec\(/g,
    'critical',
    'A command or code is run from text',
    ARGUMENT_LIST,
  ],
  [
    PYTHON,
    /\bpickle\.loads?\(|\byaml\.load\((?![^\n]*Safe)/g,
    'critical',
    'Loading this data can run code',
    'Use JSON, or a safe loader.',
  ],
  [
    /\.php$/,
    /(?<![\w>:])(?:shell_exec|system|passthru|exec)\(/g,
    'critical',
    'A shell command is run',
    'Escape every argument, or avoid the shell.',
  ],
  [
    BRACED,
    /\bcatch\s?(?:\([^()]*\)\s?)?\{\s*\}/g,
    'warning',
    'An error is swallowed',
    'Handle the error, or say in a comment why it is safe to ignore.',
  ],
  [
    PYTHON,
    /^[ \t]*except[^\n:]*:\s*pass$/gm,
    'warning',
    'An error is swallowed',
    'Handle the error, or say in a comment why it is safe to ignore.',
  ],
  [
    SCRIPT,
    /\bconsole\.(?:log|debug)\(|\bdebugger\b/g,
    'info',
    'A debugging statement is left in',
    'Remove it, or use the logger.',
  ],
  [PYTHON, /\bbreakpoint\(\)|\bpdb\.set_trace\(/g, 'info', 'A debugging statement is left in', 'Remove it.'],
];

const QUOTED = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const NOT_CODE = {
  hashed: new RegExp(`"""[^]*?"""|${QUOTED}|#.*`, 'g'),
  slashed: new RegExp(`${QUOTED}|\`[^\`$]*\`|//.*|/\\*[^]*?\\*/`, 'g'),
};

export function findHazards(text: string, path: string): Hazard[] {
  // Strings are blanked, and comments become dots, so that a catch block with a comment is not empty.
  const blank = (part: string) =>
    /^["'`]/.test(part) ? part.replace(/(?<!^)[^\n](?!$)/g, ' ') : part.replace(/[^\n]/g, '.');
  const code = text.replace(/\.(py|rb)$/.test(path) ? NOT_CODE.hashed : NOT_CODE.slashed, blank);
  const calls = RULES.filter(
    ([files, , severity]) => files.test(path) && !(severity === 'info' && isTestPath(path)),
  ).flatMap(([, pattern, severity, title, fix]) =>
    [...code.matchAll(pattern)].slice(0, 50).map(({ index }) => ({
      severity,
      title,
      fix,
      issue: `${title}.`,
      line: code.slice(0, index).split('\n').length,
    })),
  );
  const leaks = findLeaks(text).map(({ line, what, masked }): Hazard => {
    return {
      severity: 'critical',
      line,
      title: 'A secret is in the source',
      issue: `This is ${what} (${masked}).`,
      fix: 'Revoke it, and read its successor from the environment.',
    };
  });
  return [...leaks, ...calls];
}
