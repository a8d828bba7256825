/** Asking the user on behalf of one lane, which waits meanwhile. */
import { isAllowed } from '../agents/allowList';
import type { RunContext } from './context';
import type { Approval, Permission, User } from './user';

/** Its questions say which lane asks. */
export function userFor(
  { user, journal }: RunContext,
  lane: string,
): Pick<User, 'ask' | 'choose' | 'confirm' | 'show'> {
  const waiting = <T>(ask: () => Promise<T>) => journal.during(lane, 'waiting', ask);
  return {
    ask: (question) => waiting(() => user.ask({ ...question, lane })),
    choose: (question) => waiting(() => user.choose({ ...question, lane })),
    confirm: (confirmation) => waiting(() => user.confirm({ ...confirmation, lane })),
    show: (...blocks) => user.show(...blocks),
  };
}

/** The user is asked unless they have allowed it already. An unattended run says no. */
export async function permissionFor(
  context: RunContext,
  approval: Approval,
  question: string,
): Promise<Permission> {
  const { user, journal, approvedCommands, allowedCommands } = context;
  const { lane, command } = approval;
  if (approvedCommands.has(command) || isAllowed(command, allowedCommands)) return { allow: 'once' };

  const ask = async (): Promise<Permission> => {
    if (user.approve) return user.approve(approval);
    const agreed = await user.confirm({
      text: question,
      detail: command,
      yes: 'Run',
      recommended: false,
      lane,
    });
    return agreed ? { allow: 'once' } : { allow: false, reason: '' };
  };
  const permission = await journal.during(lane, 'waiting', ask);
  if (permission.allow === 'run' || permission.allow === 'always') await approveForRun(context, [command]);
  return permission;
}

const APPROVED = 'approved/';

/** They stay approved when the run goes on after a choice on held work. */
export async function approveForRun(
  { journal, approvedCommands }: RunContext,
  commands: readonly string[],
): Promise<void> {
  const fresh = commands.filter((command) => !journal.has(APPROVED + command));
  for (const command of commands) approvedCommands.add(command);
  for (const command of fresh) await journal.step(APPROVED + command, () => true);
}

export function approvedIn(steps: ReadonlyMap<string, unknown>): string[] {
  return [...steps.keys()].filter((key) => key.startsWith(APPROVED)).map((key) => key.slice(APPROVED.length));
}
