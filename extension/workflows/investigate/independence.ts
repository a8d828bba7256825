/** Whether a list of investigations can run side by side. Each refusal names the better route. */
import { either, oneOf } from '../../model/patterns';
import { coveredBy } from '../../model/progress/conflicts';
import { refusal } from '../shared/preconditions';

export const MAX_INVESTIGATIONS = 5;

// src/db/pool.ts   src/db/
const PATH = String.raw`[\w.-]+\/[\w./-]*[\w/]`;
// pool.ts, but not Node.js
const FILE_NAME = String.raw`[\w-]{2,}\.(?!js\b(?<=[Nn]ode\.js|[Nn]ext\.js|[Vv]ue\.js))[a-z]{2,5}\b`;
const TARGET = either([/`([^`]+)`/, String.raw`(?<![\w/.-])(${PATH}|${FILE_NAME})`], 'g');
const FOLLOWING = oneOf`after, once, based on, depends on, using, given, from`;
const ANOTHER = oneOf`first, second, third, previous, other, above, investigation`;
const DEPENDS = either(
  [
    // "Based on investigation 1, …"
    String.raw`\b${FOLLOWING}\b.{0,40}(?:investigation|#) ?\d`,
    // "Weigh the results of the first"
    String.raw`\b(?:results?|findings?|outputs?) of (?:the )?${ANOTHER}`,
    /^then\b/,
  ],
  'i',
);
const CHANGING = oneOf`fix, add, implement, refactor, remove, delete, rename, update, change, write, create,
  migrate, replace, upgrade`;
// "Please fix the cache", "Find the cause and remove it"
const CHANGES = either(
  [String.raw`^(?:please )?${CHANGING}\b`, /\b(?:and|then) (?:fix|remove|update|change|delete)\b/],
  'i',
);

export function requireIndependent(list: readonly string[]): void {
  if (list.length === 0)
    throw refusal(
      'Name 2 to 5 investigations, each with --investigation "…", or list them in a file for --from-file.',
    );
  if (list.length === 1) throw refusal('One investigation needs no fan-out. Ask @gsd the question directly.');
  if (list.length > MAX_INVESTIGATIONS)
    throw refusal(
      `${list.length} are too many at once. Run them in batches of ${MAX_INVESTIGATIONS}, or use orchestrate for a list of changes.`,
    );
  const dependent = list.findIndex((text) => DEPENDS.test(text));
  if (dependent >= 0)
    throw refusal(
      `Investigation ${dependent + 1} needs another's result. Run that one first, and this one afterwards.`,
    );

  const targets = list.map((text) =>
    [...text.matchAll(TARGET)]
      .map(([, marked, bare]) => marked ?? bare ?? '')
      .filter((name) => !/^(and\/or|i\/o)$/i.test(name)),
  );
  for (const [index, own] of targets.entries()) {
    const overlaps = (name: string) => own.some((other) => coveredBy(name)(other) || coveredBy(other)(name));
    const earlier = targets
      .slice(0, index)
      .findIndex(
        (names, at) => names.some(overlaps) || list[at]?.toLowerCase() === list[index]?.toLowerCase(),
      );
    if (earlier >= 0)
      throw refusal(
        `Investigations ${earlier + 1} and ${index + 1} look at the same thing. Join them into one.`,
      );
  }
}

export function impliesChange(text: string): boolean {
  return CHANGES.test(text);
}
