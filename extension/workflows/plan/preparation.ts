/** What comes before plans: decisions, research, a validation strategy and a design contract. */
import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import { renderValidation } from '../../formats/planning/validation/write';
import { inline, page } from '../../formats/text/render';
import { setting } from '../../model/config/config';
import { skipsConfirmation } from '../../model/config/preferences';
import { oneOf } from '../../model/patterns';
import { padded } from '../../model/planning/ids';
import { requirePhase } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import { setSetting } from '../../project/settings';
import { readNamedFile } from '../../project/sourceFiles';
import type { RunContext } from '../../runs/context';
import { create, folderOf, phaseFile, put, record } from '../../runs/records';
import { runAgentOnce } from '../../runs/runAgent';
import { discussPhase, recordContext } from '../discuss';
import { fileSections, givenFile, projectInstructions, phaseSection } from '../shared/briefs/projectSections';
import { sectionOf } from '../shared/briefs/taskBrief';
import { askToChoose, NonEmptyText } from '../shared/interview';
import { ProseDocument, sectionTexts } from '../shared/proseDocument';
import { settledSections } from './inputs';

export interface PlanFlags {
  research?: boolean;
  'skip-research'?: boolean;
  gaps?: boolean;
  'skip-verify'?: boolean;
  prd?: string;
  reviews?: boolean;
  auto?: boolean;
}

const Locked = z.object({
  decisions: z.array(z.object({ topic: NonEmptyText, text: NonEmptyText })).min(1),
  references: z.array(NonEmptyText).default([]),
  discretion: z.array(NonEmptyText).default([]),
  deferred: z.array(NonEmptyText).default([]),
});

const VALIDATION = 'Validation Architecture';
const SCREEN_WORD = oneOf`UI, UX, GUI, [Ff]ront-?end, [Ss]creens?, [Cc]omponents?, [Dd]ashboards?, [Ww]idgets?,
  [Ll]ayouts?, [Pp]ages?, [Dd]ialogs?, [Uu]ser interfaces?`;
// "Build the settings page"
const ABOUT_SCREENS = new RegExp(String.raw`\b${SCREEN_WORD}\b`);

export class Preparation {
  constructor(
    private readonly context: RunContext,
    private readonly flags: PlanFlags,
    private project: Project,
    private phase: Phase,
  ) {}

  async run(): Promise<void> {
    const { gaps, reviews } = this.flags;
    await this.decisions();
    const skipped = (gaps ?? reviews ?? this.flags['skip-research']) && !this.flags.research;
    if (!skipped && (await this.wantsResearch())) await this.research(1);
    await this.validation(!skipped);
    if (!gaps) await this.designContract();
  }

  private async decisions(): Promise<void> {
    const { context, project, phase } = this;
    const { prd, auto, gaps, reviews } = this.flags;
    if (prd !== undefined) {
      const instruction =
        'Turn each requirement of the document that bears on this phase into one locked decision. Add nothing of your own.';
      const locked = await runAgentOnce(
        context,
        'prd',
        ROLES.roadmapper,
        { instruction, data: [phaseSection(phase, project), await givenFile(project.root, prd)] },
        Locked,
      );
      const existing = await fileSections(
        project.root,
        locked.references.filter((path) => path !== prd),
      );
      await recordContext(context, project, phase, {
        ...locked,
        references: [prd, ...existing.map(({ label }) => label)],
      });
    } else if (
      !phase.folder?.context &&
      !(auto ?? gaps ?? reviews) &&
      !setting(project.config, 'workflow.skip_discuss')
    ) {
      const choices = { discuss: 'Discuss it first', skip: 'Plan without' };
      if (
        (await this.choose('discuss?', `${phase.title} has no decisions on record.`, choices, 'skip')) ===
        'discuss'
      )
        await discussPhase(context, project, phase);
    }
    await this.reread();
  }

  private async wantsResearch(): Promise<boolean> {
    const usually = setting(this.project.config, 'workflow.research');
    if (this.flags.research) return true;
    if (this.phase.folder?.researched) return false;
    if (this.flags.auto) return usually;
    return (
      (await this.choose(
        'research?',
        'Research the phase before planning it?',
        { yes: 'Research first', no: 'Skip research' },
        usually ? 'yes' : 'no',
      )) === 'yes'
    );
  }

  private async research(round: number): Promise<void> {
    const validation = setting(this.project.config, 'workflow.nyquist_validation')
      ? `, ${VALIDATION} (the test framework, its commands, and how each requirement can be tested)`
      : '';
    await this.write(
      'RESEARCH',
      round,
      `Research this phase. Use these sections: Summary, Standard Stack, Architecture Patterns, Common Pitfalls${validation}.`,
    );
  }

  private async validation(expected: boolean): Promise<void> {
    for (
      let round = 2;
      setting(this.project.config, 'workflow.nyquist_validation') && !this.phase.folder?.validation;
      round++
    ) {
      const { context, project, phase } = this;
      const research = await readNamedFile(project.root, phaseFile(phase, project, 'RESEARCH'));
      const strategy = research ? sectionOf(research, VALIDATION) : undefined;
      if (strategy) {
        const text = renderValidation(
          folderOf(phase, project),
          phase.title,
          strategy.slice(strategy.indexOf('\n')),
          new Date(),
        );
        await record(context, {
          key: 'validation',
          edits: [create(phaseFile(phase, project, 'VALIDATION'), text)],
          subject: `docs(${padded(phase.id)}): add validation strategy`,
        });
        return;
      }
      if (!research || !expected) return;
      const choices = {
        again: 'Research again',
        off: 'Turn workflow.nyquist_validation off',
        on: 'Go on without',
      };
      const choice = await askToChoose(
        context,
        `validation?/${round}`,
        `The research has no ${VALIDATION} section.`,
        choices,
        'on',
      );
      if (choice === 'off') await setSetting(context.store, 'workflow.nyquist_validation', 'false');
      if (choice !== 'again') return;
      await this.research(round);
    }
  }

  private async designContract(): Promise<void> {
    const { project, phase } = this;
    const gated =
      setting(project.config, 'workflow.ui_phase') && setting(project.config, 'workflow.ui_safety_gate');
    if (
      !gated ||
      !ABOUT_SCREENS.test(phaseSection(phase, project).text) ||
      phase.folder?.names.some((name) => /UI-SPEC\.md$/i.test(name))
    )
      return;
    const choices = { write: 'Write UI-SPEC.md first', skip: 'Plan without' };
    if (
      !this.flags.auto &&
      (await this.choose('ui?', 'This phase is about screens, and has no UI-SPEC.md.', choices, 'write')) ===
        'skip'
    )
      return;
    await this.write(
      'UI-SPEC',
      1,
      "Write this phase's design contract, in the project's existing look. Use these sections: Screens, Components, States, Copy, Spacing and Type, Accessibility.",
    );
  }

  private async write(kind: 'RESEARCH' | 'UI-SPEC', round: number, instruction: string): Promise<void> {
    const { context, project, phase } = this;
    const data = [
      phaseSection(phase, project),
      ...(await settledSections(project, phase)),
      ...(await fileSections(project.root, [phase.folder?.context?.path])),
      ...(await projectInstructions(project)),
    ];
    const { sections } = await runAgentOnce(
      context,
      `${kind}/${round}/text`,
      ROLES.researcher,
      { lane: kind, instruction, data },
      ProseDocument,
    );
    const title = kind === 'RESEARCH' ? 'Research' : 'UI Spec';
    const text = page(`# ${inline(phase.title)} - ${title}`, ...sectionTexts(sections));
    await record(context, {
      key: `${kind}/${round}`,
      edits: [put(phaseFile(phase, project, kind), text)],
      subject: `docs(${padded(phase.id)}): add ${title.toLowerCase()}`,
    });
    context.journal.lane(kind, 'done');
    await this.reread();
  }

  /** Where the project does without confirmations of plans, what is recommended is taken. */
  private async choose<T extends string>(
    key: string,
    text: string,
    choices: Record<T, string>,
    recommended: NoInfer<T>,
  ): Promise<T> {
    if (skipsConfirmation(this.project.config, 'gates.confirm_plan')) return recommended;
    return askToChoose(this.context, key, text, choices, recommended);
  }

  private async reread(): Promise<void> {
    this.project = await this.context.store.read();
    this.phase = requirePhase(this.project, this.phase.key);
  }
}
