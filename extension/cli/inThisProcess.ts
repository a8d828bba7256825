import { runCli } from './program';
import { processTerminal } from './terminal';

/** Runs the command line on this process's arguments and terminal. */
export async function runInThisProcess(): Promise<void> {
  // A reader such as `head` may close the pipe early, which is no failure of ours.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  const terminal = processTerminal();
  process.exitCode = await runCli(process.argv.slice(2), terminal);
  terminal.close();
}
