/** Whether a list of investigations can run side by side. Each refusal names the better route. */
import { coveredBy } from '../../model/progress/conflicts';
import { refusal } from '../shared/preconditions';

export const MAX_INVESTIGATIONS = 5;

const TARGET =
  /`([^`]+)`|(?<![\w/.-])([\w.-]+\/[\w./-]*[\w/]|[\w-]{2,}\.(?!js\b(?<=[Nn]ode\.js|[Nn]ext\.js|[Vv]ue\.js))[a-z]{2,5}\b)/g;
const DEPENDS =
  /\b(?:after|once|based on|depends on|using|given|from)\b.{0,40}(?:investigation|#) ?\d|\b(?:results?|findings?|outputs?) of (?:the )?(?:first|second|third|previous|other|above|investigation)|^then\b/i;
const CHANGES =
  /^(?:please )?(?:fix|add|implement|refactor|remove|delete|rename|update|change|write|create|migrate|replace|upgrade)\b|\b(?:and|then) (?:fix|remove|update|change|delete)\b/i;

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
