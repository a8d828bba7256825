import { GsdError } from '../model/errors';
import { NumberedUser } from '../runs/numberedUser';
import { blockLines, type Question, type User } from '../runs/user';
import { inert } from './output';
import type { Terminal } from './terminal';

/** Talks on standard error, so that standard output holds only the result. */
export function terminalUser(terminal: Terminal, unattended: boolean): User {
  const say = (text: string) => terminal.err(`${inert(text)}\n`);
  const person = new NumberedUser({
    progress: (text) => terminal.interactive && say(text),
    show: (...blocks) => say(blockLines(blocks).join('\n')),
    async nextLine(question) {
      const line = await terminal.readLine();
      if (line === null) throw needsPerson(question);
      return line;
    },
  });
  if (!unattended) return person;

  const recommended = <T extends string>(question: Question<T>, ask: () => Promise<T>) => {
    if (question.recommended !== null) return Promise.resolve(question.recommended);
    return terminal.interactive ? ask() : Promise.reject(needsPerson(question.text));
  };
  return {
    progress: (text) => person.progress(text),
    show: (...blocks) => terminal.interactive && person.show(...blocks),
    confirm: (confirmation) => Promise.resolve(confirmation.recommended),
    choose: (question) => recommended(question, () => person.choose(question)),
    ask: (question) => recommended(question, () => person.ask(question)),
  };
}

function needsPerson(question: string): GsdError {
  return new GsdError('needs_person', `It waits for an answer: ${question}`);
}
