/** Turns the planner's drafts into numbered plan files, and checks them before any is written. */
import { readCheck } from '../../formats/checks/readCheck';
import { parsePlan } from '../../formats/planning/plan/read';
import { renderPlan } from '../../formats/planning/plan/write';
import { check } from '../../model/checks/check';
import { setting } from '../../model/config/config';
import { unique } from '../../model/lists';
import { anyWord } from '../../model/patterns';
import { baseName, padded } from '../../model/planning/ids';
import { NO_FILES } from '../../model/planning/phases';
import { buildPlans } from '../../model/planning/plans';
import type { Phase, PhaseFolder, Plan, Project } from '../../model/planning/project';
import { coveredBy } from '../../model/progress/conflicts';
import { schedule } from '../../model/progress/waves';
import { folderOf } from '../../runs/records';
import { DATA_LOSS_FLAG, withSchemaPush } from './schemaPush';
import { type PlanDraft, SEVERITIES } from './schemas';

const EMPTY_DENIAL = anyWord`there, are, is, it, has, no, not, none, n/a, applicable, security, threats?, risks?,
  identified, found, known, tbd`;

export interface PlanningBasis {
  project: Project;
  phase: Phase;
  /** The existing plans that stay. */
  kept: Plan[];
  gapClosure: boolean;
}

export interface PlanProposal {
  files: { id: string; path: string; text: string; draft: PlanDraft }[];
  /** The phase as it would be. */
  phase: Phase;
}

export function propose(
  { project, phase, kept, gapClosure }: PlanningBasis,
  given: readonly PlanDraft[],
): PlanProposal {
  const byDependency = schedule(
    given.map(({ key, depends_on }) => ({ id: key, dependsOn: depends_on })),
  ).waves;
  const drafts = takingTurns(
    withSchemaPush(given.toSorted((a, b) => (byDependency.get(a.key) ?? 0) - (byDependency.get(b.key) ?? 0))),
    kept,
  );

  // A stray summary would make a new plan with its number look executed.
  const used = [...kept, ...(phase.folder?.summaries ?? [])].map(({ path }) =>
    Number(/^[\w.]+-P?(\d+)/.exec(baseName(path))?.[1] ?? 1),
  );
  const numbers = new Map(
    drafts.map(({ key }, index) => [key, padded(String(Math.max(0, ...used) + index + 1))]),
  );
  const idOf = (key: string) => (numbers.has(key) ? `${padded(phase.id)}-${numbers.get(key) ?? ''}` : key);
  const nodes = drafts.map((draft) => ({
    draft,
    id: idOf(draft.key),
    dependsOn: unique(draft.depends_on.map(idOf)),
  }));
  const { waves } = schedule([
    ...kept.map(({ id, wave }) => ({ id, dependsOn: [], declaredWave: wave })),
    ...nodes,
  ]);

  const path = folderOf(phase, project);
  const asvsLevel = setting(project.config, 'workflow.security_enforcement')
    ? setting(project.config, 'workflow.security_asvs_level')
    : null;
  const files = nodes.map(({ draft, id, dependsOn }) => {
    const position = {
      phase: baseName(path),
      number: numbers.get(draft.key) ?? '',
      wave: waves.get(id) ?? 1,
      dependsOn,
      gapClosure,
      asvsLevel,
    };
    return { id, draft, path: `${path}/${id}-PLAN.md`, text: renderPlan(draft, position) };
  });

  const stay = phase.folder?.plans.filter((file) => kept.some((plan) => plan.path === file.path)) ?? [];
  const folder: PhaseFolder = {
    ...(phase.folder ?? NO_FILES),
    path,
    plans: [...stay, ...files.map((file) => ({ path: file.path, ...parsePlan(file.text, file.path) }))],
  };
  const index = new Map(
    project.phases.map(({ id, plans }) => [id, id === phase.id ? [] : plans.map((plan) => plan.id)]),
  );
  return {
    files,
    phase: { ...phase, folder, plans: buildPlans(folder, phase.id, index), closed: false, shipped: false },
  };
}

/** A plan that shares a file with an earlier one depends on it. */
function takingTurns(drafts: PlanDraft[], kept: readonly Plan[]): PlanDraft[] {
  const filesOf = (draft: PlanDraft) => [
    ...draft.tasks.flatMap(({ files }) => files),
    ...draft.files_deleted,
  ];
  const pending = kept
    .filter(({ status }) => status === 'planned')
    .map(({ id, document }) => ({ key: id, files: document.filesModified }));
  const all = [...pending, ...drafts.map((draft) => ({ key: draft.key, files: filesOf(draft) }))];
  return drafts.map((draft, index) => {
    const overlaps = (other: string) =>
      filesOf(draft).some((file) => coveredBy(file)(other) || coveredBy(other)(file));
    const earlier = all.slice(0, pending.length + index).filter(({ files }) => files.some(overlaps));
    return { ...draft, depends_on: [...draft.depends_on, ...earlier.map(({ key }) => key)] };
  });
}

/** What code can find, at no cost. Coverage has a gate of its own. */
export function codeIssues({ project }: PlanningBasis, proposal: PlanProposal): string[] {
  const threats = proposal.files.flatMap(({ draft }) =>
    securityIssues(project, draft).map((issue) => `${draft.key}: ${issue}`),
  );
  return [...issuesOfPlans(project, proposal), ...threats];
}

export function issuesOfPlans(project: Project, { files, phase }: PlanProposal): string[] {
  const diagnostics = check(project, phase);
  return files.flatMap(({ path, draft }) => {
    const prose = draft.tasks.filter(
      ({ type, verify }) =>
        type === 'auto' && verify && readCheck(`<automated>${verify}</automated>`).commands.length === 0,
    );
    const issues = [
      ...diagnostics.filter((found) => found.path === path).map(({ message }) => message),
      ...prose.map(({ name }) => `The check of "${name}" is not a command.`),
      ...(DATA_LOSS_FLAG.test(JSON.stringify(draft.tasks))
        ? ['It accepts data loss, which only the user may do.']
        : []),
    ];
    return issues.map((issue) => `${draft.key}: ${issue}`);
  });
}

/** "None", "N/A" and "No threats identified" say that there are none, and not why. */
function isReason(text: string): boolean {
  // The words of "There are no known security risks", which gives no reason.
  const denial = new RegExp(EMPTY_DENIAL, 'gi');
  return /\p{L}{2}/u.test(text.replace(denial, ''));
}

function securityIssues({ config }: Project, { threats, no_threats_because = '' }: PlanDraft): string[] {
  if (!setting(config, 'workflow.security_enforcement')) return [];
  if (threats.length === 0 && !isReason(no_threats_because))
    return ['It has no threat model. Name its threats, or say in `no_threats_because` why it has none.'];
  const threshold = SEVERITIES.findIndex(
    (severity) => severity === setting(config, 'workflow.security_block_on'),
  );
  return threats
    .filter(
      ({ severity, mitigation }) =>
        !mitigation.trim() && threshold >= 0 && SEVERITIES.indexOf(severity) >= threshold,
    )
    .map(({ threat, severity }) => `The ${severity} threat "${threat}" has no mitigation.`);
}
