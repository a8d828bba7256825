import { ROLES } from '../../agents/roles';
import { count } from '../../model/lists';
import { padded } from '../../model/planning/ids';
import type { Project } from '../../model/planning/project';
import { guardedChange } from '../../runs/change/guardedChange';
import { AgentReport } from '../../runs/change/request';
import { asDecidingCheck, runCheck } from '../../runs/checks';
import type { RunContext } from '../../runs/context';
import { times } from '../../runs/forecast';
import { takenOver } from '../../runs/held/waiting';
import { MAIN_LANE } from '../../runs/journal';
import { testCommand } from '../../runs/projectTests';
import type { Block } from '../../runs/user';
import { projectInstructions } from '../shared/briefs/projectSections';
import { prepareCheckout } from '../shared/checkout';
import { confirmWork } from '../shared/confirmation';
import { openProject, refusal, wholeNumber } from '../shared/preconditions';
import { workflow } from '../shared/workflow';
import { type OpenItem, openItems } from './openItems';

export const auditFix = workflow({
  name: 'audit-fix',
  title: 'Audit and Fix Open Items',
  help: 'Sort the open items of UAT and verification, and fix the clear ones',
  operands: '',
  flags: {
    source: { help: 'Where the items come from', choices: ['audit-uat'] },
    severity: { help: 'The lowest to fix; medium by default', choices: ['high', 'medium', 'all'] },
    max: { help: 'How many to fix; 5 by default', value: 'N' },
    'dry-run': { help: 'Only show the table' },
  },
  kinds: ['planning'],
  access: 'changes',
  modelOptional: true,
  async run(_words, { severity = 'medium', max = '5', 'dry-run': dryRun }, context) {
    const { journal } = context;
    const most = wholeNumber('max', max, 1);
    const found = await openProject(context);
    const checkout = dryRun ? null : await prepareCheckout(context, found);
    const project = checkout?.project ?? found;
    const items = await openItems(project, severity === 'all' ? 'low' : severity);
    const ends = new Map<OpenItem, string>();
    const report = (): Block[] => [
      {
        kind: 'table',
        headers: ['Id', 'Severity', 'Item', 'Files', 'Outcome', 'Phase', 'Reason'],
        rows: items.map((item) => [
          item.id,
          item.severity,
          item.title,
          item.files.join(', '),
          ends.get(item) ?? item.kind,
          item.phaseId,
          item.reason,
        ]),
      },
    ];
    const fixable = items.filter(({ kind }) => kind === 'auto-fixable');
    if (!checkout || fixable.length === 0)
      return {
        status: 'done',
        message: `${count(items.length, 'open item')}, ${fixable.length} auto-fixable.`,
        details: items.length ? report() : [],
      };

    const command = await testCommand(project);
    if (!command)
      throw refusal(
        'There is no test command to prove a fix with. Set workflow.test_command in config.json.',
      );
    await journal.begin('the open items');
    // An item stays open until its phase is verified again, so a choice on one must not fix the others anew.
    const decided =
      context.decisions.first?.held ?? (context.isAgreed ? takenOver(context, () => true) : undefined);
    const chosen = decided ? fixable.filter(({ title }) => title === decided.slot) : fixable.slice(0, most);
    const proposal = {
      text: `Fix ${count(chosen.length, 'item')}?`,
      yes: 'Fix',
      lines: [...chosen.map(({ id, title }) => `${id} ${title}`), ...checkout.notes],
      commands: [command],
      turns: times(chosen.filter(({ id }) => !journal.has(`${id}/done`)).length, ROLES.fixer),
    };
    if (!(await confirmWork(context, proposal)))
      return { status: 'stopped', message: 'Nothing was changed.', details: report() };

    await checkout.enter();
    for (const item of fixable) ends.set(item, 'not-attempted');
    const before = await journal.step('baseline', () =>
      runCheck(context, project, MAIN_LANE, { cwd: project.root }, command),
    );
    if (!before.passed && !takenOver(context, () => true))
      return {
        status: 'failed',
        message: 'The tests already fail, so nothing was changed.',
        details: [{ kind: 'code', text: before.output.slice(-1500) }, ...report()],
      };

    for (const [index, item] of chosen.entries()) {
      const result = await fixItem(context, project, item, command);
      journal.lane(item.id, result.status, item.title);
      ends.set(item, result.status === 'done' ? `fixed ${result.commit?.slice(0, 10) ?? ''}` : 'fix-failed');
      if (result.status !== 'done')
        return {
          status: 'failed',
          reason: result.reason,
          message: `${index} fixed, then ${item.id} was not committed. ${result.why}`,
          details: report(),
        };
    }
    return {
      status: 'done',
      message: `${count(chosen.length, 'item')} fixed. Verify their phases again to close them.`,
      details: report(),
    };
  },
});

async function fixItem(
  context: RunContext,
  project: Project,
  { id, phaseId, title, fault, files }: OpenItem,
  check: string,
) {
  return guardedChange(context, {
    key: id,
    lane: id,
    slot: title,
    project,
    checks: asDecidingCheck(check),
    worktree: null,
    role: ROLES.fixer,
    schema: AgentReport,
    instructions: ['Fix this finding, with the smallest change that does.'],
    data: [
      { label: 'The finding', text: [title, fault, ...files].join('\n') },
      ...(await projectInstructions(project)),
    ],
    scope: { declared: files, taskFiles: [], action: fault, text: `${title}\n${fault}` },
    finish: () => Promise.resolve({ subject: `fix(${padded(phaseId)}): resolve ${id} ${title}` }),
  });
}
