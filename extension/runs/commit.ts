import { commitPaths, commitsWith, type Commit } from '../git/commits';
import { oneLine } from '../agents/text';
import type { Journal } from './journal';

const MAX_SUBJECT = 100;

/** Every commit of ours names its run and step, so that git itself can say whether a step was made. */
const trailer = (runId: string, key: string) => `GSD-Step: ${runId} ${key}`;

/** The commits of a run whose step keys start with `prefix`, oldest first. */
export function runCommits(cwd: string, runId: string, prefix = ''): Promise<Commit[]> {
  return commitsWith(cwd, trailer(runId, prefix));
}

/** Commits the named paths once, however often a crash makes us come here. Null where there is nothing to commit. */
export async function commitStep(
  journal: Journal,
  key: string,
  cwd: string,
  paths: readonly string[],
  subject: string,
): Promise<string | null> {
  if (!journal.home.repository) return null;
  const mark = `${trailer(journal.run.id, key)};`;
  const [made] = await commitsWith(cwd, mark);
  return made?.hash ?? commitPaths(cwd, paths, `${oneLine(subject, MAX_SUBJECT)}\n\n${mark}`);
}
