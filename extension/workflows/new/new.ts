import { join } from 'node:path';
import type { PromptSection } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { sizeAdvice, skipsConfirmation } from '../../model/config/preferences';
import { OFFERED_SECTIONS, type PrSection } from '../../model/config/prSections';
import { count, unique } from '../../model/lists';
import { listFolder } from '../../project/fileCache';
import type { RunContext } from '../../runs/context';
import { showForecast } from '../../runs/forecast';
import { create, record } from '../../runs/records';
import { runAgentOnce } from '../../runs/runAgent';
import { survey } from '../intel/survey';
import { writeMap } from '../map';
import { mapForRoadmapper } from '../shared/briefs/codebaseMap';
import { givenFile, projectInstructions } from '../shared/briefs/projectSections';
import { askAboutDraft } from '../shared/draftPreview';
import { askToChoose, askForText, interview, TEXT_FLAG, transcript } from '../shared/interview';
import { openProject, refusal } from '../shared/preconditions';
import { type Outcome, DEFAULT_PLANNING, workflow } from '../shared/workflow';
import { coreFiles, numberPhases, OutlineDraft } from './outline';

const DEFAULT_CONFIG = {
  mode: 'interactive',
  granularity: 'standard',
  commit_docs: true,
  parallelization: true,
  workflow: { research: true, plan_check: true, verifier: true },
};

export const newProject = workflow({
  name: 'new',
  title: 'New Project',
  help: 'Turn an idea or a PRD into requirements and a roadmap',
  operands: '[IDEA…]',
  inOwnWords: true,
  flags: {
    prd: { help: 'Take the idea from this file, and skip the interview', value: 'FILE' },
    ...TEXT_FLAG,
  },
  kinds: ['planning'],
  defaultProject: DEFAULT_PLANNING,
  access: 'changes',
  async run(words, { prd }, context) {
    const { store, journal } = context;
    if (holdsProject(context) && !(await journal.cutOffSteps()).has('outline/agreed')) {
      throw refusal(
        `${store.source.path} already holds a project, and is never overwritten. Add a phase to it instead.`,
      );
    }
    const source = prd === undefined ? null : await givenFile(store.root, prd);
    await journal.begin('the project');
    await offerMap(context);
    await showForecast(context, [...(source ? [] : [ROLES.interviewer]), ROLES.roadmapper]);
    if (source) return startProject(context, [source]);

    const idea = {
      label: 'The idea',
      text: words.join(' ') || (await askForText(context, 'idea', 'What do you want to build?')),
    };
    const answers = await interview(context, {
      key: 'interview',
      instruction: 'Ask what you must know to write requirements for a first version.',
      data: [idea],
      most: 5,
    });
    return startProject(context, [idea, transcript(answers)]);
  },
});

/** In existing code, the roadmap is better for a map of it. */
async function offerMap(context: RunContext): Promise<void> {
  const { store, journal, signal } = context;
  const isOffered = await journal.step('map/offered', async () => {
    const isMapped = (await mapForRoadmapper(await store.read())).length > 0;
    return !isMapped && (await survey(store.root, signal)).files.length > 0;
  });
  const choices = { map: 'Map it first', skip: 'Go on without' };
  if (
    isOffered &&
    (await askToChoose(context, 'map?', 'There is code here already.', choices, 'map')) === 'map'
  )
    await writeMap(context);
}

export function holdsProject({ store }: RunContext): boolean {
  const { files, folders } = listFolder(join(store.root, store.source.path));
  return [...files, ...folders].some((name) =>
    /^((PROJECT|ROADMAP|REQUIREMENTS|STATE)\.md|phases|milestones|workstreams)$/i.test(name),
  );
}

/** Drafts the project from `data`, and writes it once the user has seen it and agrees. `locked` decisions stand in it whatever the draft says. */
export async function startProject(
  context: RunContext,
  given: PromptSection[],
  locked: readonly string[] = [],
): Promise<Outcome> {
  const { store, journal } = context;
  const project = await openProject(context);
  const data = [...given, ...(await mapForRoadmapper(project)), ...(await projectInstructions(project))];
  const isConfirmed = skipsConfirmation(project.config, 'gates.confirm_project', 'gates.confirm_roadmap');
  for (let round = 1; ; round++) {
    const draft = await runAgentOnce(
      context,
      `outline/${round}`,
      ROLES.roadmapper,
      { instruction: `Write the project and its roadmap.${sizeAdvice(project.config, 'phases')}`, data },
      OutlineDraft,
    );
    const outline = {
      ...draft,
      decisions: unique([...locked, ...draft.decisions]),
      phases: numberPhases(draft.phases),
    };
    const files = coreFiles(store.source.path, outline);
    const verdict = await askAboutDraft(context, {
      key: `outline/${round}/verdict`,
      files: files.slice(0, -1),
      text: `Write this project of ${count(outline.phases.length, 'phase')}?`,
      detail: 'With STATE.md and config.json. Or say what to change.',
      isConfirmed,
    });
    if (verdict === 'drop') return { status: 'stopped', message: 'Nothing was written.' };
    if (verdict !== 'write') {
      data.push(
        { label: `Draft ${round}`, text: JSON.stringify(draft) },
        { label: 'What the user wants changed in it', text: verdict },
      );
      continue;
    }

    await journal.step('outline/agreed', () => true);
    const ship = { pr_body_sections: await offerSections(context) };
    const config = `${JSON.stringify({ ...DEFAULT_CONFIG, ship }, null, 2)}\n`;
    await record(context, {
      key: 'project',
      edits: [
        ...files.map(({ path, text }) => create(path, text)),
        create(`${store.source.path}/config.json`, config),
      ],
      subject: 'docs: initialize project',
      tracking: { phase: '1', event: { kind: 'added' }, text: 'Project started' },
    });
    const next = [
      { label: 'Discuss Phase 1', workflow: 'discuss', args: ['1'] },
      { label: 'Plan Phase 1', workflow: 'plan', args: ['1'] },
    ];
    return { status: 'done', message: `${outline.name} has ${count(outline.phases.length, 'phase')}.`, next };
  }
}

/** Those that are not chosen are stored as disabled, so that they are easy to turn on later. */
async function offerSections(context: RunContext): Promise<PrSection[]> {
  const headings = OFFERED_SECTIONS.map(({ heading }) => heading).join('; ');
  const choices = { none: 'None', all: 'All four', some: 'Let me choose' };
  const choice = await askToChoose(
    context,
    'sections',
    `Add these sections to pull requests? ${headings}`,
    choices,
    'none',
  );
  const sections: PrSection[] = [];
  for (const { heading, ...rest } of OFFERED_SECTIONS) {
    const answer =
      choice === 'some'
        ? await askToChoose(
            context,
            `sections/${heading}`,
            `Add "${heading}"?`,
            { all: 'Yes', none: 'No' },
            'none',
          )
        : choice;
    sections.push({ heading, enabled: answer === 'all', ...rest });
  }
  return sections;
}
