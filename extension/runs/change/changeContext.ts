import { join } from 'node:path';
import type { Role } from '../../agents/agent';
import { slug } from '../../model/planning/ids';
import type { RunContext } from '../context';
import { WorkingCopy } from '../workingCopy';
import { Backup } from './backup';
import { roleWithin } from './gates';
import { OwnWork } from './ownWork';
import type { ChangeRequest, AgentReport } from './request';
import { ChangeTracker } from './tracker';

/** What the steps of one guarded change share. */
export interface ChangeContext<T extends AgentReport> {
  context: RunContext;
  request: ChangeRequest<T>;
  slot: string;
  /** The request's role, widened by what its task names. */
  role: Role;
  workingCopy: WorkingCopy;
  backup: Backup;
  tracker: ChangeTracker;
  own: OwnWork;
  /** A new folder for the versions of files that are put back. */
  discarded: () => string;
  /** What the user should know besides the result. */
  notes: Set<string>;
}

export async function changeContext<T extends AgentReport>(
  context: RunContext,
  request: ChangeRequest<T>,
): Promise<ChangeContext<T>> {
  const { folder } = context.journal;
  const name = slug(request.key, 100);
  const workingCopy = new WorkingCopy(context, request.worktree);
  const backup = await Backup.load(workingCopy.realCwd, join(folder, 'backups', name));
  const tracker = new ChangeTracker(context, workingCopy, backup, request.scope.declared ?? []);
  return {
    context,
    request,
    slot: request.slot ?? request.key,
    role: roleWithin(request.role, request.scope),
    workingCopy,
    backup,
    tracker,
    own: new OwnWork(context, tracker, request.lane),
    discarded: () => join(folder, 'discarded', `${name}-${Date.now()}`),
    notes: new Set(),
  };
}
