/** The loop between planner, checkers and user. It writes no plan. */
import type { PromptSection } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { planAsWritten } from '../../formats/planning/plan/escapes';
import { decisionGaps, requirementGaps } from '../../model/checks/scope';
import { setting } from '../../model/config/config';
import { sizeAdvice } from '../../model/config/preferences';
import { requirePhase } from '../../model/planning/lookup';
import type { RunContext } from '../../runs/context';
import { runAgentOnce } from '../../runs/runAgent';
import { fileSections, phaseSection } from '../shared/briefs/projectSections';
import { askOnce, askToChoose, askForText, transcript } from '../shared/interview';
import type { Outcome } from '../shared/workflow';
import { plannerInputs, settledSections } from './inputs';
import type { PlanFlags } from './preparation';
import { type PlanningBasis, codeIssues, type PlanProposal, propose } from './proposal';
import { Critique, type PlanDraft, PlannerAnswer, type Part } from './schemas';
import { moveToNextPhase, splitPhase } from './scope';

const CHECKS = 3;
/** Questions and splits that the planner may put before its plans. */
const DETOURS = 5;
const NOTHING_WRITTEN = 'No plan was written.';

export class PlanDrafter {
  private drafts: PlanDraft[] = [];
  /** What the user has said, which the planner hears in every round. */
  private readonly guidance: PromptSection[] = [];
  private turn = 0;

  constructor(
    private readonly context: RunContext,
    private readonly flags: PlanFlags,
    private basis: PlanningBasis,
  ) {}

  async run(): Promise<PlanProposal | Outcome> {
    let [issues, replanned]: [string[], boolean] = [[], false];
    for (let checks = 1; ; checks++) {
      const stop = await this.draft(issues);
      if (stop) return stop;
      issues = await this.check();
      if (issues.length && checks < CHECKS) continue;
      if (issues.length) {
        const choice = await this.choose(
          issues,
          `Issues remain after ${CHECKS} checks.`,
          { force: 'Write the plans anyway', guide: 'Give guidance and try again', abandon: 'Abandon them' },
          'abandon',
        );
        if (choice === 'abandon')
          return { status: 'failed', message: NOTHING_WRITTEN, details: [listOf(issues)] };
        if (choice === 'guide') {
          this.guidance.push({
            label: "The user's guidance",
            text: await askForText(this.context, this.key(), 'What should the planner do?'),
          });
          checks = 0;
          continue;
        }
      }

      const gaps = this.coverageGaps();
      const ids = [...gaps.requirements, ...gaps.decisions];
      if (ids.length === 0) return this.proposal;
      issues = ids.map((id) => `${id} is in no plan.`);
      const choices = {
        replan: 'Plan them too',
        move: 'Move them to the next phase',
        accept: 'Accept the gaps',
      };
      const choice = await this.choose(
        issues,
        `No plan covers ${ids.join(', ')}.`,
        choices,
        replanned ? null : 'replan',
      );
      if (choice === 'move')
        await this.rescope((key, { project, phase }) =>
          moveToNextPhase(this.context, key, project, phase, gaps),
        );
      if (choice !== 'replan') return this.proposal;
      [checks, replanned] = [0, true];
    }
  }

  private get proposal(): PlanProposal {
    return propose(this.basis, this.drafts);
  }

  /** Keys follow the order of events, which a resumed run repeats. */
  private key(): string {
    return `drafting/${++this.turn}`;
  }

  private async draft(issues: string[]): Promise<Outcome | null> {
    const { context } = this;
    const revision = [
      { label: 'Your plans so far', text: JSON.stringify(this.drafts) },
      { label: 'Issues', text: issues.join('\n') },
    ];
    const first = this.basis.gapClosure
      ? 'Plan only what closes the gaps.'
      : `Plan what this phase still needs.${sizeAdvice(this.basis.project.config, 'plans')}`;
    const instruction = issues.length
      ? 'Mend the issues. Send only the plans that change, under their keys.'
      : first;
    for (let detours = 0; detours <= DETOURS; detours++) {
      const data = [
        ...(await plannerInputs(this.basis, this.flags.reviews ?? false)),
        ...this.guidance,
        ...(issues.length ? revision : []),
      ];
      const { outcome, plans, drop, question, reason, parts } = await runAgentOnce(
        context,
        this.key(),
        ROLES.planner,
        { instruction, data },
        PlannerAnswer,
      );
      if (outcome === 'stuck')
        return {
          status: 'stopped',
          message: `The planner is stuck. ${NOTHING_WRITTEN}`,
          details: [{ kind: 'text', text: reason }],
        };
      if (outcome === 'split') await this.considerSplit(reason, parts);
      else if (outcome === 'question' && question)
        this.guidance.push(transcript([await askOnce(context, this.key(), question)]));
      else {
        this.drafts = [
          ...new Map([...this.drafts, ...plans].map((draft) => [draft.key, draft])).values(),
        ].filter(({ key }) => !drop.includes(key));
        if (this.drafts.length) return null;
      }
    }
    return { status: 'failed', message: `The planner never came to a plan. ${NOTHING_WRITTEN}` };
  }

  private async considerSplit(reason: string, parts: Part[]): Promise<void> {
    const { context } = this;
    const decisions =
      this.basis.phase.folder?.context?.value.decisions.filter(({ binding }) => binding) ?? [];
    const shown = [
      reason,
      ...parts.map(
        ({ name, requirements, decisions }) => `${name}: ${[...requirements, ...decisions].join(', ')}`,
      ),
    ];
    const choices = {
      split: 'Split it into sub-phases',
      whole: 'Plan it whole',
      first: 'Choose which decisions come first',
    };
    const choice = await this.choose(shown, 'The planner proposes to split the phase.', choices, 'whole');
    if (choice === 'split')
      await this.rescope((key, { project, phase }) =>
        splitPhase(context, key, project, phase, parts.slice(1)),
      );
    if (choice === 'first') {
      const later: string[] = [];
      for (const { id, text } of decisions) {
        if (
          (await askToChoose(
            context,
            this.key(),
            `${id}: ${text}`,
            { now: 'In this phase', later: 'In the next phase' },
            'now',
          )) === 'later'
        )
          later.push(id);
      }
      if (later.length)
        await this.rescope((key, { project, phase }) =>
          moveToNextPhase(context, key, project, phase, { requirements: [], decisions: later }),
        );
    }
    this.guidance.push({
      label: 'On the split',
      text: 'The user has settled the scope. Plan all that the phase now holds.',
    });
  }

  /** The model is asked only about plans that code has passed. */
  private async check(): Promise<string[]> {
    const { project, phase } = this.basis;
    const { proposal } = this;
    const found = codeIssues(this.basis, proposal);
    if (found.length || this.flags['skip-verify'] || !setting(project.config, 'workflow.plan_check'))
      return found;
    const plans = proposal.files.map(({ draft, text }) => ({
      label: `Plan ${draft.key}`,
      text: planAsWritten(text),
    }));
    const data = [
      phaseSection(phase, project),
      ...(await settledSections(project, phase)),
      ...(await fileSections(project.root, [phase.folder?.context?.path])),
      ...plans,
    ];
    const { issues } = await runAgentOnce(
      this.context,
      this.key(),
      ROLES.checker,
      { instruction: 'Judge these plans.', data },
      Critique,
    );
    return issues
      .filter(({ severity }) => severity !== 'info')
      .map(({ plan, problem }) => `${plan}: ${problem}`);
  }

  /** Plans that close gaps answer for those alone. */
  private coverageGaps(): Pick<Part, 'requirements' | 'decisions'> {
    const { project, gapClosure } = this.basis;
    const { phase } = this.proposal;
    const decisions = setting(project.config, 'workflow.context_coverage_gate')
      ? decisionGaps(phase).map(({ id }) => id)
      : [];
    return gapClosure
      ? { requirements: [], decisions: [] }
      : { requirements: requirementGaps(phase, project), decisions };
  }

  private choose<T extends string>(
    shown: string[],
    text: string,
    choices: Record<T, string>,
    recommended: NoInfer<T> | null,
  ): Promise<T> {
    this.context.user.show(listOf(shown));
    return askToChoose(this.context, this.key(), text, choices, recommended);
  }

  private async rescope(change: (key: string, basis: PlanningBasis) => Promise<void>): Promise<void> {
    await change(this.key(), this.basis);
    const project = await this.context.store.read();
    this.basis = { ...this.basis, project, phase: requirePhase(project, this.basis.phase.key) };
  }
}

function listOf(texts: string[]) {
  return { kind: 'list' as const, items: texts.map((text) => ({ text })) };
}
