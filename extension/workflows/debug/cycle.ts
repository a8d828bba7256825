import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import { placeText } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import { guardedChange } from '../../runs/change/guardedChange';
import { AgentReport } from '../../runs/change/request';
import { scopeOfText } from '../../runs/change/scope';
import type { RunContext } from '../../runs/context';
import { Citation, existingPlaces } from '../shared/citations';
import { NonEmptyText } from '../shared/interview';
import type { DebugFile } from './session';

const Cycle = AgentReport.extend({
  outcome: z.enum(['root_cause', 'checkpoint', 'inconclusive', 'complete']),
  focus: z
    .object({ hypothesis: z.string(), test: z.string(), expecting: z.string(), next_action: z.string() })
    .optional(),
  eliminated: z.array(z.object({ hypothesis: NonEmptyText, evidence: NonEmptyText })).default([]),
  evidence: z
    .array(z.object({ checked: NonEmptyText, found: NonEmptyText, implication: NonEmptyText }))
    .default([]),
  cause: z
    .object({ text: NonEmptyText, at: z.array(Citation).min(1), fix: NonEmptyText })
    .optional()
    .describe('For root_cause.'),
  question: z.string().default('').describe('For checkpoint: what the user should try or tell.'),
});

/** A fresh agent takes the session one step further. It may run commands, and whatever those change is undone. */
export async function runCycle(
  context: RunContext,
  project: Project,
  session: DebugFile,
): Promise<{ outcome: z.infer<typeof Cycle>['outcome']; said: string }> {
  const cycles = (await session.cycles()) + 1;
  const lane = `Cycle ${cycles}`;
  const result = await guardedChange(context, {
    key: lane,
    lane,
    project,
    worktree: null,
    role: ROLES.debugger,
    schema: Cycle,
    instructions: ['Take the session one step further.'],
    data: [{ label: 'The session', text: await session.text() }],
    scope: scopeOfText(''),
    checks: [],
    unchanged: 'accept',
    finish: () => Promise.resolve(null),
  });
  context.journal.lane(lane, result.status);
  if (result.status !== 'done') {
    await session.update({ cycles });
    return { outcome: 'inconclusive', said: result.why };
  }

  const { focus, eliminated, evidence, cause, question, summary } = result.answer;
  const places = await existingPlaces(project.root, cause?.at ?? []);
  const found = result.answer.outcome === 'root_cause' && cause && places.length > 0;
  const outcome = result.answer.outcome === 'root_cause' && !found ? 'inconclusive' : result.answer.outcome;
  await session.update({
    cycles,
    status: found ? 'diagnosed' : 'investigating',
    add: { Eliminated: eliminated, Evidence: evidence },
    set: {
      ...(focus && { 'Current Focus': focus }),
      ...(found && {
        Resolution: { root_cause: `${cause.text} (${places.map(placeText).join(', ')})`, fix: cause.fix },
      }),
    },
  });
  return {
    outcome,
    said:
      outcome === result.answer.outcome
        ? question || summary
        : 'It named a cause at lines that do not exist.',
  };
}
