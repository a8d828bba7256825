import { runCli } from './program';
import { processTerminal } from './terminal';

// A reader such as `head` may close the pipe early, which is no failure of ours.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const terminal = processTerminal();
void runCli(process.argv.slice(2), terminal).then((code) => {
  process.exitCode = code;
  terminal.close();
});
