/** Workflows as commands of their own, and their help. */
import { type Command, Help, Option } from 'commander';
import { CATALOG, findWorkflow } from '../workflows/catalog';
import type { Workflow } from '../workflows/shared/workflow';
import type { Respond } from './commands';
import { type RunOptions, withRunOptions } from './runOptions';
import type { Terminal } from './terminal';
import { run } from './work';

export function addWorkflowCommands(program: Command, terminal: Terminal, respond: Respond): void {
  const commands = new Map(program.commands.map((command) => [command.name(), command]));
  const runCommand = commands.get('run');
  if (runCommand) helpFromCatalog(runCommand, 'run ', () => findWorkflow(runCommand.args[0] ?? null));

  for (const workflow of CATALOG.filter(({ name }) => !commands.has(name))) {
    const command = withRunOptions(program.command(workflow.name))
      .helpGroup('Workflows:')
      .description(workflow.help)
      .allowExcessArguments()
      .action((options: RunOptions, { args }: Command) =>
        respond((session) => run(session, terminal, workflow.name, args, options)),
      );
    helpFromCatalog(command, '', () => workflow);
  }

  const taken = CATALOG.map(({ name }) => name).filter((name) => commands.has(name));
  program.addHelpText('after', `\nThese workflows need "run" before their name: ${taken.join(', ')}.`);
}

/** A workflow reads its own arguments, so its operands and flags are given to the help only. */
function helpFromCatalog(command: Command, prefix: string, named: () => Workflow | undefined): void {
  const usual = new Help();
  command.configureHelp({
    ...command.configureHelp(),
    commandUsage() {
      const workflow = named();
      if (!workflow) return usual.commandUsage(command);
      return ['gsd-workbench', prefix + workflow.name, workflow.operands, '[options]']
        .filter(Boolean)
        .join(' ');
    },
    commandDescription: () => named()?.help ?? usual.commandDescription(command),
    visibleOptions: () => [...flagOptions(named()), ...usual.visibleOptions(command)],
  });
}

function flagOptions(workflow: Workflow | undefined): Option[] {
  return Object.entries(workflow?.flags ?? {}).map(([name, { help, value, choices, many, required }]) => {
    const argument = choices?.join('|') ?? value;
    const term = argument ? `--${name} <${argument}${many ? '...' : ''}>` : `--${name}`;
    return new Option(term, required ? `${help} (required)` : help).helpGroup('Options of this workflow:');
  });
}
