import { ROLES } from '../../agents/roles';
import { appendToSection } from '../../formats/text/edits';
import { inline } from '../../formats/text/render';
import { setting } from '../../model/config/config';
import { statusLabel } from '../../model/display/labels';
import { count } from '../../model/lists';
import { livePhases, placeOf } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { showForecast } from '../../runs/forecast';
import { phaseFile } from '../../runs/records';
import { prepareCheckout } from '../shared/checkout';
import { askToChoose, askForText, TEXT_FLAG } from '../shared/interview';
import { openProject, phaseArgument, refusal } from '../shared/preconditions';
import { type Outcome, DEFAULT_PLANNING, workflow } from '../shared/workflow';
import { runCycle } from './cycle';
import { askSpecialist, repair } from './repair';
import { DebugFile, slugOf } from './session';

export const debug = workflow({
  name: 'debug',
  title: 'Debug',
  help: 'Find the root cause of a bug, and fix it; or "continue SLUG", or "list"',
  operands: '[SYMPTOMS…]',
  inOwnWords: true,
  flags: {
    diagnose: { help: 'Find the cause, and change no code' },
    tdd: { help: 'Show the bug with a failing test before fixing it' },
    ...TEXT_FLAG,
  },
  kinds: ['planning'],
  defaultProject: DEFAULT_PLANNING,
  access: 'changes',
  modelOptional: true,
  async run(words, flags, context) {
    const found = await openProject(context);
    const changesCode = String(words) !== 'list' && !flags.diagnose;
    const checkout = changesCode ? await prepareCheckout(context, found) : null;
    const project = checkout?.project ?? found;
    const open = project.debugSessions.filter(({ resolved }) => !resolved);
    if (String(words) === 'list') {
      const items = open.map((session) => ({
        text: `${slugOf(session)} (${statusLabel(session.status)}): ${session.title}`,
        place: placeOf(session),
      }));
      return {
        status: 'done',
        message: `${count(open.length, 'open session')}.`,
        details: [{ kind: 'list', items }],
      };
    }
    const continuing = words[0] === 'continue' && words.length <= 2;
    const earlier = continuing ? open.find((session) => slugOf(session) === words[1]) : undefined;
    if (continuing && !earlier)
      throw refusal(
        `There is no open session "${words[1] ?? ''}". Open are: ${open.map(slugOf).join(', ') || 'none'}.`,
      );

    await context.journal.begin('debugging');
    await showForecast(context, [ROLES.debugger, ...(changesCode ? [ROLES.fixer] : [])]);
    await checkout?.enter();
    const symptoms = earlier
      ? ''
      : words.join(' ') ||
        (await askForText(context, 'symptoms', 'What goes wrong, and what did you expect?'));
    const session = new DebugFile(
      context,
      earlier?.path ?? (await context.journal.step('session', () => DebugFile.pathFor(project, symptoms))),
    );
    if (!earlier) await session.start(symptoms);
    return new Debugging(
      context,
      project,
      session,
      flags.diagnose ?? false,
      flags.tdd ?? setting(project.config, 'workflow.tdd_mode'),
    ).run();
  },
});

/** Each turn acts on the status in the session's file, so it can begin at any of them. */
class Debugging {
  constructor(
    private readonly context: RunContext,
    private readonly project: Project,
    private readonly session: DebugFile,
    private readonly diagnoseOnly: boolean,
    private readonly tdd: boolean,
  ) {}

  async run(): Promise<Outcome> {
    for (;;) {
      const status = (await this.session.front()).word('status');
      const outcome = await this.stepFor(status);
      if (outcome) return outcome;
    }
  }

  private stepFor(status: string | null) {
    if (status === 'awaiting_human_verify') return this.confirm();
    if (status === 'diagnosed' || status === 'fixing') return this.act();
    return this.investigate();
  }

  private async investigate(): Promise<Outcome | null> {
    const { context, session } = this;
    const { outcome, said } = await runCycle(context, this.project, session);
    if (outcome === 'complete') await session.update({ status: 'awaiting_human_verify' });
    if (outcome === 'checkpoint')
      await this.note(said, await askForText(context, await this.key('checkpoint'), said));
    if (outcome !== 'inconclusive') return null;
    const choice = await askToChoose(
      context,
      await this.key('inconclusive'),
      `No cause yet. ${said}`,
      { on: 'Go on', add: 'Add context', stop: 'Stop for now' },
      'stop',
    );
    if (choice === 'add')
      await this.note(
        'More context',
        await askForText(context, await this.key('context'), 'What else should it know?'),
      );
    return choice === 'stop' ? this.summary('stopped', 'No cause was found yet.') : null;
  }

  private async act(): Promise<Outcome | null> {
    const { context, project, session, tdd } = this;
    if (this.diagnoseOnly) return this.summary('done', 'The root cause is found.');
    const cause = await session.field('Resolution', 'root_cause');
    const choice = context.isAgreed
      ? 'now'
      : await askToChoose(
          context,
          await this.key('how'),
          `Root cause: ${cause}`,
          { now: 'Fix it now', plan: 'Plan the fix', hand: 'I will fix it by hand' },
          'now',
        );
    if (choice === 'plan') return this.planFix(cause);
    if (choice === 'hand') {
      await session.update({ status: 'awaiting_human_verify' });
      return this.summary('stopped', 'Continue the session when you have fixed it.');
    }
    if (!tdd && !context.isAgreed) await askSpecialist(context, project, session);
    const result = await repair(context, project, session, tdd);
    if (result.status !== 'done')
      return this.summary(result.status, `The fix was not committed. ${result.why}`);
    const Resolution = {
      fix: result.answer.summary,
      verification: result.check ? `${result.check} passes` : 'by the user',
      files_changed: result.changes.map(({ path }) => path).join(', '),
    };
    await session.update({ status: 'awaiting_human_verify', set: { Resolution } });
    // A test that failed for the bug and now passes is the proof.
    return tdd && result.check ? this.summary('done', 'Resolved.', await session.close()) : null;
  }

  private async confirm(): Promise<Outcome | null> {
    const { context, session } = this;
    if (
      (await askToChoose(
        context,
        await this.key('gone'),
        'Is the bug gone?',
        { yes: 'Yes, it is gone', no: 'No, it is still there' },
        null,
      )) === 'yes'
    ) {
      return this.summary('done', 'Resolved.', await session.close());
    }
    await this.note('Whether the bug is gone', 'It is still there.');
    await session.update({ status: 'investigating' });
    return null;
  }

  /** `/plan --gaps` plans from a phase's failed tests, so the bug is recorded as one. */
  private async planFix(cause: string): Promise<Outcome> {
    const { context, project, session } = this;
    const phase = livePhases(project).findLast(({ plans }) =>
      plans.some(({ status }) => status === 'executed'),
    );
    if (!phase) return this.summary('stopped', 'No phase has run yet, so there is none to plan the fix in.');
    const number = (phase.folder?.uats.flatMap(({ value }) => value.tests).length ?? 0) + 1;
    const entry = `### ${number}. ${inline((await session.front()).text('trigger') ?? '')}\nresult: issue\nreported: ${inline(cause)}\nseverity: major\ndebug_session: ${session.path}`;
    await context.store.edit({
      path: phaseFile(phase, project, 'UAT'),
      change: (text) => appendToSection(text ?? '# UAT\n', /^tests$/i, entry, '## Tests'),
    });
    return {
      ...(await this.summary('done', `Recorded as a gap of ${phase.title}.`)),
      next: [{ label: 'Plan the Fix', workflow: 'plan', args: [phaseArgument(phase, project), '--gaps'] }],
    };
  }

  private note(checked: string, found: string): Promise<void> {
    return this.session.update({ add: { Evidence: [{ checked, found, implication: "The user's word" }] } });
  }

  private async key(name: string): Promise<string> {
    return `${name}/${await this.session.cycles()}`;
  }

  private async summary(
    status: Outcome['status'],
    message: string,
    path = this.session.path,
  ): Promise<Outcome> {
    const session = new DebugFile(this.context, path);
    const facts = {
      Cause: (await session.field('Resolution', 'root_cause')) || 'not found',
      Fix: (await session.field('Resolution', 'files_changed'))
        ? await session.field('Resolution', 'fix')
        : 'not applied',
      Cycles: await session.cycles(),
      TDD: this.tdd ? 'yes' : 'no',
      Specialist: (await session.field('Specialist Review', 'verdict')) || 'none',
    };
    const items = [
      ...Object.entries(facts).map(([name, value]) => ({ text: `${name}: ${value}` })),
      { text: 'Session', place: { path, line: 1 } },
    ];
    const next =
      path === this.session.path
        ? [{ label: 'Continue', workflow: 'debug', args: ['continue', slugOf(session)] }]
        : [];
    return { status, message, details: [{ kind: 'list', items }], next };
  }
}
