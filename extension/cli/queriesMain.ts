/** The entry of the small bundle, for the commands that only read. */
import { finished } from './main';

// Nothing of theirs is left to finish, and Node would first collect the garbage of all that was read.
void finished.then(() => {
  if (!process.exitCode) process.stdout.write('', () => process.exit());
});
