import { unique } from '../model/lists';
import { isManifest } from '../model/pathKinds';
import { installCommands, ownManifests } from '../runs/install';
import { Workplace } from '../runs/workplace';
import type { Context } from './workflow';

export interface Proposal {
  text: string;
  yes: string;
  /** What will be done. */
  lines?: readonly string[];
  /** The commands that will run, or that an agent may run. */
  commands: readonly (string | null)[];
  /** The files that the work names. Any manifests among them may have to be installed. */
  files?: readonly string[];
  /** Said after the commands. */
  remarks?: readonly string[];
}

/** The one question before work starts. The commands that it lists then need no other approval. */
export async function confirmWork(context: Context, proposal: Proposal): Promise<boolean> {
  const { text, yes, lines = [], files = [], remarks = [] } = proposal;
  const commands = unique(proposal.commands.filter((command) => command !== null));
  const place = new Workplace(context, null);
  const manifests = [
    ...ownManifests(place),
    ...files.filter((path) => isManifest(path) && !/^(\/|~|\w:)/.test(path)),
  ];
  const installs = installCommands(place, manifests).filter((command) => !commands.includes(command));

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
  if (!(await context.user.confirm({ text, detail, yes, recommended: true }))) return false;
  for (const command of [...commands, ...installs]) context.approvedCommands.add(command);
  return true;
}
