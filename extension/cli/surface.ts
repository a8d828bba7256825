import type { Run } from '../model/journal/runs';
import type { User } from '../runs/user';
import type { Terminal } from './terminal';
import { plainUser, unattended } from './terminalUser';

/** How a run talks to whoever started it. It uses standard error, so standard output holds only the result. */
export interface TerminalSurface {
  user: User;
  signal: AbortSignal;
  showRun?: (run: Run) => void;
  close?: () => Promise<void>;
}

/** Live lines and prompts where the terminal can draw them, and plain lines elsewhere. */
export async function openSurface(terminal: Terminal, yes: boolean): Promise<TerminalSurface> {
  const asked = (person: User) => (yes ? unattended(person, terminal.interactive) : person);
  if (!terminal.interactive || terminal.env['TERM'] === 'dumb')
    return { user: asked(plainUser(terminal)), signal: terminal.interruption() };

  const { LiveUser } = await import('./live/liveUser');
  const person = new LiveUser(terminal.screen(), terminal.interruption());
  return {
    user: asked(person),
    signal: person.signal,
    showRun: (run) => person.showRun(run),
    close: () => person.close(),
  };
}
