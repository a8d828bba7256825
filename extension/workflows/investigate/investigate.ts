import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import {
  parseInvestigation,
  PRIORITIES,
  renderDigest,
  renderInvestigation,
  severityCounts,
} from '../../formats/specs/investigation';
import { listItem, proseLines, unwrap, verbatim } from '../../formats/text/markdown';
import { numbered } from '../../formats/text/render';
import { GsdError, toGsdError } from '../../model/errors';
import { INVESTIGATIONS } from '../../project/notes';
import type { RunContext } from '../../runs/context';
import { forecast, times } from '../../runs/forecast';
import { mapInParallel } from '../../runs/graph';
import { put } from '../../runs/records';
import { runAgent } from '../../runs/runAgent';
import { givenFile } from '../shared/briefs/projectSections';
import { NonEmptyText } from '../shared/interview';
import { refusal, wholeNumber } from '../shared/preconditions';
import { scratchEdit } from '../shared/scratch';
import { ALL_KINDS, DEFAULT_TASK_LIST, workflow } from '../shared/workflow';
import { checkCitations } from './citations';
import { impliesChange, MAX_INVESTIGATIONS, requireIndependent } from './independence';

const Result = z.object({
  status: z.enum(['DONE', 'DONE_WITH_CONCERNS', 'NEEDS_CONTEXT', 'BLOCKED']),
  method: NonEmptyText.max(1000),
  findings: z.array(NonEmptyText).describe('Cite code as path:line.'),
  files: z.array(NonEmptyText).default([]).describe('The files that your findings are about.'),
  recommendations: z
    .array(
      z.object({
        priority: z.enum(PRIORITIES),
        action: z.enum(['add', 'change', 'remove', 'keep']),
        file: z.string().default('').describe('Its path, with the lines concerned: src/a.ts:12-20.'),
        part: z.string().default('').describe('The function, type or setting concerned, or "whole file".'),
        text: NonEmptyText.max(1000),
      }),
    )
    .default([]),
  confidence: z.enum(['High', 'Medium', 'Low']),
});

export const investigate = workflow({
  name: 'investigate',
  title: 'Investigate in Parallel',
  help: 'Run 2 to 5 read-only investigations at once',
  operands: '',
  flags: {
    investigation: { help: 'One thing to find out, in quotes', value: 'TEXT', many: true },
    'from-file': { help: 'A file that lists them', value: 'FILE' },
    surface: { help: 'What the project is', choices: ['web', 'ios'] },
    max: { help: 'How many run at once, up to 5', value: 'N' },
    force: { help: 'Redo those that have a result' },
    run: { help: 'Go on with an earlier run', value: 'ID' },
  },
  kinds: ALL_KINDS,
  defaultProject: DEFAULT_TASK_LIST,
  access: 'changes',
  async run(_words, flags, context) {
    const { store, user, journal } = context;
    if (flags.investigation && flags['from-file'])
      throw new GsdError('usage', '--investigation and --from-file cannot go together.');
    if (flags.run !== undefined && !/^\d{4}-\d\d-\d\d-\d{6}$/.test(flags.run))
      throw new GsdError('usage', '--run takes an id such as 2026-03-01-142500.');
    const limit = wholeNumber('max', flags.max ?? String(MAX_INVESTIGATIONS), 1);
    if (limit > MAX_INVESTIGATIONS)
      throw refusal(`--max is ${MAX_INVESTIGATIONS} at most. Run more in batches.`);
    const file = flags['from-file'] ?? (flags.run && `${INVESTIGATIONS}/${flags.run}/request.md`);
    const list = flags.investigation ?? (file ? itemsOf((await givenFile(store.root, file)).text) : []);
    requireIndependent(list);

    const changes = {
      text: 'This wording implies a change, and investigations only read.',
      detail: list.filter(impliesChange).join('\n'),
      yes: 'Only Investigate',
      recommended: true,
    };
    const requests = await forecast(context, times(list.length, ROLES.investigator));
    const agreed =
      (!changes.detail || (await user.confirm(changes))) &&
      (await user.confirm({
        text: `Run these ${list.length} investigations?`,
        detail: [numbered(list), ...requests].join('\n\n'),
        yes: 'Run',
        recommended: true,
      }));
    if (!agreed)
      return {
        status: 'stopped',
        message: 'Nothing was investigated. To change code, write a task and run it.',
      };

    await journal.begin('the investigations');
    const id = await journal.step(
      'id',
      () => flags.run ?? new Date().toISOString().slice(0, 19).replace('T', '-').replaceAll(':', ''),
    );
    const folder = `${INVESTIGATIONS}/${id}`;
    await store.edit(scratchEdit(), put(`${folder}/request.md`, `${numbered(list)}\n`));
    const results = await mapInParallel(list, limit, async (question, index) => {
      const path = `${folder}/investigation-${index + 1}-result.md`;
      const text =
        (!flags.force && (await store.text(path))) ||
        (await lookInto(context, index + 1, question, flags.surface));
      await store.edit(put(path, text));
      return { path, ...parseInvestigation(text, path).value };
    });
    await store.edit(put(`${folder}/SUMMARY.md`, renderDigest(id, results)));

    const done = results.filter(({ status }) => status.startsWith('DONE')).length;
    const items = [
      ...results.map((result) => ({
        text: `${result.status}: ${result.question} — ${severityCounts([result])}`,
        place: { path: result.path, line: 1 },
      })),
      { text: 'Summary', place: { path: `${folder}/SUMMARY.md`, line: 1 } },
    ];
    return {
      status: done === list.length ? 'done' : 'stopped',
      message: `${done} of ${list.length} investigations are done. Recommendations: ${severityCounts(results)}.`,
      details: [{ kind: 'list', items }],
    };
  },
});

/** A file's list items, or else its lines. */
function itemsOf(text: string): string[] {
  const lines = proseLines(text);
  const items = lines.flatMap((line, index) => {
    const item = listItem(line);
    return item ? verbatim(unwrap(lines, index, item.text).text) : [];
  });
  const sentences = lines.map((line) => line.text.trim()).filter((line) => line && !line.startsWith('#'));
  return items.length ? items : sentences;
}

/** One that fails is BLOCKED, and is not tried again. */
async function lookInto(
  context: RunContext,
  number: number,
  question: string,
  surface: string | undefined,
): Promise<string> {
  const lane = `Investigation ${number}`;
  const data = [
    { label: 'The investigation', text: question },
    ...(surface ? [{ label: 'The surface', text: surface }] : []),
  ];
  const result = await runAgent(
    context,
    ROLES.investigator,
    { lane, instruction: 'Carry out this one investigation.', data },
    Result,
  ).catch((thrown: unknown): z.infer<typeof Result> => {
    const { reason, message } = toGsdError(thrown);
    if (reason !== 'model_failed') throw thrown;
    return {
      status: 'BLOCKED',
      method: message,
      findings: [],
      files: [],
      recommendations: [],
      confidence: 'Low',
    };
  });
  const { isSound, ...checked } = await checkCitations(context.store.root, result);
  const status = !isSound && result.status === 'DONE' ? 'DONE_WITH_CONCERNS' : result.status;
  context.journal.lane(lane, status.startsWith('DONE') ? 'done' : 'stopped', status);
  return renderInvestigation(number, { ...result, ...checked, question: question.slice(0, 2000), status });
}
