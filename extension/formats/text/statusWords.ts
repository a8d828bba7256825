/** The words and signs with which people and models write a status. */
import type { TaskStatus } from '../../model/planning/basics';
import { plain } from './markdown';

const SIGNS: [TaskStatus, RegExp][] = [
  ['done', /[✅✔✓☑🟢]|\[x\]/iu],
  ['active', /[🚧🟡🔄🔨]|\[[~/]\]/u],
  ['blocked', /[⛔🚫🛑]|\[!\]/u],
  ['skipped', /⏭|\[-\]/u],
  ['todo', /[⏳⬜📋☐🔲⚪]|\[ \]/u],
];

/** A status may go on from any of these: "complete" stands for "Completed" too. A dot is any one character. */
const STARTS: Record<TaskStatus, string[]> = {
  todo: [
    'to.?do|not.(?:yet.)?(?:started|done)|not.yet|pending|planned|open|backlog|ready|new|queued',
    'pendiente|por hacer|offen|à faire|待|未|计划',
  ],
  active: [
    'in.(?:progress|review|development)|doing|wip|active|started|ongoing|partial|prototype|review',
    'en (?:curso|progreso|cours)|in arbeit|进行|部分|進行|作業中',
  ],
  done: [
    'done|complete|finished|closed|shipped|merged|implemented|resolved|fixed|verified',
    'hech[oa]|completad|terminad|terminé|fertig|erledigt|concluíd|已?完成|完了|済',
  ],
  blocked: ['blocked|on.hold|waiting|stuck|failed', 'bloquead|bloqué|阻塞|保留'],
  skipped: [
    'skip|cancell?ed|won.?t(?:.(?:do|fix))?|dropped|defer|obsolete|superseded|n/a',
    'cancelad|已?取消|中止',
  ],
};

/** Where both words and notes are written without spaces, a word is taken to end this soon. */
const WORD_END = String.raw`(?:[\p{Script=Latin}]*|\p{L}{0,2})`;
const WORDS = Object.entries(STARTS).map(
  ([status, starts]) => [status as TaskStatus, new RegExp(`^(?:${starts.join('|')})`, 'iu')] as const,
);
const ANY_WORD = new RegExp(
  String.raw`^(?:${Object.values(STARTS).flat().join('|')})${WORD_END}(?!\p{L})`,
  'iu',
);
// What may stand before the word: signs, marks, and a label such as the "M1 " of "M1 done".
const LEAD = /^(?:\[.\]|[^\p{L}])*(?:[A-Za-z]{1,3}\d[\d.]*[\s:：—–-]+)?/u;
const ANY_SIGN = new RegExp(`(?:${SIGNS.map(([, sign]) => sign.source).join('|')})\\ufe0f?`, 'iu');

export function signStatus(text: string): TaskStatus | null {
  return SIGNS.find(([, sign]) => sign.test(text))?.[0] ?? null;
}

/** Null where the text is no status that we know. */
export function taskStatusOf(text: string): TaskStatus | null {
  const words = plain(text).replace(LEAD, '');
  return WORDS.find(([, word]) => word.test(words))?.[0] ?? signStatus(text);
}

export interface StatusPiece {
  at: number;
  text: string;
}

/**
 * The sign and the word that give a text its status. A word that starts a sentence, as in "Waiting for flour",
 * is left out: no other word would fit in its place.
 */
export function statusPieces(text: string): {
  sign: StatusPiece | null;
  word: StatusPiece | null;
  isSentence: boolean;
} {
  const at = LEAD.exec(text)?.[0].length ?? 0;
  const rest = text.slice(at);
  const word = ANY_WORD.exec(rest)?.[0] ?? '';
  const hasWord = WORDS.some(([, start]) => start.test(rest));
  const isSentence = hasWord && (word === '' || /^ \p{L}/u.test(rest.slice(word.length)));
  const sign = ANY_SIGN.exec(text);
  return {
    sign: sign ? { at: sign.index, text: sign[0] } : null,
    word: hasWord && !isSentence ? { at, text: word } : null,
    isSentence,
  };
}
