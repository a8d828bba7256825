import { tryGit } from '../../git/git';
import { createTag, taggedCommit } from '../../git/tags';
import { setting } from '../../model/config/config';
import { skipsConfirmation } from '../../model/config/preferences';
import { versionKey } from '../../model/planning/milestones';
import { nextVersion } from '../../model/progress/milestoneState';
import { commitsDocs } from '../../project/settings';
import type { RunContext } from '../../runs/context';
import {
  appliedEarlier,
  applyRearrangement,
  describeStep,
  planRearrangement,
} from '../../runs/rearrangement';
import { record } from '../../runs/records';
import { type Block, blockLines } from '../../runs/user';
import { requireCommittable } from '../shared/checkout';
import { requireOpenMilestone, requireVersion } from '../shared/milestone';
import { openProject, refusal } from '../shared/preconditions';
import { type FlagValues, type Outcome, workflow } from '../shared/workflow';
import { archiveSteps, type Closing, describeShipped } from './archiving';
import { openItems, unfinishedWork } from './leftOpen';
import { retrospectiveEdit } from './retrospective';

/** The key of the journal's step that holds the tag that was made, for `undo`. */
export const MADE_TAG = 'tag/made';
const PLANNED = 'closing';

const FLAGS = {
  name: { help: 'What to call it, where the roadmap does not say', value: 'TEXT' },
  force: { help: 'Close it although work is unexecuted or unverified. That is recorded' },
  'keep-phases': { help: "Leave the phases' folders where they are" },
  'archive-quick': { help: 'Move the quick tasks to the archive too' },
  'no-model': { help: 'Write no retrospective' },
  'dry-run': { help: 'Stop at the preview' },
} as const;

export const completeMilestone = workflow({
  name: 'complete-milestone',
  title: 'Complete Milestone',
  help: 'Archive a finished milestone, and tag it',
  operands: '[VERSION]',
  flags: FLAGS,
  kinds: ['planning'],
  access: 'changes',
  modelOptional: true,
  async run([version], flags, context) {
    const { journal } = context;
    await requireCommittable(context);
    await journal.begin('the milestone');
    const closing =
      (await appliedEarlier<Closing>(context, PLANNED)) ?? (await prepare(context, version, flags));
    if ('status' in closing) return closing;
    await journal.step(PLANNED, () => closing);
    await applyRearrangement(context, closing.files);
    await commitArchive(context, closing);
    const tagNote = await tag(context, closing);

    const { path } = context.store.source;
    const items = [...closing.notes, ...tagNote].map((text) => ({ text }));
    return {
      status: 'done',
      message: `${closing.shipped.title} is complete and archived.`,
      details: [
        {
          kind: 'list',
          items: [...items, { text: 'Milestones', place: { path: `${path}/MILESTONES.md`, line: 1 } }],
        },
      ],
      next: [
        { label: 'New Milestone', workflow: 'new-milestone', args: [] },
        { label: 'Undo', workflow: 'undo', args: [journal.run.id] },
      ],
    };
  },
});

const listOf = (heading: string, texts: string[]): Block[] =>
  texts.length
    ? [
        { kind: 'heading', text: heading },
        { kind: 'list', items: texts.map((text) => ({ text })) },
      ]
    : [];

/** The gate, the preview and the retrospective. No file is changed. */
async function prepare(
  context: RunContext,
  wanted: string | undefined,
  flags: FlagValues<typeof FLAGS>,
): Promise<Closing | Outcome> {
  const { user, journal } = context;
  const project = await openProject(context);
  const found = requireOpenMilestone(project);
  // GSD Core does not see an entry of MILESTONES.md that has no name.
  const name = flags.name ?? (found.name || 'Release');
  const milestone = {
    ...found,
    version: requireVersion(wanted ?? found.version),
    name,
  };
  if (project.milestones.some(({ key, shipped }) => shipped && key === versionKey(milestone.version)))
    throw refusal(
      `${milestone.version} has shipped already. Give another version, such as ${nextVersion(project)}.`,
    );

  const knownGaps = unfinishedWork(project, milestone);
  const deferred = await openItems(context, project, milestone);
  const shipped = await describeShipped(context, milestone, knownGaps);
  const choices = {
    deferred,
    keepsPhases: flags['keep-phases'] ?? false,
    archivesQuickTasks: flags['archive-quick'] ?? false,
  };
  const steps = await archiveSteps(context, project, milestone, shipped, choices);
  const tags = journal.storage.repository !== null && setting(project.config, 'git.create_tag');
  const changes = [
    ...(await planRearrangement(context, steps)).steps.map(describeStep),
    ...(tags ? [`Tag the result as ${milestone.version}, without pushing`] : []),
  ];
  const preview = [
    ...listOf('Not finished', knownGaps),
    ...listOf(
      'Still open, to be listed as deferred',
      deferred.map(({ category, item }) => `${item} (${category.replace('_', ' ')})`),
    ),
    ...listOf('Changes', changes),
  ];
  if (flags['dry-run'])
    return {
      status: 'done',
      message: `This is what completing ${shipped.title} would do.`,
      details: preview,
    };

  user.show(...preview);
  const detail = blockLines(preview).join('\n').trim();
  if (knownGaps.length > 0 && !flags.force) {
    const question = {
      text: `${shipped.title} is not finished. Close it anyway?`,
      detail,
      yes: 'Close Anyway',
      recommended: false,
    };
    if (!(await user.confirm(question)))
      throw refusal(`${shipped.title} is not finished. Finish it, or add --force.\n${knownGaps.join('\n')}`);
  } else if (!skipsConfirmation(project.config, 'gates.confirm_transition')) {
    const question = { text: `Complete ${shipped.title}?`, detail, yes: 'Complete', recommended: true };
    if (!(await user.confirm(question))) return { status: 'stopped', message: 'Nothing was changed.' };
  }

  const retrospective = flags['no-model']
    ? ''
    : await retrospectiveEdit(context, project, milestone.phases, shipped);
  const isWritten = typeof retrospective !== 'string';
  const hasBranches = setting(project.config, 'git.branching_strategy') !== 'none';
  // Again, since the files may have been edited while the question was open.
  const final = await archiveSteps(context, project, milestone, shipped, choices);
  return {
    shipped,
    files: await planRearrangement(context, {
      ...final,
      edits: [...final.edits, ...(isWritten ? [retrospective] : [])],
    }),
    removedRequirements: final.removedRequirements,
    retrospective: isWritten ? retrospective.path : null,
    notes: [
      ...(!isWritten && retrospective ? [retrospective] : []),
      ...(hasBranches ? ['Its branches are left as they are.'] : []),
    ],
  };
}

/** The archive first, so that no commit lacks the requirements altogether. */
async function commitArchive(
  context: RunContext,
  { shipped: { version }, files, removedRequirements, retrospective }: Closing,
): Promise<void> {
  const archive = files.files.filter((path) => path !== removedRequirements && path !== retrospective);
  const commits = [
    { key: 'archive', alsoCommit: archive, subject: `chore: archive ${version} milestone` },
    {
      key: 'requirements',
      alsoCommit: removedRequirements ? [removedRequirements] : [],
      subject: `chore: remove REQUIREMENTS.md for ${version} milestone`,
    },
    {
      key: 'lessons',
      alsoCommit: retrospective ? [retrospective] : [],
      subject: `docs: update retrospective for ${version}`,
    },
  ];
  for (const commit of commits) await record(context, { ...commit, edits: [] });
}

async function tag(context: RunContext, { shipped, files }: Closing): Promise<string[]> {
  const { journal, store } = context;
  const { version, title, accomplishments } = shipped;
  const project = await store.read();
  if (!journal.storage.repository || !setting(project.config, 'git.create_tag')) return [];
  if (await journal.step('tag/existed', async () => (await taggedCommit(store.root, version)) !== null))
    return [`The tag ${version} existed already, and was left as it is.`];
  const uncommitted = await tryGit(store.root, ['status', '--porcelain', '--', ...files.files.slice(0, 5)]);
  if (uncommitted.stdout !== '' && (await commitsDocs(project, project.config)))
    return ['The archive is not committed, so nothing was tagged.'];

  const message = [title, accomplishments.map((text) => `- ${text}`).join('\n')].join('\n\n');
  const refused = (await taggedCommit(store.root, version))
    ? null
    : await createTag(store.root, version, message);
  if (refused) return [`Git made no tag: ${refused}`];
  await journal.step(MADE_TAG, () => version);
  return [`Tagged ${version}. To publish that: git push origin ${version}`];
}
