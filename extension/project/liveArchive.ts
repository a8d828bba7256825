import { slug, splitFolderName } from '../model/planning/ids';
import type { MilestoneEntry, Roadmap, State } from '../model/planning/documents';
import { versionKey } from '../model/planning/milestones';
import type { ArchiveFolder } from './layout';

interface Records {
  roadmap: Roadmap | undefined;
  state: State | undefined;
  milestones: readonly MilestoneEntry[];
}

/** Some projects keep the phases of the milestone at hand in `milestones/NAME-phases/` from its start. */
export function isLiveArchive(archive: ArchiveFolder, { roadmap, state, milestones }: Records): boolean {
  const key = versionKey(archive.name);
  const entries = milestones.filter(({ version }) => versionKey(version) === key);
  if (entries.some(({ shipped }) => shipped)) return false;

  const open = roadmap?.phases.filter(({ shipped, claimed }) => !shipped && claimed === null) ?? [];
  const folders = archive.folderNames.map((name) => splitFolderName(name, new Set()));
  const holdsOpenPhase = folders.some((folder) =>
    open.some(({ id, name }) => id === folder.id && slug(name) === slug(folder.slug)),
  );
  const isCurrent = entries.length > 0 || versionKey(state?.milestone?.split(' ')[0] ?? '') === key;
  // A roadmap beside it is the copy that closing a milestone leaves.
  return archive.roadmap === undefined
    ? holdsOpenPhase || (isCurrent && open.length > 0)
    : holdsOpenPhase && isCurrent;
}
