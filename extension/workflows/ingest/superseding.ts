/** Which decision replaces which. A mere link or mention replaces nothing. */
import { posix } from 'node:path';
import { groupBy, unique } from '../../model/lists';
import { baseName, slug } from '../../model/planning/ids';
import { schedule } from '../../model/progress/waves';
import { DECISION_ID, type DecisionRecord, decisionPlace } from './decisions';

interface Replacement {
  older: DecisionRecord;
  newer: DecisionRecord;
  isWhole: boolean;
  /** The older one says so itself. */
  isAdmitted: boolean;
}

// `[Storage](0003-storage.md)`, `[above](#d-3-storage)`, `ADR-0003` or `D-3`.
const REFERENCE = String.raw`\[[^\]]*\]\([^)\s]+\)|\b(?:ADR|AD|DR|DEC|D|Decision)[-_ #]?\d+\b`;
const SENTENCE_START = String.raw`(?:^|[.,;(·|] ?|\band )[^\p{L}\n]{0,6}`;
const SUBJECT = String.raw`(?:(?:status:|this(?: \w+)?|it) (?:is |was |has been )?)?`;
// "Supersedes", "superseded by", and their common misspellings
const VERB = String.raw`(?<verb>super[sc]edes|replaces|amends|(?:super[sc]e+ded|replaced|amended)[ -]by)`;
// "Supersedes ADR-3", "- Superseded by: [Storage](3.md)", "This decision partly replaces ADR-3 and ADR-4".
const CLAIM = new RegExp(
  String.raw`${SENTENCE_START}${SUBJECT}(?<partly>part(?:ly|ially) )?${VERB}\b[:|\s]*(?=(?<rest>.*))`,
  'gimu',
);
// "ADR-3, ADR-4 and ADR-5", with nothing before it.
const LIST_OF_REFERENCES = new RegExp(String.raw`^(?:(?:${REFERENCE})(?:,? and |, | & )?)+`, 'i');
// What follows the reference in "ADR-3's cache", "ADR-3 §2" and "ADR-3 (in part)".
const NARROWED = /^(?:['’]s|[\s,(]*(?:§|sections?\b|in part|part(?:ly|ially)|only\b|for\b))/i;

/** The decisions as they stand once each has been heard on the others, and the circles among them. */
export function followReplacements(decisions: readonly DecisionRecord[]): {
  decisions: DecisionRecord[];
  circles: string[][];
} {
  const replacements = decisions.flatMap((decision) => claimsOf(decision, decisions));
  const byOlder = groupBy(replacements, ({ older }) => older);
  const graph = decisions.map((decision) => {
    const whole = byOlder.get(decision)?.filter(({ isWhole }) => isWhole) ?? [];
    return {
      id: decisionPlace(decision),
      dependsOn: unique(whole.map(({ newer }) => decisionPlace(newer))),
      declaredWave: null,
    };
  });
  return {
    decisions: decisions.map((decision) => afterReplacements(decision, byOlder.get(decision) ?? [])),
    circles: schedule(graph).cycles,
  };
}

function afterReplacements(decision: DecisionRecord, replacements: readonly Replacement[]): DecisionRecord {
  if (decision.status === 'retired') return decision;
  const inEffect = replacements.filter(({ newer, isAdmitted }) => isAdmitted || wasAdopted(newer));
  const whole = inEffect.find(({ isWhole }) => isWhole);
  if (whole) return { ...decision, status: 'retired', why: `Superseded by ${decisionPlace(whole.newer)}` };
  const [part] = inEffect;
  if (!part || decision.status !== 'accepted') return decision;
  return { ...decision, status: 'amended', why: `Partly superseded by ${decisionPlace(part.newer)}` };
}

/** A proposal replaces nothing yet, and a rejected one never did. */
function wasAdopted({ status, why }: DecisionRecord): boolean {
  return status === 'retired' ? /super[sc]e+ded|replaced/i.test(why) : status !== 'proposed';
}

function claimsOf(decision: DecisionRecord, all: readonly DecisionRecord[]): Replacement[] {
  const claimsIn = (text: string, isHeader: boolean) =>
    [...text.replace(/\*+/g, '').matchAll(CLAIM)].flatMap(
      ({ groups: { verb = '', partly, rest = '' } = {} }) => {
        const isAdmitted = /by$/i.test(verb);
        const listed = LIST_OF_REFERENCES.exec(rest)?.[0];
        const isNarrowed = listed === undefined || NARROWED.test(rest.slice(listed.length));
        // Further down, "Superseded by" may speak of one section only.
        const isOfSection = isAdmitted && (!isHeader || decision.status === 'amended');
        const isWhole = !partly && !isNarrowed && !isOfSection && !/^amend/i.test(verb);
        const sentence = listed ?? rest.split(/[.;] /)[0] ?? '';
        const others = (sentence.match(new RegExp(REFERENCE, 'gi')) ?? [])
          .flatMap((reference) => resolve(reference, decision, all) ?? [])
          .filter((other) => other !== decision);
        return others.map((other) => {
          const [older, newer] = isAdmitted ? [decision, other] : [other, decision];
          return { older, newer, isWhole, isAdmitted };
        });
      },
    );
  // What a guide or an index says about decisions is not said by one of them.
  const isDecision = decision.status !== null || numberOf(decision) !== null;
  return isDecision ? [...claimsIn(decision.header, true), ...claimsIn(decision.body, false)] : [];
}

function numberOf({ path, title, isEntry }: DecisionRecord): number | null {
  // `0003-storage.md` or `adr-003.md`, but not `2024-05-01-storage.md`.
  const inName = isEntry ? undefined : /^(?:adr\W?)?(\d+)(?!\d|-\d\d-\d\d)/i.exec(baseName(path))?.[1];
  const written =
    inName ?? DECISION_ID.exec(title)?.[1] ?? (isEntry ? /^\d+(?=[.: ])/.exec(title)?.[0] : undefined);
  return written === undefined ? null : Number(written);
}

function resolve(
  reference: string,
  from: DecisionRecord,
  all: readonly DecisionRecord[],
): DecisionRecord | undefined {
  const [, target] = /\]\(([^)]+)\)$/.exec(reference) ?? [];
  if (target === undefined) {
    // `D3` is an entry of a log, or else a library. It is never the file `0003-storage.md`.
    const named = /^(?:ADR|Decision)/i.test(reference)
      ? all
      : all.filter(({ title }) => DECISION_ID.test(title) && !/^ADR/i.test(title));
    return byNumber(Number(/\d+/.exec(reference)?.[0]), from, named);
  }
  const [file = '', anchor] = target.split('#');
  const inFolder = file.startsWith('/') ? file.slice(1) : posix.join(posix.dirname(from.path), file);
  const inFile = all.filter(({ path }) => path === (file ? inFolder : from.path));
  const bare = (text: string) => slug(text, Infinity).replaceAll('-', '');
  const entry = anchor
    ? inFile.find(({ isEntry, title }) => isEntry && bare(title) === bare(anchor))
    : undefined;
  if (entry) return entry;
  // A link to a log does not say which entry it means.
  return inFile.length === 1 ? inFile[0] : undefined;
}

/** Each log and each folder has numbers of its own, so the nearest decision with that number is meant. */
function byNumber(
  number: number,
  from: DecisionRecord,
  all: readonly DecisionRecord[],
): DecisionRecord | undefined {
  const namesakes = all.filter((other) => numberOf(other) === number);
  const inFile = namesakes.filter(({ path }) => path === from.path);
  const inFolder = namesakes.filter(({ path }) => posix.dirname(path) === posix.dirname(from.path));
  const nearest = [inFile, inFolder, namesakes].find((found) => found.length > 0);
  return nearest?.length === 1 ? nearest[0] : undefined;
}
