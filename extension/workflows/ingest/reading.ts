/** What the model is asked: a type where code cannot tell, each document's points, and which of them clash. */
import { z } from 'zod';
import { withRule } from '../../agents/rule';
import { ROLES } from '../../agents/roles';
import { clip } from '../../agents/text';
import { maskLeaks } from '../../model/leaks';
import { consultOnce } from '../../runs/consult';
import { times, type Turns } from '../../runs/forecast';
import { mapInParallel } from '../../runs/graph';
import { Words } from '../interview';
import type { Context } from '../workflow';
import {
  classification,
  type Classified,
  DOCUMENT_TYPES,
  type Found,
  typeByCode,
  type Typing,
} from './signals';

const AT_ONCE = 4;
const PIECE = /[^]{1,40000}(?:\n|$)|[^]{1,40000}/g;
const THIN_WORDS = 30;

export const POINT_KINDS = ['decision', 'requirement', 'constraint', 'context'] as const;

export interface Point {
  kind: (typeof POINT_KINDS)[number];
  text: string;
  acceptance: string[];
  from: Pick<Classified, 'source_path' | 'type' | 'locked' | 'precedence'>;
}

export interface Clash {
  points: [Point, Point];
  why: string;
}

/** One turn to type each document that code cannot, one for each piece, and one to compare the documents. */
export function turnsToRead(documents: readonly Found[]): Turns {
  const untyped = documents.filter((one) => !typeByCode(one)).length;
  const pieces = documents.flatMap(({ text }) => text.match(PIECE) ?? []).length;
  return times(untyped + pieces + (documents.length > 1 ? 1 : 0), ROLES.archivist);
}

export function classify(context: Context, documents: readonly Found[]): Promise<Classified[]> {
  const schema = z.object({ type: z.enum([...DOCUMENT_TYPES, 'UNKNOWN']) });
  const byModel = async ({ path, text }: Found): Promise<Typing> => {
    const request = {
      instruction: 'Say what type this document is.',
      data: [{ label: path, text: clip(maskLeaks(text), 12_000) }],
    };
    const { type } = await consultOnce(context, `type/${path}`, ROLES.archivist, request, schema);
    const thin = type === 'UNKNOWN' || text.length < THIN_WORDS * 6;
    return { type, confidence: thin ? 'low' : 'medium', notes: 'Model-labelled from its content.' };
  };
  return mapInParallel(documents, AT_ONCE, async (one) => ({
    ...classification(one, typeByCode(one) ?? (await byModel(one))),
    text: one.text,
  }));
}

export async function pointsOf(context: Context, documents: readonly Classified[]): Promise<Point[]> {
  const flat = (text: string) => text.replace(/[\s*_`]+/g, '').toLowerCase();
  const pieces = documents.flatMap((from) =>
    (maskLeaks(from.text).match(PIECE) ?? []).map((text, index) => ({ from, text, index })),
  );
  const read = await mapInParallel(pieces, AT_ONCE, async ({ from, text, index }) => {
    const quote = withRule(
      Words,
      'The quote must stand in the document, word for word.',
      (words) => flat(words) && flat(text).includes(flat(words)),
    );
    const schema = z.object({
      points: z
        .array(
          z.object({ kind: z.enum(POINT_KINDS), text: Words, quote, acceptance: z.array(Words).default([]) }),
        )
        .max(60),
    });
    const request = {
      instruction: `Take down the points of this ${from.type}.`,
      data: [{ label: from.source_path, text }],
    };
    const { points } = await consultOnce(
      context,
      `points/${from.source_path}/${index}`,
      ROLES.archivist,
      request,
      schema,
    );
    return points.map(({ kind, text, acceptance }) => ({ kind, text, acceptance, from }));
  });
  return read.flat();
}

export function pointText({ text, acceptance }: Point): string {
  return acceptance.length ? `${text} (accepted when: ${acceptance.join('; ')})` : text;
}

export async function clashesAmong(context: Context, points: readonly Point[]): Promise<Clash[]> {
  if (new Set(points.map(({ from }) => from.source_path)).size < 2) return [];
  const number = z.int().min(1).max(points.length);
  const schema = z.object({ clashes: z.array(z.object({ first: number, second: number, why: Words })) });
  const text = points
    .map((point, index) => `${index + 1}. [${point.from.source_path}] ${pointText(point)}`)
    .join('\n');
  const request = {
    instruction: 'Find the pairs of points that clash, competing acceptance criteria included.',
    data: [{ label: 'Points', text }],
  };
  const { clashes } = await consultOnce(context, 'clashes', ROLES.archivist, request, schema);
  return clashes.flatMap(({ first, second, why }): Clash[] => {
    const [a, b] = [points[first - 1], points[second - 1]];
    return a && b && a !== b ? [{ points: [a, b], why }] : [];
  });
}
