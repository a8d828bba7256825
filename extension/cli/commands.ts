import type { Command } from 'commander';
import * as edits from './edits';
import type { Output } from './output';
import * as queries from './queries';
import { type RunOptions, withRunOptions } from './runOptions';
import type { Session } from './session';
import type { Terminal } from './terminal';

/** Runs a command's body with the global flags applied, and prints what it found. */
export type Respond = (body: (session: Session) => Promise<Output>) => Promise<void>;

/** Loaded only when needed, which keeps the commands that only read quick to start. */
const work = () => import('./work');

const INTEL_COMMANDS = [
  ['status', '', 'the age of each file'],
  ['query', '<term>', 'the entries that hold a term'],
  ['diff', '', 'what changed since the snapshot'],
  ['validate', '', 'exits 2 unless every file is sound'],
  ['snapshot', '', "store the files' hashes"],
  ['extract-exports', '<file>', 'what a source file exports'],
] as const;

export function addCommands(program: Command, terminal: Terminal, respond: Respond): void {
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

  const task = program.command('task').description('mark one task as done, or reopen it');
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

  program
    .command('must-haves <phase>')
    .description("check a phase's artifacts and links; exits 2 unless all pass")
    .action((phase: string) => respond(async (session) => (await work()).mustHaves(session, phase)));
  withRunOptions(program.command('run <workflow> [args...]'))
    .description('run a workflow with Claude Code; "workflows" lists them')
    .action((name: string, args: string[], options: RunOptions) =>
      respond(async (session) => (await work()).run(session, terminal, name, args, options)),
    );
  program
    .command('runs [run]')
    .description('recorded runs, and the work that they hold')
    .action((id?: string) =>
      respond(async (session) => (await import('./runs')).runs(session, terminal, id)),
    );
  program
    .command('pr-body <phase>')
    .description("a phase's pull request text, as Markdown")
    .action((phase: string) => respond(async (session) => (await work()).pullRequestText(session, phase)));
  const intel = program.command('intel').description('read the index of the codebase');
  for (const [name, operand, description] of INTEL_COMMANDS) {
    intel
      .command(`${name} ${operand}`.trim())
      .description(description)
      .action((word: string) =>
        respond(async (session) => (await import('./intel')).SUBCOMMANDS[name](session, word)),
      );
  }
  program
    .command('mcp')
    .description('serve other agents over standard input and output')
    .action(() => respond(async (session) => (await import('./mcp')).serve(session)));
  program
    .command('workflows')
    .description('list the workflows and their flags')
    .action(() => respond(async () => (await work()).workflows()));
}
