import { GsdError } from '../../model/errors';
import { isManifest } from '../../model/files/pathKinds';
import type { WorkPage } from '../../model/journal/runs';
import { unique } from '../../model/lists';
import { approveForRun } from '../../runs/asking';
import type { RunContext } from '../../runs/context';
import { forecast, type Turns } from '../../runs/forecast';
import { installCommands, ownManifests } from '../../runs/install';
import { WorkingCopy } from '../../runs/workingCopy';

export interface ProposedWork {
  text: string;
  yes: string;
  /** What will be done. */
  lines?: readonly string[];
  /** The commands that will run, or that an agent may run. */
  commands: readonly (string | null)[];
  /** The files that the work names. Any manifests among them may have to be installed. */
  files?: readonly string[];
  /** The plans, where they are to be laid out as a page. Their commands are among `commands`. */
  plans?: WorkPage['plans'];
  /** What the commands that belong to no plan are for. */
  purposes?: Record<string, string | null>;
  /** The model's part in it. */
  turns: Turns;
  /** Said after the commands. */
  remarks?: readonly string[];
}

/** The one question before work starts. The commands that it lists then need no other approval. */
export async function confirmWork(context: RunContext, proposal: ProposedWork): Promise<boolean> {
  const { text, yes, lines = [], files = [] } = proposal;
  const remarks = [...(proposal.remarks ?? []), ...(await forecast(context, proposal.turns))];
  const commands = unique(
    [...Object.values(proposal.purposes ?? {}), ...proposal.commands].filter((command) => command !== null),
  );
  const workingCopy = new WorkingCopy(context, null);
  const manifests = [
    ...ownManifests(workingCopy),
    ...files.filter((path) => isManifest(path) && !/^(\/|~|\w:)/.test(path)),
  ];
  const installs = installCommands(workingCopy, manifests).filter((command) => !commands.includes(command));

  const parts = [
    lines,
    commands.length ? ['Commands:', ...commands] : [],
    installs.length ? ['If the dependencies change:', ...installs] : [],
    remarks,
  ];
  const detail = parts
    .map((part) => part.join('\n'))
    .filter(Boolean)
    .join('\n\n');
  const others = [
    ...Object.entries(proposal.purposes ?? {}).flatMap(([purpose, command]) =>
      command ? { purpose, command } : [],
    ),
    ...installs.map((command) => ({ purpose: 'If the dependencies change', command })),
  ];
  const page = proposal.plans ? { plans: proposal.plans, commands: others, remarks } : undefined;
  const unapproved = commands.filter((command) => !context.approvedCommands.has(command));
  const { unattended } = context;
  if (unattended && unapproved.length > 0 && !unattended.trustsNewCommands)
    throw new GsdError('needs_person', `These commands need your approval: ${unapproved.join('; ')}`);
  const isAgreed = context.isAgreed && unapproved.length === 0;
  const isAsked = !isAgreed && !unattended;
  if (isAsked && !(await context.user.confirm({ text, detail, yes, page, recommended: true }))) return false;
  await approveForRun(
    context,
    isAsked || unattended?.trustsNewCommands ? [...commands, ...installs] : [...context.approvedCommands],
  );
  context.user.underWay?.();
  return true;
}
