/** The entry of the small bundle, for the commands that only read. */
import { runInThisProcess } from './inThisProcess';

// Nothing of theirs is left to finish, and Node would first collect the garbage of all that was read.
void runInThisProcess().then(() => {
  if (!process.exitCode) process.stdout.write('', () => process.exit());
});
