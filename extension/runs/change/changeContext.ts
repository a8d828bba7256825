import { join } from 'node:path';
import type { Role } from '../../agents/agent';
import { slug } from '../../model/planning/ids';
import type { Means } from '../runAgent';
import { Workplace } from '../workingCopy';
import { Backup } from './backup';
import { roleWithin } from './gates';
import { OwnWork } from './ownWork';
import type { ChangeRequest, Report } from './request';
import { ChangeTracker } from './tracker';

/** What the steps of one guarded change share. */
export interface ChangeContext<T extends Report> {
  means: Means;
  request: ChangeRequest<T>;
  slot: string;
  /** The request's role, widened by what its task names. */
  role: Role;
  place: Workplace;
  backup: Backup;
  tracker: ChangeTracker;
  own: OwnWork;
  /** A new folder for the versions of files that are put back. */
  discarded: () => string;
  /** What the user should know besides the result. */
  notes: Set<string>;
}

export async function changeContext<T extends Report>(
  means: Means,
  request: ChangeRequest<T>,
): Promise<ChangeContext<T>> {
  const { folder } = means.journal;
  const name = slug(request.key, 100);
  const place = new Workplace(means, request.worktree);
  const backup = await Backup.load(place.realCwd, join(folder, 'backups', name));
  const tracker = new ChangeTracker(means, place, backup, request.scope.declared ?? []);
  return {
    means,
    request,
    slot: request.slot ?? request.key,
    role: roleWithin(request.role, request.scope),
    place,
    backup,
    tracker,
    own: new OwnWork(means, tracker, request.lane),
    discarded: () => join(folder, 'discarded', `${name}-${Date.now()}`),
    notes: new Set(),
  };
}
