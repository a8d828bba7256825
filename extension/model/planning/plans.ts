import { groupBy, unique } from '../lists';
import { schedule } from '../progress/waves';
import type { PlanStatus } from './basics';
import type { PlanDocument, Summary } from './documents';
import { baseName, compareIds, padded, PHASE_ID, unpadded } from './ids';
import type { ParsedFile, PhaseFolder, Plan } from './project';

/** Plan ids by phase id, for dependencies that reach into another phase. */
export type PlanIndex = ReadonlyMap<string, readonly string[]>;

const NUMBER = String.raw`\d{1,4}(?:[a-z](?![a-z]))?(?:\.\d{1,3})?`;
const FULL_ID = new RegExp(String.raw`^(?:plan\s*)?(${PHASE_ID})-p?(${NUMBER})(?![a-z\d])`, 'i');
const OWN_NUMBER = new RegExp(String.raw`^(?:plan[-\s]*|p)?(${NUMBER})(?:-plan(?:\.md)?)?(?:$|\s)`, 'i');
const WHOLE_PHASE = new RegExp(String.raw`^(?:phase[-\s]*(${PHASE_ID})|(${PHASE_ID})(?:$|-[a-z]))`, 'i');

const planId = (phaseId: string, number: string) => `${padded(phaseId)}-${padded(number.toLowerCase())}`;

/** A plan's or summary's name without its kind: `03-01-login-PLAN.md` gives `03-01-login`. */
function stemOf(path: string): string {
  return baseName(path)
    .trim()
    .replace(/\.md$/i, '')
    .replace(/(?:^|[-_])(?:PLAN|SUMMARY)$|^(?:PLAN|SUMMARY)-/i, '');
}

function idOfFile(path: string, phaseId: string): string {
  const stem = stemOf(path).replace(/^[A-Z][A-Z\d]{1,23}(?:\.\d+)?-(?=\d)/, '');
  const parts = stem.split('-');
  const ownLength = phaseId.split('-').length;
  const nested = /^(PLAN|SUMMARY)-/i.test(baseName(path));
  const prefixed = !nested && unpadded(parts.slice(0, ownLength).join('-')) === phaseId;
  const rest = prefixed ? parts.slice(ownLength) : parts;
  const number = (prefixed ? null : FULL_ID.exec(stem)?.[2]) ?? OWN_NUMBER.exec(rest[0] ?? '')?.[1];
  return number ? planId(phaseId, number) : [padded(phaseId), ...rest].filter(Boolean).join('-');
}

/** The folder's plan files with their ids. Two files with one number are told apart by their whole names. */
function identifyPlans(
  folder: PhaseFolder,
  phaseId: string,
): { id: string; file: ParsedFile<PlanDocument> }[] {
  return [...groupBy(folder.plans, (file) => idOfFile(file.path, phaseId))]
    .flatMap(([id, files]) =>
      files.map((file) => ({ id: files.length > 1 ? stemOf(file.path) || id : id, file })),
    )
    .sort((a, b) => compareIds(a.id, b.id));
}

/** What a dependency may name. A plan of which only the summary is left has run. */
export function knownPlanIds(
  folder: PhaseFolder,
  phaseId: string,
  plans = identifyPlans(folder, phaseId),
): string[] {
  const summarised = folder.summaries.filter(({ value }) => value.status === 'complete');
  return unique([...plans.map(({ id }) => id), ...summarised.map(({ path }) => idOfFile(path, phaseId))]);
}

export function buildPlans(folder: PhaseFolder, phaseId: string, index: PlanIndex): Plan[] {
  const identified = identifyPlans(folder, phaseId);
  const ownIds = knownPlanIds(folder, phaseId, identified);
  const summaryStems = groupBy(folder.summaries, ({ path }) => stemOf(path).toLowerCase());
  const summaryIds = new Map(folder.summaries.map((file) => [idOfFile(file.path, phaseId), file]));

  const plans = identified.map(({ id, file }) => {
    const summary =
      summaryStems.get(stemOf(file.path).toLowerCase())?.[0] ??
      summaryIds.get(id) ??
      (identified.length === 1 ? summaryIds.get(otherNameOfOnlyPlan(id, phaseId)) : null) ??
      null;
    const document = file.value;
    const status = planStatus(document, summary?.value);
    const tasks = document.tasks.map((task) => withStatus(task, status));
    const dependencies = resolveDependencies(document.dependencies, phaseId, ownIds, index);
    const { title, declaredWave } = document;
    return {
      id,
      path: file.path,
      line: 1,
      title,
      status,
      declaredWave,
      tasks,
      document,
      summary,
      ...dependencies,
    };
  });
  const { waves } = schedule(plans);
  return plans.map((plan) => ({ ...plan, wave: waves.get(plan.id) ?? 1 }));
}

/** A phase's only plan goes by `03` and by `03-01` alike. */
function otherNameOfOnlyPlan(id: string, phaseId: string): string {
  return id === padded(phaseId) ? planId(phaseId, '1') : padded(phaseId);
}

function planStatus(plan: PlanDocument, summary: Summary | undefined): PlanStatus {
  if (plan.superseded) return 'superseded';
  if (!summary || summary.status === 'empty') return 'planned';
  return summary.status === 'complete' ? 'executed' : summary.status;
}

function withStatus(task: Plan['tasks'][number], status: PlanStatus): Plan['tasks'][number] {
  if (status !== 'executed' && status !== 'superseded') return task;
  return { ...task, status: status === 'executed' ? 'done' : 'skipped' };
}

function resolveDependencies(
  written: readonly string[],
  phaseId: string,
  ownIds: readonly string[],
  index: PlanIndex,
) {
  const dependsOn: string[] = [];
  const dependsOnPhases: string[] = [];
  const unknownDependencies: string[] = [];

  for (const item of written) {
    const name = baseName(item);
    const [, otherPhase, otherNumber] = FULL_ID.exec(name) ?? [];
    const [, dottedPhase, dottedNumber] = /^(.+)\.(\d+)$/.exec(name) ?? [];
    const number = OWN_NUMBER.exec(name)?.[1];
    const candidates = [
      stemOf(name),
      otherPhase && otherNumber && planId(unpadded(otherPhase), unpadded(otherNumber)),
      number && planId(phaseId, unpadded(number)),
      dottedPhase && dottedNumber && planId(unpadded(dottedPhase), unpadded(dottedNumber)),
    ];
    const elsewhere = index.get(unpadded(otherPhase ?? '')) ?? [];
    const plan = candidates.find((id) => id && (ownIds.includes(id) || elsewhere.includes(id)));

    const [, named, bare] = WHOLE_PHASE.exec(name) ?? [];
    const phase = unpadded(named ?? bare ?? otherPhase ?? '');
    // The plans of an archived or listed-only phase are not at hand, so naming one names the phase.
    const isEarlierPhase = index.has(phase) && compareIds(phase, phaseId) < 0 && elsewhere.length === 0;

    if (plan) dependsOn.push(plan);
    else if (isEarlierPhase) dependsOnPhases.push(phase);
    else unknownDependencies.push(item);
  }
  return { dependsOn: unique(dependsOn), dependsOnPhases: unique(dependsOnPhases), unknownDependencies };
}
