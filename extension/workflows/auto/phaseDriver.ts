import { setting } from '../../model/config/config';
import { type Run, wasCutOff } from '../../model/journal/runs';
import { findPhase, requirePhase } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import { phaseStep } from '../../model/progress/next';
import { isFinished } from '../../model/progress/readiness';
import type { RunContext } from '../../runs/context';
import { recordedRuns } from '../../runs/journalFile';
import { blockLines } from '../../runs/user';
import { discuss } from '../discuss';
import { execute } from '../execute/execute';
import { fix } from '../fix/fix';
import { plan } from '../plan/plan';
import { review } from '../review/review';
import { phaseArgument, subjectOf } from '../shared/preconditions';
import type { Suggestion, Workflow } from '../shared/workflow';
import { verify } from '../verify/verify';
import { StepRunner } from './stepRunner';

/** Why a phase is left to the user. */
export interface Left {
  why: string;
  next?: Suggestion;
  /** Its code is there, so phases that depend on it can go on. */
  isUsable?: boolean;
}

export const laneOf = ({ id }: Phase) => `Phase ${id}`;

export function leftAtProof(phase: Phase, project: Project): Left {
  const { workflow, args, verb, why } = phaseStep(phase, project);
  return {
    why,
    next: workflow ? { label: verb, workflow, args } : undefined,
    isUsable: phase.status === 'human-needed',
  };
}

/** Takes one phase as far as it can go without a person. What each step needs is read from the files, so it resumes. */
export class PhaseDriver {
  constructor(
    private readonly context: RunContext,
    private readonly runner: StepRunner,
    private project: Project,
    private phase: Phase,
  ) {}

  /** Null once nothing more is expected of it. */
  async run(): Promise<Left | null> {
    const { config } = this.project;
    if (await this.holdsWork()) return { why: 'Some of its work is held, and waits for your choice.' };
    const isUnplanned = () => this.phase.plans.length === 0;
    const discusses =
      isUnplanned() && !this.phase.folder?.context && !setting(config, 'workflow.skip_discuss');
    const left =
      (await this.step('discuss', discuss, discusses)) ??
      (await this.step('plan', plan, isUnplanned(), '--auto')) ??
      (await this.step('execute', execute, !this.phase.plans.every(isFinished)));
    if (left) return left;

    // What a review cannot do or a fix cannot mend stays among the findings, and does not keep the proof waiting.
    await this.step('review', review, setting(config, 'workflow.code_review') && !this.phase.folder?.review);
    await this.step(
      'fix',
      fix,
      this.phase.findings.some(({ status, severity }) => status === 'open' && severity !== 'info'),
    );
    return setting(config, 'workflow.verifier') ? this.prove() : null;
  }

  private async prove(): Promise<Left | null> {
    const hasCurrentReport = () => this.phase.status !== 'executed';
    const first = await this.step(
      'verify',
      verify,
      !hasCurrentReport() || this.context.journal.has(this.keyOf('fix')),
    );
    if (first && !hasCurrentReport()) return first;

    const isInGapRound =
      this.phase.status === 'gaps-found' || this.context.journal.has(this.keyOf('plan gaps'));
    const left =
      (await this.step('plan gaps', plan, isInGapRound, '--gaps', '--auto')) ??
      (await this.step(
        'execute gaps',
        execute,
        isInGapRound && !this.phase.plans.every(isFinished),
        '--gaps',
      ));
    if (left) return left;
    const second = await this.step('verify again', verify, isInGapRound);
    if (this.phase.status === 'verified') return null;
    return hasCurrentReport() || !second ? leftAtProof(this.phase, this.project) : second;
  }

  private keyOf(name: string): string {
    return `phase ${this.phase.id}/${name}`;
  }

  /** Runs a workflow once, if it is needed or was cut off. Resolves to why it did not end well. */
  private async step(
    name: string,
    workflow: Workflow,
    isNeeded: boolean,
    ...flags: string[]
  ): Promise<Left | null> {
    const { journal, store } = this.context;
    const args = [phaseArgument(this.phase, this.project), ...flags];
    const key = this.keyOf(name);
    const isBegun = journal.has(`${key} begun`);
    if (!isNeeded && !journal.has(key) && !(isBegun && (await this.wasCutOff(workflow)))) return null;
    await journal.step(`${key} begun`, () => true);
    const { status, message } = await journal.step(key, async () => {
      journal.lane(laneOf(this.phase), 'running', name, this.phase.name);
      const outcome = await this.runner.run(laneOf(this.phase), workflow, args);
      journal.log(
        laneOf(this.phase),
        'step',
        `${name}: ${outcome.message}`,
        blockLines(outcome.details ?? []).join('\n'),
      );
      return { status: outcome.status, message: outcome.message };
    });
    this.project = await store.read();
    // Its key changes when it gets a folder.
    this.phase = findPhase(this.project, this.phase.key) ?? requirePhase(this.project, this.phase.id);
    const next = {
      label: workflow.title,
      workflow: workflow.name,
      args: args.filter((word) => word !== '--auto'),
    };
    return status === 'done' ? null : { why: message, next };
  }

  private async runsOnPhase(): Promise<Run[]> {
    const all = await recordedRuns(this.context.journal.storage);
    return all.map(({ run }) => run).filter(({ subject }) => subject === subjectOf(this.phase));
  }

  private async wasCutOff({ name }: Workflow): Promise<boolean> {
    const last = (await this.runsOnPhase()).find(({ workflow }) => workflow === name);
    return last !== undefined && wasCutOff(last);
  }

  private async holdsWork(): Promise<boolean> {
    return (await this.runsOnPhase()).some(({ workflow, held }) => workflow === 'execute' && held.length > 0);
  }
}
