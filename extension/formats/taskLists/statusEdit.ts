/** Changes a status that is written in words or signs. Its note stays, and so does the file's way of saying it. */
import type { TaskStatus } from '../../model/planning/basics';
import { type StatusPiece, signStatus, taskStatusOf, statusPieces } from '../text/statusWords';

type Status = Extract<TaskStatus, 'todo' | 'active' | 'done'>;

const SIGNS = { todo: '⬜', active: '🚧', done: '✅' };
const BOXES = { todo: '[ ]', active: '[~]', done: '[x]' };

/** For a file that has no row in the new status to go by. */
const LANGUAGES: ({ spoken: RegExp } & Partial<Record<Status, string>>)[] = [
  { spoken: /未着手|完了|進行|作業中|済|保留/, todo: '未着手', done: '完了' },
  { spoken: /\p{Script=Han}/u, todo: '待办', done: '已完成' },
  { spoken: /pendiente|hacer|hech|completad|terminad|curso|progreso/i, todo: 'Pendiente', done: 'Hecho' },
  { spoken: /offen|fertig|erledigt|arbeit/i, todo: 'Offen', done: 'Erledigt' },
  { spoken: /faire|terminé|cours/i, todo: 'À faire', done: 'Terminé' },
];

/** `word` is the usual word for the new status, and `others` are the statuses that stand elsewhere in the file. */
export function withStatus(
  old: string,
  status: Status,
  word: string,
  others: readonly string[] = [],
): string {
  const alike = others.filter((other) => taskStatusOf(other) === status).map(statusPieces);
  const theirSign = alike.find(({ sign }) => sign && signStatus(sign.text) === status)?.sign?.text;
  const theirWord = alike.find((pieces) => pieces.word)?.word?.text;
  const newWord = theirWord ?? LANGUAGES.find(({ spoken }) => spoken.test(old))?.[status] ?? word;
  if (/^[\s—–-]*$/.test(old))
    return alike.length ? [theirSign, theirWord].filter(Boolean).join(' ') || word : word;

  const { sign, word: oldWord, isSentence } = statusPieces(old);
  const changes: [StatusPiece, string][] = [];
  if (sign) changes.push([sign, sign.text.startsWith('[') ? BOXES[status] : (theirSign ?? SIGNS[status])]);
  if (oldWord) changes.push([oldWord, theirWord ?? inCaseOf(oldWord.text, newWord)]);
  const changed = changes
    .sort(([a], [b]) => b.at - a.at)
    .reduce((text, [{ at, text: piece }, to]) => text.slice(0, at) + to + text.slice(at + piece.length), old);

  // Where no part of it can be swapped for the new status, all of it becomes the note.
  return isSentence || changes.length === 0 ? `${newWord} — ${changed}` : changed;
}

function inCaseOf(model: string, word: string): string {
  if (model === model.toLowerCase()) return word.toLowerCase();
  return model === model.toUpperCase() ? word.toUpperCase() : word;
}
