import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import {
  requirementsArchive,
  type ShippedMilestone,
  withMilestoneEntry,
} from '../../formats/planning/milestone/write';
import { withShippedItems } from '../../formats/planning/projectEdit';
import { asAwaitingMilestone, decisionsInState } from '../../formats/planning/state/editMilestone';
import {
  type DeferredItem,
  withDeferredItems,
  withDeferredVerifications,
  withoutQuickRows,
} from '../../formats/planning/state/lists';
import { day, inline, page } from '../../formats/text/render';
import { unique } from '../../model/lists';
import { baseName } from '../../model/planning/ids';
import { countsTowardProgress } from '../../model/planning/lookup';
import { versionKey } from '../../model/planning/milestones';
import type { Project } from '../../model/planning/project';
import { milestoneRequirements } from '../../model/progress/audit';
import { type OpenMilestone, openMilestone } from '../../model/progress/milestoneState';
import type { FileStep, Move } from '../../project/rearrange';
import type { FileEdit } from '../../project/writer';
import type { RunContext } from '../../runs/context';
import type { Rearrangement } from '../../runs/rearrangement';
import { amend, put } from '../../runs/records';
import { archivePath, foldAway, movesToArchive, titleOf } from '../shared/milestone';
import { openingOf } from '../ship/changes';
import { shorten } from '../ship/wording';
import { isDelivered } from './leftOpen';

/** All that closing a milestone does to the files. A journal keeps it. */
export interface Closing {
  shipped: ShippedMilestone;
  files: Rearrangement;
  /** The two files that are committed by themselves, where they change. */
  removedRequirements: string | null;
  retrospective: string | null;
  notes: string[];
}

interface ClosingChoices {
  deferred: DeferredItem[];
  keepsPhases: boolean;
  archivesQuickTasks: boolean;
}

export async function describeShipped(
  { store }: RunContext,
  milestone: OpenMilestone,
  knownGaps: string[],
): Promise<ShippedMilestone> {
  const plans = milestone.phases
    .flatMap((phase) => phase.plans)
    .filter(({ status }) => status === 'executed');
  const accomplishments = await Promise.all(
    plans.map(async ({ summary, title }) => {
      const { oneLiner, name } = openingOf(summary ? ((await store.text(summary.path)) ?? '') : '');
      return shorten(oneLiner || name || title, 300);
    }),
  );
  const sizes = {
    phases: milestone.phases.length,
    plans: plans.length,
    tasks: plans.flatMap(({ tasks }) => tasks).length,
  };
  return {
    version: milestone.version,
    title: titleOf(milestone),
    date: day(new Date()),
    sizes,
    accomplishments: unique(accomplishments),
    knownGaps,
  };
}

export async function archiveSteps(
  context: RunContext,
  project: Project,
  milestone: OpenMilestone,
  shipped: ShippedMilestone,
  { deferred, keepsPhases, archivesQuickTasks }: ClosingChoices,
): Promise<{ edits: FileEdit[]; moves: Move[]; exact: FileStep[]; removedRequirements: string | null }> {
  const { store } = context;
  const { version, phases } = milestone;
  const inArchive = (name: string) => archivePath(project, version, name);
  const roadmap = await foldAway(context, project, milestone, shipped.date);
  const edits: FileEdit[] = [
    roadmap.edit,
    { path: `${project.path}/MILESTONES.md`, change: (text) => withMilestoneEntry(text, shipped) },
  ];

  const requirementsPath = project.files.find(({ path }) => /(^|\/)REQUIREMENTS\.md$/i.test(path))?.path;
  const requirements = requirementsPath ? await store.text(requirementsPath) : null;
  // Phases of a later milestone still need theirs.
  const hasLaterPhases = project.phases.some(
    (phase) => countsTowardProgress(phase) && !phase.shipped && !phases.includes(phase),
  );
  const removedRequirements = requirementsPath && !hasLaterPhases ? requirementsPath : null;
  if (requirementsPath && requirements !== null)
    edits.push({
      path: inArchive('REQUIREMENTS.md'),
      change: () => requirementsArchive(requirements, shipped, requirementsPath),
    });
  if (removedRequirements) edits.push(put(removedRequirements, null));

  // A workstream shares this file with others.
  const delivered = milestoneRequirements(project, phases).filter((one) => isDelivered(one, phases));
  if (project.workstream === null)
    edits.push(
      amend(`${project.path}/PROJECT.md`, (text) => withShippedItems(text, delivered, version, shipped.date)),
    );

  if (project.state) {
    const decisions = decisionsInState((await store.text(project.state.path)) ?? '');
    if (decisions)
      edits.push({
        path: inArchive('DECISIONS.md'),
        change: (text) => page(text?.trim() ?? `# Decisions: ${inline(shipped.title)}`, decisions),
      });
    const withItems = (text: string) => withDeferredItems(text, deferred, shipped.date, version);
    const withoutOld = (text: string) =>
      withDeferredVerifications(
        archivesQuickTasks ? withoutQuickRows(text) : text,
        [],
        phases.map(({ id }) => id),
      );
    edits.push(
      amend(project.state.path, (text) =>
        asAwaitingMilestone(withItems(withoutOld(text)), version, new Date()),
      ),
    );
  }

  const moves = keepsPhases ? [] : movesToArchive(project, version, phases);
  const audit = project.audits.find((one) =>
    [version, openMilestone(project)?.version ?? ''].map(versionKey).includes(versionKey(one.version)),
  );
  const auditTo = inArchive('MILESTONE-AUDIT.md');
  if (audit && !existsSync(join(project.root, auditTo))) moves.push({ from: audit.audit.path, to: auditTo });
  if (archivesQuickTasks && project.quickTasks.length > 0) {
    const folderOf = (path: string) => baseName(posix.dirname(path));
    const links = project.quickTasks.map(
      ({ path, name }) =>
        `- [${inline(name)}](${folderOf(path)}/${baseName(path).replace(/PLAN/, 'SUMMARY')})`,
    );
    edits.push(put(inArchive('quick/README.md'), page('# Archived Quick Tasks', links.join('\n'))));
    moves.push(
      ...project.quickTasks.map(({ path }) => ({
        from: posix.dirname(path),
        to: inArchive(`quick/${folderOf(path)}`),
      })),
    );
  }
  return { edits, moves, exact: [roadmap.copy], removedRequirements };
}
