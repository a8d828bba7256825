import { GsdError } from '../model/errors';
import { NumberedUser } from '../runs/numberedUser';
import { blockLines, type Question, type User } from '../runs/user';
import { withoutControlCodes } from './output';
import type { Terminal } from './terminal';

/** Asks with numbered lists, and reads the answers line by line. */
export function plainUser(terminal: Terminal): User {
  const say = (text: string) => terminal.err(`${withoutControlCodes(text)}\n`);
  return new NumberedUser({
    progress: (text) => terminal.interactive && say(text),
    show: (...blocks) => say(blockLines(blocks).join('\n')),
    async nextLine(question) {
      const line = await terminal.readLine();
      if (line === null) throw needsPerson(question);
      return line;
    },
  });
}

/** For `--yes`. It has no `approve`, so a command comes to `confirm`, where no is recommended. */
export function unattended(person: User, isWatched: boolean): User {
  const recommended = <T extends string>(question: Question<T>, ask: () => Promise<T>) => {
    if (question.recommended !== null) return Promise.resolve(question.recommended);
    return isWatched ? ask() : Promise.reject(needsPerson(question.text));
  };
  return {
    progress: (text) => person.progress(text),
    show: (...blocks) => isWatched && person.show(...blocks),
    confirm: (confirmation) => Promise.resolve(confirmation.recommended),
    choose: (question) => recommended(question, () => person.choose(question)),
    ask: (question) => recommended(question, () => person.ask(question)),
  };
}

function needsPerson(question: string): GsdError {
  return new GsdError('needs_person', `It waits for an answer: ${question}`);
}
