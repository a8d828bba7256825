/** From a request to one checked plan. By default that is one call. Nothing is written. */
import type { PromptSection } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { withDecisions } from '../../formats/planning/context/write';
import { planAsWritten } from '../../formats/planning/plan/escapes';
import { renderPlan } from '../../formats/planning/plan/write';
import { unescapeFile } from '../../formats/text/markdown';
import { inline, page } from '../../formats/text/render';
import type { Project } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { runAgentOnce } from '../../runs/runAgent';
import { relevantIntel } from '../intel/relevant';
import { issuesOfPlans } from '../plan/proposal';
import { Critique, PlanDraft } from '../plan/schemas';
import { mapForPlanner } from '../shared/briefs/codebaseMap';
import { projectInstructions, projectSections } from '../shared/briefs/projectSections';
import { interview } from '../shared/interview';
import { ProseDocument, sectionTexts } from '../shared/proseDocument';
import { asPhase, type QuickTaskPlace } from './quickTask';

export interface QuickSteps {
  discusses: boolean;
  researches: boolean;
  validates: boolean;
  reviews: boolean;
}

/** The task's files so far, by their kinds. */
export type QuickFiles = { PLAN: string } & Partial<Record<'CONTEXT' | 'RESEARCH', string>>;

const MAX_DRAFTS = 3;
const CHECKER_ROUNDS = 2;

const Small = PlanDraft.pick({ objective: true, tdd: true, files_deleted: true }).extend({
  tasks: PlanDraft.shape.tasks.max(3),
});
const Validated = Small.extend({ must_haves: PlanDraft.shape.must_haves });

export async function planQuickTask(
  context: RunContext,
  project: Project,
  task: QuickTaskPlace,
  request: PromptSection[],
  steps: QuickSteps,
): Promise<QuickFiles | { issues: string[] }> {
  const about = request.map(({ text }) => text).join('\n');
  const known = [
    ...(await projectSections(project)),
    ...(await mapForPlanner(project, about)),
    ...(await relevantIntel(project, about.match(/\p{L}{5,}/gu) ?? [])),
    ...(await projectInstructions(project)),
  ];
  const given = [...known, ...request];
  const CONTEXT = steps.discusses ? await discuss(context, task, given) : undefined;
  if (CONTEXT) given.push({ label: "The user's decisions", text: unescapeFile(CONTEXT) });
  const RESEARCH = steps.researches ? await research(context, task, given) : undefined;
  if (RESEARCH) given.push({ label: 'Research', text: unescapeFile(RESEARCH) });

  let revision: PromptSection[] = [];
  let checkerRounds = steps.validates ? CHECKER_ROUNDS : 0;
  for (let round = 1; ; round++) {
    const instruction = revision.length
      ? 'Mend the issues, and send the whole plan again.'
      : 'This is a quick task, and no phase. Write one plan of one to three tasks for the request. You cannot ask, or split it.';
    const answer = await runAgentOnce(
      context,
      `plan/${round}`,
      ROLES.planner,
      { instruction, data: [...given, ...revision] },
      steps.validates ? Validated : Small,
    );
    const draft = PlanDraft.parse({ key: 'The plan', must_haves: { truths: [task.title] }, ...answer });
    const PLAN = renderPlan(draft, {
      phase: `quick-${task.id}`,
      number: '01',
      wave: 1,
      dependsOn: [],
      gapClosure: false,
      asvsLevel: null,
    });
    const { phase, plan } = asPhase(task, PLAN);
    let issues = issuesOfPlans(project, {
      phase,
      files: [{ id: plan.id, path: plan.path, text: PLAN, draft }],
    });
    if (issues.length === 0 && checkerRounds-- > 0)
      issues = await judged(context, round, [...request, { label: 'The plan', text: planAsWritten(PLAN) }]);
    if (issues.length === 0) return { PLAN, CONTEXT, RESEARCH };
    if (round === MAX_DRAFTS) return { issues };
    revision = [
      { label: 'Your plan so far', text: JSON.stringify(answer) },
      { label: 'Issues', text: issues.join('\n') },
    ];
  }
}

async function discuss(context: RunContext, task: QuickTaskPlace, data: PromptSection[]): Promise<string> {
  const instruction =
    'Ask about the choices in this small change that its user would care about. Do not widen it.';
  const answers = await interview(context, { key: 'plan/discuss', instruction, data, most: 4 });
  const decisions = answers.map(({ topic, question, answer }) => ({
    topic,
    text: `${question} — ${answer}`,
  }));
  return withDecisions(
    null,
    asPhase(task, '').phase,
    { decisions, discretion: [], deferred: [] },
    new Date(),
  );
}

async function research(
  context: RunContext,
  { title }: QuickTaskPlace,
  data: PromptSection[],
): Promise<string> {
  const instruction =
    'Research this small change, briefly. Use these sections: Summary, Approach, Common Pitfalls.';
  const { sections } = await runAgentOnce(
    context,
    'plan/research',
    ROLES.researcher,
    { instruction, data },
    ProseDocument,
  );
  return page(`# ${inline(title)} - Research`, ...sectionTexts(sections));
}

async function judged(context: RunContext, round: number, data: PromptSection[]): Promise<string[]> {
  const { issues } = await runAgentOnce(
    context,
    `plan/${round}/check`,
    ROLES.checker,
    { instruction: 'Judge this plan against the request.', data },
    Critique,
  );
  return issues.filter(({ severity }) => severity !== 'info').map(({ problem }) => problem);
}
