import type { Command } from 'commander';
import * as edits from './edits';
import type { Output } from './output';
import * as queries from './queries';
import type { Session } from './session';

/** Runs a command's body with the global flags applied, and prints what it found. */
type Respond = (body: (session: Session) => Promise<Output>) => Promise<void>;

export function addCommands(program: Command, respond: Respond): void {
  program
    .command('status')
    .description('where the work stands')
    .option('--all', 'add archived milestones and every workstream')
    .action(({ all = false }: { all?: boolean }) => respond((session) => queries.status(session, all)));
  program
    .command('next')
    .description('the next step, and why')
    .action(() => respond(queries.next));
  program
    .command('waves <phase>')
    .description("a phase's waves and shared files")
    .action((phase: string) => respond((session) => queries.waves(session, phase)));
  program
    .command('coverage [phase]')
    .description('each requirement with its plans and state')
    .action((phase?: string) => respond((session) => queries.coverage(session, phase)));
  program
    .command('findings [phase]')
    .description('review findings')
    .action((phase?: string) => respond((session) => queries.findings(session, phase)));
  program
    .command('check [phase]')
    .description('mistakes in the plans; exits 2 on any error')
    .action((phase?: string) => respond((session) => queries.check(session, phase)));

  const task = program.command('task').description('tick or untick one checkbox');
  task
    .command('done <file:line>')
    .action((target: string) => respond((session) => edits.markTask(session, target, 'done')));
  task
    .command('reopen <file:line>')
    .action((target: string) => respond((session) => edits.markTask(session, target, 'todo')));
  program
    .command('config-get <key>')
    .description('a value of config.json, or its default')
    .action((key: string) => respond((session) => edits.configGet(session, key)));
  program
    .command('config-set <key> <value>')
    .description('check and store a value in config.json')
    .action((key: string, value: string) => respond((session) => edits.configSet(session, key, value)));
}
