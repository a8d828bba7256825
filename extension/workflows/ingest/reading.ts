/** What the model is asked of each document: its type where code cannot tell, and its points. */
import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import { withRule } from '../../agents/rule';
import { clip } from '../../agents/text';
import { maskLeaks } from '../../model/files/leaks';
import type { RunContext } from '../../runs/context';
import { mapInParallel } from '../../runs/graph';
import { runAgentOnce } from '../../runs/runAgent';
import { NonEmptyText } from '../shared/interview';
import {
  classification,
  type Classified,
  DOCUMENT_TYPES,
  type FoundDocument,
  typeByCode,
  type TypeGuess,
} from './classification';
import { type DecisionRecord, decisionPlace, textInForce } from './decisions';
import type { DecisionStatus } from './status';

export const AT_ONCE = 4;
// Up to 40,000 characters, ending at the end of a line where there is one.
const PIECE = /[^]{1,40000}(?:\n|$)|[^]{1,40000}/g;
const THIN_WORDS = 30;
/** A piece of a log may hold a hundred decisions. */
const MAX_POINTS = 300;

export const POINT_KINDS = ['decision', 'requirement', 'constraint', 'context'] as const;

export interface Point {
  kind: (typeof POINT_KINDS)[number];
  text: string;
  acceptance: string[];
  from: Pick<Classified, 'source_path' | 'type' | 'locked' | 'precedence'> & {
    /** The document, or the entry of a log, that states it. */
    place: string;
    status: DecisionStatus | null;
  };
}

/** What the model is shown of a document. There is nothing where no decision of it still holds. */
export function piecesOf({ text, decisions }: FoundDocument): string[] {
  const shown = maskLeaks(textInForce(text, decisions));
  return (shown.match(PIECE) ?? []).filter((piece) => piece.trim());
}

export function needsTyping(document: FoundDocument): boolean {
  return !typeByCode(document) && piecesOf(document).length > 0;
}

export function classify(context: RunContext, documents: readonly FoundDocument[]): Promise<Classified[]> {
  const schema = z.object({ type: z.enum([...DOCUMENT_TYPES, 'UNKNOWN']) });
  const byModel = async ({ path, text }: FoundDocument): Promise<TypeGuess> => {
    const request = {
      instruction: 'Say what type this document is.',
      data: [{ label: path, text: clip(maskLeaks(text), 12_000) }],
    };
    const { type } = await runAgentOnce(context, `type/${path}`, ROLES.archivist, request, schema);
    const thin = type === 'UNKNOWN' || text.length < THIN_WORDS * 6;
    return { type, confidence: thin ? 'low' : 'medium', notes: 'Model-labelled from its content.' };
  };
  const unread: TypeGuess = {
    type: 'DOC',
    confidence: 'low',
    notes: 'It no longer holds, and was not read.',
  };
  return mapInParallel(documents, AT_ONCE, async (one) => {
    const typing = needsTyping(one) ? await byModel(one) : (typeByCode(one) ?? unread);
    return { ...classification(one, typing), found: one };
  });
}

/** The words as a reader would copy them: without spaces, emphasis, the targets of links or curly quotes. */
function wording(text: string): string {
  return text
    .replace(/\[([^[\]]*)\]\([^()\s]*\)/g, '$1')
    .replace(/^[ \t]*>+/gm, '')
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[\s*_`]+/g, '')
    .toLowerCase();
}

export async function pointsOf(context: RunContext, documents: readonly Classified[]): Promise<Point[]> {
  const pieces = documents.flatMap((document) =>
    piecesOf(document.found).map((text, index) => ({ document, text, index })),
  );
  let finished = 0;
  const read = await mapInParallel(pieces, AT_ONCE, async ({ document, text, index }) => {
    const shown = wording(text);
    const quote = withRule(
      NonEmptyText,
      'The quote must stand in the document, word for word.',
      (words) => wording(words) && shown.includes(wording(words)),
    );
    const point = z.object({
      kind: z.enum(POINT_KINDS),
      text: NonEmptyText,
      quote,
      acceptance: z.array(NonEmptyText).default([]),
    });
    const request = {
      instruction: `Take down the points of this ${document.type}.`,
      data: [{ label: document.source_path, text }],
    };
    const key = `points/${document.source_path}/${index}`;
    const schema = z.object({ points: z.array(point).max(MAX_POINTS) });
    const { points } = await runAgentOnce(context, key, ROLES.archivist, request, schema);
    context.user.progress(`Read ${++finished} of ${pieces.length}`);
    const originOf = origins(document);
    return points.flatMap(({ kind, text, acceptance, quote }) => {
      const from = originOf(quote, kind);
      return from ? { kind, text, acceptance, from } : [];
    });
  });
  return read.flat();
}

/** Finds by its quote which decision a point is from. Null for one that is retired, as a resumed run may bring. */
function origins({ source_path, type, precedence, found }: Classified) {
  const lines = found.text.split('\n');
  const inForce = wording(piecesOf(found).join(''));
  const entries = found.decisions
    .filter(({ isEntry, status }) => isEntry && status !== 'retired')
    .map((entry) => ({
      entry,
      words: wording(maskLeaks(lines.slice(entry.line - 1, entry.lastLine).join('\n'))),
    }));

  return (quote: string, kind: Point['kind']): Point['from'] | null => {
    const quoted = wording(quote);
    if (!inForce.includes(quoted)) return null;
    const holding = entries.filter(({ words }) => words.includes(quoted)).map(({ entry }) => entry);
    // Words that several entries share lock nothing, unless all of those are accepted.
    const decision: DecisionRecord | undefined =
      holding.find(({ status }) => status !== 'accepted') ?? holding.at(-1) ?? found.decisions[0];
    const status = decision?.status ?? null;
    const isAdr = type === 'ADR' || holding.length > 0;
    // An ADR's background tells how things were before it, and binds nobody.
    const locked = isAdr && status === 'accepted' && kind !== 'context';
    const place = decision ? decisionPlace(decision) : source_path;
    return { source_path, place, type: isAdr ? 'ADR' : type, precedence, status, locked };
  };
}

export function pointText({ text, acceptance }: Point): string {
  return acceptance.length ? `${text} (accepted when: ${acceptance.join('; ')})` : text;
}

/** How far a point binds, where that is worth a word. */
export function bindingLabel({ kind, from }: Point): string | null {
  if (from.locked) return 'locked';
  if (kind === 'context') return null;
  if (from.status === 'amended') return 'partly superseded';
  return from.status === 'proposed' ? 'only proposed' : null;
}
