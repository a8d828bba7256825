/** A test that is said to cover a requirement, and what can be checked of that without running it. */
import { posix } from 'node:path';
import { resolveCandidates } from '../../formats/code/imports';
import { asPattern } from '../../formats/code/lexer';
import { type NamedTest, readTests, testNamed } from '../../formats/code/namedTests';
import { symbolsOf } from '../../formats/code/symbols';
import { asserts } from '../../formats/code/testRuns';
import type { CitedTest } from '../../formats/planning/validation/coveringTests';
import { isPlanningPath, isTestPath } from '../../model/files/pathKinds';

/** The text of a project's file, or null. */
export type ReadFile = (path: string) => Promise<string | null>;

export interface RequirementUnderTest {
  /** The requirement's words. */
  text: string;
  /** The files of its plans. */
  files: string[];
}

export interface FoundTest extends CitedTest {
  isSkipped: boolean;
}

// The "Use" of "Use an item", and the "delete" of "User can delete a note"
const VERB = /^(?:(?:an? |the )?\w+ (?:can|may|must|shall) )?([a-z]+)\b/i;

/** The tests as their files name them, or what is wrong with the citation. */
export async function checkCitations(
  read: ReadFile,
  subject: RequirementUnderTest,
  cited: readonly CitedTest[],
): Promise<{ tests: FoundTest[] } | { flaw: string }> {
  const tests: FoundTest[] = [];
  const words: string[] = [];
  for (const citation of cited) {
    const { file, name } = citation;
    const text = await read(file);
    if (text === null || isPlanningPath(file)) return { flaw: `There is no test file ${file}.` };
    const { tests: all, setup } = readTests(text, file);
    const test = testNamed(all, name);
    if (!test) {
      const names = all.slice(0, 30).map((one) => `"${one.name}"`);
      return { flaw: `${file} has no test named "${name}". It has ${names.join(', ') || 'none'}.` };
    }
    const flaw = await flawOf(read, citation, test, setup);
    if (flaw) return { flaw };
    tests.push({ ...citation, name: test.name, isSkipped: test.isSkipped });
    words.push(test.name.replace(/(?=[A-Z])/g, ' '), test.body, setup);
  }
  const action = await namedAction(read, subject);
  if (action && !inAnyForm(action.name).test(words.join('\n')))
    return {
      flaw: `The requirement is about ${action.name} in ${action.file}, and no cited test uses that.`,
    };
  return { tests };
}

async function flawOf(read: ReadFile, { source, uses }: CitedTest, test: NamedTest, setup: string) {
  if (!assertsSomething(test, setup)) return `The test "${test.name}" asserts nothing.`;
  if (!source) return `Cite what the test "${test.name}" uses of the product's code.`;
  const product = isTestPath(source) || isPlanningPath(source) ? null : await read(source);
  if (product === null) return `${source} is not a file of the product's code.`;
  if (!mentions(product, uses) && !mentions(source, uses)) return `${source} has no ${uses}.`;
  return mentions(`${test.body}\n${setup}`, uses) ? null : `The test "${test.name}" does not use ${uses}.`;
}

/** By itself, or through a helper: one in its file that asserts, or one that is named for a check. */
function assertsSomething({ body }: NamedTest, setup: string): boolean {
  const called = body.match(/\b\w+(?=\()/g) ?? [];
  const isHelper = (name: string) =>
    /^(?:check|verify|expect|assert)./i.test(name) ||
    (asserts(setup) && new RegExp(String.raw`\b(?:function|def|func|fn|void|const) ${name}\b`).test(setup));
  return asserts(body) || called.some(isHelper);
}

function mentions(text: string, word: string): boolean {
  const [before, after] = [/^\w/.test(word) ? '\\b' : '', /\w$/.test(word) ? '\\b' : ''];
  return new RegExp(before + asPattern(word) + after).test(text);
}

/** `use`, `uses`, `used`, `using` and `test_use`, but neither `user` nor `useBy`. */
function inAnyForm(verb: string): RegExp {
  return new RegExp(`(?<![a-z])(?:${verb}(?:e?[sd])?|${verb.replace(/e$/, '')}.?ing)(?![a-z])`, 'i');
}

/** The function for which a requirement's verb is the very name, where its plans have one. */
async function namedAction(read: ReadFile, { text, files }: RequirementUnderTest) {
  const name = VERB.exec(text)?.[1]?.toLowerCase();
  for (const file of files.filter((path) => !isTestPath(path))) {
    const exported = symbolsOf((await read(file)) ?? '', file)?.exports ?? [];
    if (name && exported.some((one) => one.toLowerCase() === name)) return { name, file };
  }
  return null;
}

/** Citations for the tests that a file has gained, for work that came without any, as a user's own does. */
export async function citeNewTests(
  read: ReadFile,
  { files }: RequirementUnderTest,
  file: string,
  before: string,
): Promise<CitedTest[]> {
  const text = (await read(file)) ?? '';
  const imported = symbolsOf(text, file)?.imports.flatMap((name) => resolveCandidates(file, name)) ?? [];
  const usable: Pick<CitedTest, 'source' | 'uses'>[] = [];
  for (const source of [...imported, ...files].filter((path) => !isTestPath(path))) {
    const product = await read(source);
    const names =
      product === null ? [] : [...(symbolsOf(product, source)?.exports ?? []), posix.parse(source).name];
    usable.push(...names.map((uses) => ({ source, uses })));
  }
  const old = readTests(before, file).tests;
  const { tests, setup } = readTests(text, file);
  return tests
    .filter(({ name }) => !testNamed(old, name))
    .map(({ name, body }) => {
      const used =
        usable.find(({ uses }) => mentions(body, uses)) ?? usable.find(({ uses }) => mentions(setup, uses));
      return { file, name, source: '', uses: '', ...used };
    });
}
