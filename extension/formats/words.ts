/** The words and signs with which people and models write a status. */
import type { TaskStatus } from '../model/basics';
import { plain } from './markdown';

const SIGNS: [TaskStatus, RegExp][] = [
  ['done', /[✅✔✓☑🟢]|\[x\]/iu],
  ['active', /[🚧🟡🔄🔨]|\[[~/]\]/u],
  ['blocked', /[⛔🚫🛑]|\[!\]/u],
  ['skipped', /⏭|\[-\]/u],
  ['todo', /[⏳⬜📋☐🔲⚪]|\[ \]/u],
];

const WORDS: [TaskStatus, RegExp][] = [
  [
    'todo',
    /^(to.?do|not.(started|done|yet)|pending|planned|open|backlog|ready|new|queued|pendiente|por hacer|offen|à faire|待|未|计划)/i,
  ],
  [
    'active',
    /^(in.(progress|review|development)|doing|wip|active|started|ongoing|partial|prototype|review|en (curso|progreso|cours)|in arbeit|进行|部分)/i,
  ],
  [
    'done',
    /^(done|complete|finished|closed|shipped|merged|implemented|resolved|fixed|verified|hech[oa]|completad|terminad|terminé|fertig|erledigt|concluíd|已?完成|完了)/i,
  ],
  ['blocked', /^(blocked|on.hold|waiting|stuck|failed|bloquead|bloqué|阻塞)/i],
  ['skipped', /^(skip|cancell?ed|won.?t|dropped|deferred|obsolete|superseded|n\/a|cancelad|已?取消)/i],
];

export function signStatus(text: string): TaskStatus | null {
  return SIGNS.find(([, sign]) => sign.test(text))?.[0] ?? null;
}

/** Null where the text is no status that we know. */
export function statusOf(text: string): TaskStatus | null {
  const words = plain(text).replace(/^(\[.\]|[^\p{L}])+/u, '');
  return WORDS.find(([, word]) => word.test(words))?.[0] ?? signStatus(text);
}
