/** What an agent is told for one task of a plan, or for mending the whole plan. */
import type { PromptSection, Role } from '../../agents/agent';
import { clip } from '../../agents/text';
import { planAsWritten } from '../../formats/planning/plan/escapes';
import { setting } from '../../model/config/config';
import { isGeneratedPath } from '../../model/files/pathKinds';
import { unique } from '../../model/lists';
import type { PlanTask } from '../../model/planning/documents';
import { placeText } from '../../model/planning/lookup';
import type { Phase, Plan, Project } from '../../model/planning/project';
import { coveredBy, plannedFiles } from '../../model/progress/conflicts';
import type { RunContext } from '../../runs/context';
import { mapForExecutor } from '../shared/briefs/codebaseMap';
import { citedDecisions } from '../shared/briefs/decisions';
import { asWritten, projectInstructions, requirementLines } from '../shared/briefs/projectSections';
import { contextPaths, localPaths, readFiles, summaryPaths } from './briefFiles';
import { BriefRoom, sizeOf } from './briefRoom';

interface Subject {
  project: Project;
  phase: Phase;
  plan: Plan;
  /** Null when the whole plan is to be mended. */
  task: PlanTask | null;
  /** The folder being worked in. Files are read there first, and then in the project's root. */
  cwd: string;
  notes: PromptSection[];
}

/** Of the room that the plan itself leaves, what all its tasks share may take this much. The rest is for the task's files. */
const SHARED_PART = 1 / 3;
/** A larger file would be paid for in every round, and the agent needs only a part of it. */
const MAX_FILE_BYTES = 100_000;
const MAX_LEFT_OUT = 2000;
/** These change whenever any plan finishes. */
const TRACKING_FILE = /(^|\/)(STATE|ROADMAP|REQUIREMENTS)\.md$/;

/** What is the same for every task of the plan comes first, so that providers can cache it. The task comes last. */
export async function planBrief(
  context: RunContext,
  input: {
    project: Project;
    phase: Phase;
    plan: Plan;
    task: PlanTask | null;
    cwd: string;
    role: Role;
    notes: PromptSection[];
  },
): Promise<PromptSection[]> {
  const window = await context.agent.contextWindow?.(input.role);
  return sizedPlanBrief(input, window ?? setting(input.project.config, 'context_window'));
}

/** The brief for a model whose window holds this many tokens. */
export async function sizedPlanBrief(subject: Subject, window: number): Promise<PromptSection[]> {
  const { plan, task, notes } = subject;
  const shared = await sharedPart(subject, BriefRoom.inWindow(window));
  const whole = planSection(plan);
  const planIsGiven = shared.given.some((section) => isSame(section, whole));
  // Without a task, the plan is the task, and so is never left out.
  const wholeOnce = planIsGiven ? [] : [whole];
  const last = task ? [taskSection(task)] : wholeOnce;

  const room = BriefRoom.inWindow(window);
  room.spend([...shared.given, ...notes, ...last]);
  const isNew = (file: PromptSection) => ![...shared.given, ...last].some((section) => isSame(section, file));
  const wanted = (await taskFiles(subject)).filter(isNew);
  const files = room.take(wanted.filter(isWorthGiving));

  const missed = [...shared.leftOut, ...wanted].filter(
    (section) => isNew(section) && !files.some((file) => isSame(file, section)),
  );
  return [...shared.given, ...files, ...leftOutSection(missed), ...notes, ...last];
}

/** Nothing here may depend on the task, on the notes, or on a file that changes while the plan runs. */
async function sharedPart({ project, phase, plan, cwd }: Subject, room: BriefRoom) {
  room.bytes -= Math.max(0, ...plan.tasks.map((task) => sizeOf(taskSection(task))));
  const rules = await projectInstructions(project);
  const goal = goalSection(project, phase, plan);
  const cited = citedDecisions(project, phase, plan);
  const decisions = cited ? [{ label: 'The decisions that the plan cites', text: cited }] : [];
  // A plan written as prose is its own single task, and is given as that.
  const forms = plan.tasks.length ? [planSection(plan), planWithoutTasks(plan)] : [];
  if (forms.length === 0) room.spend([planSection(plan)]);

  const first = room.take([goal, ...decisions]);
  const planForm = room.take(forms.filter((form) => sizeOf(form) <= room.bytes).slice(0, 1));
  const kept = [...first, ...planForm, ...room.take(rules)];
  const core = [...rules, goal, ...forms, ...decisions].filter((section) => kept.includes(section));

  const written = localPaths(project, plannedFiles(plan)).map(coveredBy);
  const isSteady = (path: string) => !TRACKING_FILE.test(path) && !written.some((covers) => covers(path));
  const paths = supportingPaths(project, plan).filter(isSteady);
  const files = (await readFiles([cwd, project.root], paths)).map(asWritten);
  const wanted = files.filter((file) => isWorthGiving(file) && !rules.some((rule) => isSame(rule, file)));
  const supporting = new BriefRoom(room.bytes * SHARED_PART).take([
    ...wanted,
    ...(await mapForExecutor(project, plannedFiles(plan))),
  ]);

  const leftOut = [...rules, goal, ...forms.slice(0, 1), ...decisions].filter(
    (section) => !kept.includes(section),
  );
  return { given: [...core, ...supporting], leftOut };
}

/** The most useful first: the files to change, those to read first, and whatever else is still missing. */
async function taskFiles({ project, plan, task, cwd }: Subject): Promise<PromptSection[]> {
  const toChange = localPaths(project, task ? task.files() : plannedFiles(plan));
  const toRead = localPaths(project, task?.readFirst() ?? []).filter((path) => path !== plan.path);
  const paths = [...toChange, ...toRead, ...supportingPaths(project, plan)];
  const files = await readFiles([cwd, project.root], paths);
  // An edit quotes the file, so one that is to be changed is given exactly as it stands.
  return files.map((file) => (toChange.includes(file.label) ? file : asWritten(file)));
}

function supportingPaths(project: Project, plan: Plan): string[] {
  return [...summaryPaths(project, plan), ...contextPaths(project, plan)].filter(
    (path) => path !== plan.path,
  );
}

function goalSection(project: Project, phase: Phase, { document }: Plan): PromptSection {
  const requirements = requirementLines(project, document.requirements).join('\n');
  const parts = [phase.title, phase.goal, document.objective, requirements];
  return { label: 'Goal', text: parts.filter(Boolean).join('\n\n') };
}

function planSection({ path, document }: Plan): PromptSection {
  return { label: `The whole plan (${path})`, text: planAsWritten(document.text) };
}

/** For a small window: the context, must-haves and interfaces stay, and each task is only named. */
function planWithoutTasks({ path, document }: Plan): PromptSection {
  let { text } = document;
  for (const task of document.tasks) text = text.replace(task.text, () => task.name);
  return { label: `The plan, with its tasks only named (${path})`, text: planAsWritten(text) };
}

function taskSection(task: PlanTask): PromptSection {
  return { label: `Task (${placeText(task)})`, text: planAsWritten(task.text) };
}

function leftOutSection(missed: readonly PromptSection[]): PromptSection[] {
  const text = clip(unique(missed.map(({ label }) => label)).join('\n'), MAX_LEFT_OUT);
  return text ? [{ label: 'Left out for room, to read where you need it', text }] : [];
}

function isWorthGiving(file: PromptSection): boolean {
  return sizeOf(file) <= MAX_FILE_BYTES && !isGeneratedPath(file.label);
}

function isSame(a: PromptSection, b: PromptSection): boolean {
  return a.label === b.label && a.text === b.text;
}
