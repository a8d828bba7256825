/** What `save-tasks` writes. */
import { readVerification } from '../../formats/checks/readCheck';
import { seeTag, taskWords } from '../../formats/taskLists/taskTags';
import { code, flat, inline } from '../../formats/text/render';
import { unique } from '../../model/lists';
import { placeText } from '../../model/planning/lookup';
import { type CheckedAnswer, checksOf, risksOf, workOrder } from './synthesis';
import type { RequestedTask } from './teams';

/** Journals store this, so a field that was added later is optional. */
export interface SavedTask {
  id: string;
  text: string;
  see: string[];
  /** The changes to make. */
  notes: string[];
  risks?: string[];
  checks?: string[];
}

const UNRESOLVED = 'Unresolved: nobody looked into this.';

export function savedTasks(tasks: readonly RequestedTask[], answers: readonly CheckedAnswer[]): SavedTask[] {
  return workOrder(tasks).map(({ id, text }) => {
    const own = answers.filter((answer) => answer.id === id);
    const changes = own.flatMap(({ changes }) => changes.map(({ file, change }) => `${file}: ${change}`));
    return {
      id,
      text,
      see: unique(own.flatMap(({ found }) => found.map(placeText))),
      notes: own.length ? unique(changes) : [UNRESOLVED],
      risks: risksOf(id, answers),
      checks: checksOf(own),
    };
  });
}

/** Each note stands behind a label of ours, so it cannot pass for a box, a tag or a check. */
export function taskLines({ id, text, see, notes, risks = [], checks = [] }: SavedTask): string[] {
  const verify = checks.find(isRunnable);
  const details = [
    ...notes.map((note) => (note === UNRESOLVED ? note : `Change ${inFile(note)}`)),
    ...risks.map((risk) => `Risk: ${risk}`),
    ...checks.map((check) => (check === verify ? `Verify: ${code(check)}` : `Suggested check: ${check}`)),
  ];
  return [
    `- [ ] ${taskWords(`**${id}** — ${text}`)}${see.length ? ` *(${seeTag(see)})*` : ''}`,
    ...details.map((detail) => `  - ${inline(detail)}`),
  ];
}

function inFile(note: string): string {
  const [file = '', ...change] = note.split(': ');
  return `${code(file)}: ${change.join(': ')}`;
}

/** One command that can fail, and that neither starts a server, changes files nor reaches outside. */
function isRunnable(check: string): boolean {
  const { commands, prose } = readVerification(code(check));
  const survivesLine = check === flat(check) && !check.includes('`');
  return survivesLine && prose === null && commands.length === 1 && commands.every(({ canFail }) => canFail);
}
