/** What a document's own signs say that it is. */
import { FrontMatter } from '../../formats/text/frontMatter';
import { blocks, field, heading, listItem, plain, proseLines } from '../../formats/text/markdown';
import { unique } from '../../model/lists';
import { either } from '../../model/patterns';
import { baseName } from '../../model/planning/ids';
import type { DecisionRecord } from './decisions';

/** In order of precedence, which also settles ties. */
export const DOCUMENT_TYPES = ['ADR', 'SPEC', 'PRD', 'DOC'] as const;
export type DocumentType = (typeof DOCUMENT_TYPES)[number];

export interface FoundDocument {
  path: string;
  text: string;
  /** What a manifest says. */
  declared: DocumentType | null;
  precedence: number | null;
  /** The document as a whole, and then the entries of a log. */
  decisions: DecisionRecord[];
}

export interface TypeGuess {
  type: DocumentType | 'UNKNOWN';
  confidence: 'high' | 'medium' | 'low';
  notes: string;
}

// `docs/adr/`, `architecture-decisions/`, `decision-records/`
const ADR_FOLDER = /(^|\/)(adrs?|([\w-]+[-_])?decision(s|[-_]records?))\//i;
// `adr-7.md` and `0007-storage.md`, but not `2024-05-01-notes.md`
const NUMBERED_ADR = String.raw`(adr[-_.\d]|\d{4}-(?!\d\d-\d\d))[^/]*`;
// `DECISIONS.md` and `decision-log.md`
const DECISION_LOG = String.raw`([\w-]+[-_])?decision(s|s?[-_]log)\.\w+`;
const ADR_NAME = new RegExp(`(^|/)(${NUMBERED_ADR}|${DECISION_LOG})$`, 'i');
const SPEC_SIGN = either(
  [
    // POST /notes
    /\b(GET|POST|PUT|PATCH|DELETE)\W{1,4}\/\w/,
    /^#+ (endpoints?|schemas?|data model|protocol)\b/,
  ],
  'm',
);
const PRD_SIGN = either(
  [
    /^#+ (user stories|acceptance criteria|success metrics)\b/,
    // As a cook, I want a list
    /\bas an? [^\n]{1,60}\bI (want|need|can)\b/,
  ],
  'im',
);
// [the store](../store.md#format)   ADR-0007
const CROSS_REFERENCE = either(
  [/\]\((?!\w+:)([^)\s]{1,300}\.md(?:#[^)\s]{0,200})?)\)/, /\b(ADR[- ]\d+)\b/],
  'gi',
);
const INDEX_NAME = /(^|\/)(readme|_?index)\.\w+$/i;

const CONVENTIONS: Record<DocumentType, RegExp> = {
  ADR: new RegExp(`${ADR_FOLDER.source}|${ADR_NAME.source}`, 'i'),
  // `specs/api.md`, `api-spec.md`, `rfc-12.md`
  SPEC: /(^|\/)(specs?|rfcs?)\/|(^|[/_-])(spec|rfc)([-_.][^/]*)$/i,
  // `prd/search.md`, `search-prd.md`, `planning/features/search.md`
  PRD: /(^|\/)(prds?|planning\/features)\/|(^|[/_-])prd([-_.][^/]*)$/i,
  // `guides/setup.md`, `README.md`
  DOC: /(^|\/)(guides?|tutorials?|runbooks?)\/|(^|\/)(readme|contributing|faq)\.\w+$/i,
};
const CONTENT: Record<DocumentType, RegExp[]> = {
  ADR: [/^#+ decision\b/im, /^#+ consequences\b/im],
  SPEC: [SPEC_SIGN],
  PRD: [PRD_SIGN],
  DOC: [/^#+ (usage|install|getting started|how to|setup|troubleshooting)/im],
};
const DECISION_STATUS = /^(accepted|proposed|rejected|deprecated|superseded)\b/i;

export function conventionOf(path: string): DocumentType[] {
  // The front page of a folder of ADRs is not one itself.
  if (INDEX_NAME.test(path) && ADR_FOLDER.test(path.replace(/^.*\/(?=[^/]+\/)/, ''))) return ['DOC'];
  const types = DOCUMENT_TYPES.filter((type) => CONVENTIONS[type].test(path));
  // RFCs and PRDs are numbered too, and then their folder says more than the number.
  const byFolder = types.filter((type) => CONVENTIONS[type].test(path.replace(/[^/]*$/, '')));
  return byFolder.length ? byFolder : types;
}

/** Null where only a reader can tell. */
export function typeByCode({ path, text, declared }: FoundDocument): TypeGuess | null {
  if (declared) return { type: declared, confidence: 'high', notes: '' };
  const front = new FrontMatter(text);
  const stated = typeInFrontMatter(front);
  if (stated) return { type: stated, confidence: 'high', notes: '' };

  const conventions = conventionOf(path);
  const shows = (pattern: RegExp) => pattern.test(front.body) || pattern.test(front.body.toLowerCase());
  const contents = DOCUMENT_TYPES.filter(
    (type) => CONTENT[type].every(shows) && (type !== 'DOC' || conventions.includes(type)),
  );
  const both = conventions.filter((type) => contents.includes(type));
  const [type, ...rivals] = both.length
    ? both
    : DOCUMENT_TYPES.filter((one) => conventions.includes(one) || contents.includes(one));
  if (!type) return null;
  if (rivals.length)
    return {
      type,
      confidence: 'low',
      notes: `It also has signs of ${rivals.join(' and ')}. Ties go ${DOCUMENT_TYPES.join(', ')}.`,
    };
  if (both.length) return { type, confidence: 'high', notes: '' };
  return contents.length
    ? { type, confidence: 'medium', notes: '' }
    : { type, confidence: 'low', notes: 'Only its path says so.' };
}

/** The record that is stored for a document. */
export function classification(
  { path, text, declared, precedence, decisions }: FoundDocument,
  { type, confidence, notes }: TypeGuess,
) {
  const front = new FrontMatter(text);
  const lines = proseLines(front.body);
  const sections = blocks(lines);
  const under = (title: RegExp) =>
    sections.find((block) => title.test(plain(block.text)))?.lines.filter((line) => line.text.trim()) ?? [];
  const title = front.text('title') ?? plain(sections[0]?.text ?? baseName(path));
  const opening = [...under(/^(summary|decision|overview)$/i), ...lines].filter(
    (line) =>
      line.text.trim() &&
      !heading(line.text) &&
      !/^(status|date|authors?|deciders)$/.test(field(line.text)?.name ?? ''),
  );
  const scope = [
    ...front.list('scope'),
    ...under(/^scope$/i).map((line) => plain(listItem(line)?.text ?? line.text)),
  ];
  return {
    source_path: path,
    type,
    confidence,
    manifest_override: declared !== null,
    title,
    summary: plain(
      unique(opening)
        .slice(0, 3)
        .map((line) => line.text)
        .join(' '),
    )
      .split(/\s+/)
      .slice(0, 30)
      .join(' '),
    scope: scope.length ? scope : [title],
    cross_refs: referencesIn(lines.map((line) => line.text).join('\n')),
    locked: decisions.some(({ isEntry, status }) => status === 'accepted' && (isEntry || type === 'ADR')),
    precedence,
    notes,
  };
}

export type Classified = ReturnType<typeof classification> & { found: FoundDocument };

/** Links to other documents and mentions like `ADR-0003`, as they are written. */
function referencesIn(text: string): string[] {
  return unique([...text.matchAll(CROSS_REFERENCE)].map(([, link, mention]) => link ?? mention ?? ''));
}

function typeInFrontMatter(front: FrontMatter): DocumentType | null {
  const named = DOCUMENT_TYPES.find((type) => type === front.text('type')?.toUpperCase());
  if (named) return named;
  if (DECISION_STATUS.test(front.text('status') ?? '')) return 'ADR';
  const needs = front.value('requirements') ?? front.value('user_stories');
  return needs ? 'PRD' : null;
}
