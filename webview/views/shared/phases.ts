import type { PhaseView, ProjectView } from '../../../extension/protocol';

/** The phases of the archives that have been opened, then the live ones. */
export function allPhases({ archives, phases }: ProjectView): PhaseView[] {
  const archived = archives.flatMap(
    ({ name, phases }) => phases?.map((phase) => ({ ...phase, title: `${name} · ${phase.title}` })) ?? [],
  );
  return [...archived, ...phases];
}
