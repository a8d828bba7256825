import { ROLES } from '../../agents/roles';
import { phaseDetails, renderRequirements } from '../../formats/planning/newProject';
import { inline } from '../../formats/text/render';
import { sizeAdvice, skipsConfirmation } from '../../model/config/preferences';
import { count } from '../../model/lists';
import { slug } from '../../model/planning/ids';
import { versionKey } from '../../model/planning/milestones';
import { requirementsOf } from '../../model/progress/coverage';
import { nextVersion, openMilestone } from '../../model/progress/milestoneState';
import type { RunContext } from '../../runs/context';
import { showForecast } from '../../runs/forecast';
import { appliedEarlier, applyRearrangement, type Rearrangement } from '../../runs/rearrangement';
import { record } from '../../runs/records';
import { runAgentOnce } from '../../runs/runAgent';
import { holdsProject } from '../new/new';
import { numberPhases } from '../new/outline';
import { requireCommittable } from '../shared/checkout';
import { askAboutDraft } from '../shared/draftPreview';
import { TEXT_FLAG } from '../shared/interview';
import { requireVersion, titleOf } from '../shared/milestone';
import { nextPhaseNumber } from '../shared/newPhases';
import { openProject, refusal } from '../shared/preconditions';
import { workflow } from '../shared/workflow';
import { chooseParked, gatherGoals, MilestoneDraft } from './drafting';
import { liveRoadmap, startSteps } from './startSteps';

const PLANNED = 'starting';

/** All that starting a milestone does to the files. A journal keeps it. */
interface Starting {
  version: string;
  title: string;
  phaseIds: string[];
  files: Rearrangement;
}

export const newMilestone = workflow({
  name: 'new-milestone',
  title: 'New Milestone',
  help: 'Turn your next goals into requirements and phases',
  operands: '[GOALS…]',
  inOwnWords: true,
  flags: {
    as: { help: 'Its version. By default the one after the last that shipped', value: 'VERSION' },
    'reset-phase-numbers': { help: 'Start the phases at 1 again' },
    ...TEXT_FLAG,
  },
  kinds: ['planning'],
  access: 'changes',
  async run(words, flags, context) {
    const { journal } = context;
    await requireCommittable(context);
    await journal.begin('the milestone');
    const request = {
      goals: words.join(' '),
      version: flags.as,
      resets: flags['reset-phase-numbers'] ?? false,
    };
    const starting = (await appliedEarlier<Starting>(context, PLANNED)) ?? (await prepare(context, request));
    if (!starting) return { status: 'stopped', message: 'Nothing was written.' };
    await journal.step(PLANNED, () => starting);
    await applyRearrangement(context, starting.files);
    await commitStart(context, starting);

    const [first = '1'] = starting.phaseIds;
    const next = [
      { label: `Discuss Phase ${first}`, workflow: 'discuss', args: [first] },
      { label: `Plan Phase ${first}`, workflow: 'plan', args: [first] },
      { label: 'Run Unattended', workflow: 'auto', args: [] },
    ];
    return {
      status: 'done',
      message: `${starting.title} has ${count(starting.phaseIds.length, 'phase')}.`,
      next,
    };
  },
});

async function prepare(
  context: RunContext,
  request: { goals: string; version?: string; resets: boolean },
): Promise<Starting | null> {
  const project = await openProject(context);
  if (!holdsProject(context)) throw refusal('There is no project here. Start one with new.');
  const open = openMilestone(project);
  if (open) throw refusal(`${titleOf(open)} is under way. Complete it first, or add a phase to it.`);
  const version = requireVersion(request.version ?? nextVersion(project));
  if (project.milestones.some(({ key, shipped }) => shipped && key === versionKey(version)))
    throw refusal(`${version} has shipped already.`);

  const history = await context.store.read({ withArchives: true });
  const earlier = [
    ...history.milestones.flatMap(({ requirements }) => requirements ?? []),
    ...project.requirements,
  ];
  const latest = project.requirements.length
    ? project.requirements
    : (history.milestones.findLast(({ requirements }) => requirements?.length)?.requirements ?? []);
  const putOff = latest.filter(({ deferred }) => deferred);
  const chosen = await chooseParked(context, project);
  await showForecast(context, [ROLES.interviewer, ROLES.roadmapper]);
  const data = await gatherGoals(context, project, request.goals, chosen, putOff);
  const firstPhase = request.resets ? 1 : await nextPhaseNumber(context);
  const taken = [...earlier.map(({ id }) => id), ...history.phases.flatMap(requirementsOf)];

  for (let round = 1; ; round++) {
    const instruction = `Write the next milestone: only what is new, and nothing that has shipped.${sizeAdvice(project.config, 'phases')}`;
    const draft = await runAgentOnce(
      context,
      `draft/${round}`,
      ROLES.roadmapper,
      { instruction, data },
      MilestoneDraft,
    );
    const phases = numberPhases(draft.phases, firstPhase, taken);
    const title = titleOf({ version, name: draft.name });
    const wanted = phases.flatMap(({ requirements }) => requirements.map(({ text }) => slug(text, 400)));
    const future = putOff
      .filter(({ text }) => !wanted.includes(slug(text, 400)))
      .map(({ id, written }) => `- **${id}**: ${inline(written)}`);
    const requirements = renderRequirements(
      { name: title, outOfScope: draft.outOfScope, phases },
      version,
      future,
    );
    const verdict = await askAboutDraft(context, {
      key: `draft/${round}/verdict`,
      files: [
        { path: `${project.path}/REQUIREMENTS.md`, text: requirements },
        {
          path: liveRoadmap(project),
          text: phases.map((phase, index) => phaseDetails(phase, phases[index - 1]?.id)).join('\n\n'),
        },
      ],
      text: `Start ${title}, with ${count(phases.length, 'phase')}?`,
      detail: 'PROJECT.md and STATE.md follow. Or say what to change.',
      isConfirmed: skipsConfirmation(project.config, 'gates.confirm_roadmap'),
    });
    if (verdict === 'drop') return null;
    if (verdict === 'write') {
      const files = await startSteps(context, project, {
        version,
        title,
        draft,
        phases,
        requirements,
        chosen,
      });
      return { version, title, phaseIds: phases.map(({ id }) => id), files };
    }
    data.push(
      { label: `Draft ${round}`, text: JSON.stringify(draft) },
      { label: 'What the user wants changed in it', text: verdict },
    );
  }
}

async function commitStart(
  context: RunContext,
  { version, title, phaseIds, files }: Starting,
): Promise<void> {
  const { path } = context.store.source;
  const named = (name: string) =>
    files.files.filter((file) => file.toUpperCase() === `${path}/${name}.md`.toUpperCase());
  const [requirements, roadmap] = [named('REQUIREMENTS'), [...named('ROADMAP'), ...named('STATE')]];
  const others = files.files.filter((file) => ![...requirements, ...roadmap].includes(file));
  await record(context, {
    key: 'start',
    edits: [],
    alsoCommit: others,
    subject: `docs: start milestone ${title}`,
  });
  await record(context, {
    key: 'requirements',
    edits: [],
    alsoCommit: requirements,
    subject: `docs: define milestone ${version} requirements`,
  });
  await record(context, {
    key: 'roadmap',
    edits: [],
    alsoCommit: roadmap,
    subject: `docs: create milestone ${version} roadmap (${count(phaseIds.length, 'phase')})`,
    tracking: { phase: phaseIds[0] ?? '', event: { kind: 'added' }, text: `Milestone ${version} started` },
  });
}
