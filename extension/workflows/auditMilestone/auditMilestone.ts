import { type Audit, renderAudit } from '../../formats/planning/milestone/audit';
import type { PhaseOutline } from '../../formats/planning/newProject';
import { recordInRequirements, retrace } from '../../formats/planning/requirements/edit';
import { addPhase } from '../../formats/planning/roadmap/editPhases';
import { requirementIds } from '../../formats/text/references';
import { statusLabel } from '../../model/display/labels';
import { unique } from '../../model/lists';
import { countsTowardProgress, livePhases } from '../../model/planning/lookup';
import { versionKey } from '../../model/planning/milestones';
import type { Phase, Project } from '../../model/planning/project';
import { auditRequirements } from '../../model/progress/audit';
import { currentAudit, type OpenMilestone } from '../../model/progress/milestoneState';
import type { RunContext } from '../../runs/context';
import { runTests } from '../../runs/projectTests';
import { amend, keepDiscarded, put, record } from '../../runs/records';
import { requireOpenMilestone, requireVersion } from '../shared/milestone';
import { insertedId, nextPhaseNumber, roadmapPath } from '../shared/newPhases';
import { openProject, refusal } from '../shared/preconditions';
import { type Outcome, workflow } from '../shared/workflow';
import { approvedTestCommand } from '../verify/proof';
import { judgeWiring } from './wiring';

export const auditMilestone = workflow({
  name: 'audit-milestone',
  title: 'Audit Milestone',
  help: 'Check a milestone as a whole: its requirements, its tests, and the wiring between its phases',
  operands: '',
  flags: { 'add-phase': { help: 'Turn the gaps of the last audit into a phase' } },
  kinds: ['planning'],
  access: 'changes',
  modelOptional: true,
  async run(_words, flags, context) {
    const project = await openProject(context);
    const milestone = requireOpenMilestone(project);
    await context.journal.begin('the milestone');
    if (flags['add-phase']) return addGapPhase(context, project, milestone);

    const audit = await auditOf(context, project, milestone);
    const known = project.audits.find(({ version }) => versionKey(version) === versionKey(audit.version));
    const path = known?.audit.path ?? `${project.path}/${requireVersion(audit.version)}-MILESTONE-AUDIT.md`;
    const satisfied = audit.requirements.filter(({ status }) => status === 'satisfied');
    const statuses = new Map(satisfied.map(({ id }) => [id, 'Complete' as const]));
    const requirementFiles = unique(project.requirements.map((one) => one.path));
    await keepDiscarded(context, path);
    await record(context, {
      key: 'audit',
      edits: [
        put(path, renderAudit(audit, new Date())),
        ...requirementFiles.map((file) => amend(file, (text) => recordInRequirements(text, statuses, false))),
      ],
      subject: `docs: audit milestone ${audit.version}`,
    });
    return outcomeOf(audit, path);
  },
});

async function auditOf(
  context: RunContext,
  project: Project,
  { version, phases }: OpenMilestone,
): Promise<Audit> {
  const counted = phases.filter(({ status }) => status !== 'deferred');
  const named = new Map<Phase, string[]>();
  for (const phase of counted)
    named.set(
      phase,
      phase.verification ? requirementIds((await context.store.text(phase.verification.path)) ?? '') : [],
    );
  const requirements = auditRequirements(project, counted, (phase) => named.get(phase) ?? []);

  const tests = await context.journal.step('test run', async () => {
    const command = await approvedTestCommand(context, project);
    return command === null
      ? null
      : { command, passed: (await runTests(context, project, null, command)).passed };
  });
  const { links, flows } = await judgeWiring(context, project, counted);
  const results = phases.map((phase) => ({
    id: phase.id,
    title: phase.title,
    status: statusLabel(phase.status),
    isVerified: phase.status === 'verified' || phase.status === 'deferred',
    debt: debtOf(phase),
  }));

  const connections = [...links, ...flows].map(({ status }) => status);
  const states = requirements.map(({ status }) => status);
  const gaps = [
    results.some(({ isVerified }) => !isVerified),
    states.includes('unsatisfied'),
    states.includes('orphaned'),
    connections.includes('broken'),
    tests?.passed === false,
  ];
  const debts = [
    results.some(({ debt }) => debt.length > 0),
    states.includes('partial'),
    connections.includes('unproven'),
  ];
  const withoutGaps = debts.includes(true) ? 'tech_debt' : 'passed';
  return {
    version,
    status: gaps.includes(true) ? 'gaps_found' : withoutGaps,
    requirements,
    phases: results,
    links,
    flows,
    tests,
  };
}

/** What blocks nothing, and should not be forgotten. */
function debtOf(phase: Phase): string[] {
  const unproven = phase.plans
    .flatMap(({ summary }) => summary?.value.proofs ?? [])
    .filter(({ result }) => result !== 'passed');
  return [
    ...phase.findings
      .filter(({ status }) => status === 'open')
      .map(({ id, severity, title }) => `Open finding ${id} (${severity}): ${title}`),
    ...(phase.folder?.verification?.value.waivers ?? []).map(
      ({ truth, reason }) => `Waived: ${truth} (${reason})`,
    ),
    ...unproven.map(({ task, result, detail }) => `${task} is ${result}: ${detail}`),
  ];
}

function outcomeOf(
  { version, status, requirements, phases, links, flows, tests }: Audit,
  path: string,
): Outcome {
  const open = [
    ...phases
      .filter(({ isVerified }) => !isVerified)
      .map((phase) => `${phase.title} is not verified: ${phase.status}.`),
    ...requirements
      .filter((one) => one.status !== 'satisfied')
      .map((one) => `${one.id} is ${one.status}. ${one.evidence}`),
    ...[...links, ...flows]
      .filter((one) => one.status !== 'works')
      .map((one) => `${one.what} (${one.status}): ${one.reason}`),
    ...(tests?.passed === false ? [`The tests fail: ${tests.command}`] : []),
  ];
  const details: Outcome['details'] = [
    {
      kind: 'list',
      items: [...open.map((text) => ({ text })), { text: 'Report', place: { path, line: 1 } }],
    },
  ];
  if (status === 'gaps_found') {
    const next = [{ label: 'Add a Phase for the Gaps', workflow: 'audit-milestone', args: ['--add-phase'] }];
    return {
      status: 'failed',
      result: status,
      message: `The audit of ${version} found gaps.`,
      details,
      next,
    };
  }
  const next = [{ label: 'Complete the Milestone', workflow: 'complete-milestone', args: [] }];
  const remark = status === 'tech_debt' ? ', with some debt' : '';
  return { status: 'done', result: status, message: `${version} passed its audit${remark}.`, details, next };
}

async function addGapPhase(
  context: RunContext,
  project: Project,
  milestone: OpenMilestone,
): Promise<Outcome> {
  const phase = await context.journal.step('gap phase', async (): Promise<PhaseOutline> => {
    const audit = currentAudit(project, milestone);
    if (!audit) throw refusal(`${milestone.version} has no audit of its present phases. Audit it first.`);
    const unmet = project.requirements.filter(({ id }) => audit.unmet.includes(id));
    if (unmet.length + audit.broken.length === 0)
      throw refusal('The audit lists no gap that new work would close. Verify the phases that it names.');
    const last = milestone.phases.at(-1)?.id.replace(/\..*/, '') ?? '0';
    const hasLater = livePhases(project).some(
      (other) => !other.shipped && countsTowardProgress(other) && !milestone.phases.includes(other),
    );
    return {
      id: hasLater ? insertedId(project, last) : String(await nextPhaseNumber(context)),
      name: `Close the gaps of ${milestone.version}`,
      goal: `What the audit of ${milestone.version} found missing works`,
      criteria: [...unmet.map(({ written }) => written).filter(Boolean), ...audit.broken],
      requirements: unmet.map(({ id, written }) => ({ id, text: written, category: '' })),
    };
  });
  const ids = phase.requirements.map(({ id }) => id);
  const reopened = new Map(ids.map((id) => [id, 'Pending' as const]));
  const requirementFiles = unique(project.requirements.map(({ path }) => path));
  await record(context, {
    key: 'phase',
    edits: [
      amend(roadmapPath(project), (text) => addPhase(text, phase)),
      ...requirementFiles.map((path) =>
        amend(path, (text) => recordInRequirements(retrace(text, ids, phase.id), reopened, true)),
      ),
    ],
    subject: `docs: add phase ${phase.id} for the gaps of ${milestone.version}`,
    tracking: { phase: phase.id, event: { kind: 'added' }, text: `Added phase ${phase.id}` },
  });
  return {
    status: 'done',
    message: `Added phase ${phase.id}: ${phase.name}.`,
    next: [{ label: 'Plan', workflow: 'plan', args: [phase.id] }],
  };
}
