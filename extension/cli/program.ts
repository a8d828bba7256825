import { Command, CommanderError } from 'commander';
import { GsdError, type Reason, toGsdError } from '../model/errors';
import { addCommands, type Respond } from './commands';
import { type Format, withoutControlCodes, render } from './output';
import { Session } from './session';
import type { Terminal } from './terminal';

const REASONS: Record<string, Reason | undefined> = {
  'commander.unknownCommand': 'sdk_unknown_command',
  'commander.missingArgument': 'sdk_missing_arg',
};

/** Resolves to the exit code: 0 fine, 1 an error or a refusal, 2 it ran and did not pass. */
export async function runCli(args: string[], terminal: Terminal): Promise<number> {
  let code = 0;
  const program = new Command('gsd-workbench')
    .description('Reads, checks and runs written plans.')
    .version(PACKAGE_VERSION)
    .option('--cwd <dir>', 'the folder to work in')
    .option('--ws <name>', 'the workstream')
    .option('--json', 'print JSON')
    .option('--pick <a.b>', 'print one field of the JSON, bare')
    .option('--json-errors', 'print a failure as one line of JSON')
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeOut: terminal.out, writeErr: () => undefined });

  const respond: Respond = async (body) => {
    const {
      cwd = terminal.cwd,
      ws = terminal.env['GSD_WORKSTREAM'] || undefined,
      ...format
    } = program.opts<Format & { cwd?: string; ws?: string }>();
    for (const [flag, value] of Object.entries({ cwd, ws, pick: format.pick })) {
      if (value?.startsWith('--')) throw new GsdError('usage', `--${flag} needs a value.`);
    }
    const output = await body(new Session(cwd, ws));
    const text = render(output, format);
    if (text) terminal.out(`${text}\n`);
    code = output.failed ? 2 : 0;
  };
  addCommands(program, terminal, respond);

  try {
    if (needsCatalog(args, program))
      (await import('./workflowCommands')).addWorkflowCommands(program, terminal, respond);
    await program.parseAsync(args, { from: 'user' });
    return code;
  } catch (thrown) {
    if (thrown instanceof CommanderError && thrown.exitCode === 0) return 0;
    const { reason, message } =
      thrown instanceof CommanderError ? usageError(thrown, program) : toGsdError(thrown);
    const asJson = args.includes('--json-errors') || terminal.env['GSD_JSON_ERRORS'] === '1';
    terminal.err(
      `${asJson ? JSON.stringify({ ok: false, reason, message }) : withoutControlCodes(message)}\n`,
    );
    return 1;
  }
}

/** The catalog brings the code of every workflow with it, which a command such as `status` must not wait for. */
function needsCatalog(args: string[], program: Command): boolean {
  const [first, ...rest] = args;
  if (first === undefined || first === 'run') return true;
  if (program.commands.some((command) => command.name() === first)) return false;

  const [flag, inlineValue] = first.split('=');
  const option = program.options.find(({ long, short }) => long === flag || short === flag);
  if (!option) return true;
  if (option.name() === 'version') return false;
  const valueFollows = option.required && inlineValue === undefined;
  return needsCatalog(valueFollows ? rest.slice(1) : rest, program);
}

function usageError({ code, message }: CommanderError, program: Command): GsdError {
  if (code !== 'commander.help') {
    const cause = message
      .replace(/^error: (.)/, (_, first: string) => first.toUpperCase())
      .replaceAll('\n', ' ');
    return new GsdError(REASONS[code] ?? 'usage', `${cause}. See gsd-workbench --help.`);
  }
  const command = program.commands.find((one) => one.name() === program.args[0]);
  return new GsdError(
    command ? 'sdk_missing_arg' : 'usage',
    (command ?? program).helpInformation().trimEnd(),
  );
}
