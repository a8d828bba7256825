import { INTEL_KINDS, renderIntelFile } from '../../formats/planning/intel';
import { setting } from '../../model/config/config';
import { count } from '../../model/lists';
import { type Intel, readIntel, snapshotEdit, validateIntel } from '../../project/intel';
import { setSetting } from '../../project/settings';
import type { RunContext } from '../../runs/context';
import { amend, keepDiscarded, put, record } from '../../runs/records';
import { confine } from '../../system/confine';
import { openProject, refusal } from '../shared/preconditions';
import { DEFAULT_PLANNING, workflow } from '../shared/workflow';
import { layout, summarise } from './architecture';
import { allEntries, changedEntries, type Changes, stackEntries, withinLimit } from './entries';
import { survey, type CodeSurvey } from './survey';

/** A full update leaves room, so that `--files` seldom has to push another entry out. */
const FULL_SHARE = 0.9;

export const intel = workflow({
  name: 'intel',
  title: 'Update Codebase Intel',
  help: 'Index the stack, files, routes, dependencies and architecture',
  operands: '',
  flags: {
    files: { help: "Change only these files' entries", value: 'FILE', many: true },
    'no-model': { help: 'Leave the architecture summary as it is' },
  },
  kinds: ['planning'],
  defaultProject: DEFAULT_PLANNING,
  access: 'changes',
  modelOptional: true,
  async run(_words, flags, context) {
    const { store, user, journal, signal } = context;
    const { root, config } = await openProject(context);
    const before = await readIntel(store.source);
    const named = flags.files
      ? await Promise.all(
          flags.files
            .flatMap((list) => list.split(','))
            .map(async (path) => (await confine(root, path)).relative),
        )
      : undefined;
    const [unsound] = validateIntel(before).errors;
    if (named && unsound) throw refusal(`${unsound}. Run intel without --files first.`);

    const turnOn = !setting(config, 'intel.enabled');
    if (turnOn) {
      const question = {
        text: 'Codebase intel is off. Turn it on?',
        detail: 'This sets intel.enabled in config.json.',
        yes: 'Turn On',
        recommended: true,
      };
      if (!(await user.confirm(question))) return { status: 'stopped', message: 'Intel stays off.' };
      await setSetting(store, 'intel.enabled', 'true');
    }
    await journal.begin('intel');

    user.progress('Reading the code');
    const found = await survey(root, signal);
    const files = found.files.filter(({ path }) => named?.includes(path) ?? true);
    const changes = named ? changedEntries(before, named, found) : allEntries(found);
    const summary = named || flags['no-model'] ? '' : await summarise(context, files);
    if (typeof summary !== 'string') changes.architecture = summary;
    else if (!before.files.architecture.content) changes.architecture = layout(files);
    await journal.step('files', () => write(context, before, changes, Boolean(named)));

    const after = await readIntel(store.source);
    const { errors, warnings } = validateIntel(after);
    if (summary && typeof summary === 'string') warnings.push(summary);
    if (errors.length) return { status: 'failed', message: errors.join('\n') };
    const written = [
      ...Object.values(after.files).map(({ path }) => path),
      ...(turnOn ? [`${store.source.path}/config.json`] : []),
    ];
    await record(context, {
      key: 'intel',
      edits: [
        ...written.map((path) => amend(path, (text) => text)),
        snapshotEdit(after, new Date().toISOString()),
      ],
      subject: 'docs: update codebase intel',
    });
    const items = Object.values(after.files).map(({ name, path, content }) => ({
      text: `${name}: ${Object.keys(content?.entries ?? {}).length} kept${content?.omitted ? `, ${content.omitted} left out` : ''}`,
      place: { path, line: 1 },
    }));
    const notes = [...(named ? namedButNotIndexed(named, found) : coverageNotes(found)), ...warnings];
    return {
      status: 'done',
      message: `Intel is up to date, from ${count(files.length, 'file')}.`,
      details: [{ kind: 'list', items: [...items, ...notes.map((text) => ({ text }))] }],
    };
  },
});

/** What was counted, and what was not indexed. */
function coverageNotes(found: CodeSurvey): string[] {
  const { files_by_language, not_indexed } = stackEntries(found);
  const sizes = Object.entries(files_by_language).map(([language, size]) => `${language} ${size}`);
  return [
    ...(sizes.length ? [`Source files: ${sizes.join(', ')}`] : []),
    ...not_indexed.map((gap) => `Not indexed: ${gap}`),
  ];
}

function namedButNotIndexed(named: readonly string[], { skipped }: CodeSurvey): string[] {
  const passedOver = new Set(Object.values(skipped).flat());
  return named.filter((path) => passedOver.has(path)).map((path) => `Not indexed: ${path}`);
}

async function write(context: RunContext, before: Intel, changes: Changes, partial: boolean): Promise<void> {
  const updatedAt = new Date().toISOString();
  const edits = INTEL_KINDS.flatMap((kind) => {
    const { name, path, content } = before.files[kind];
    const entries = changes[kind];
    if (
      !entries ||
      (partial && kind !== 'files' && JSON.stringify(entries) === JSON.stringify(content?.entries))
    )
      return [];
    const next = {
      updatedAt,
      version: (content?.version ?? 0) + 1,
      omitted: partial ? (content?.omitted ?? 0) : 0,
      entries,
    };
    // What another tool wrote beyond the limit is not cut for the sake of one file.
    const mayCut = !partial || (content && withinLimit(kind, content, 1).omitted === content.omitted);
    return put(
      path,
      renderIntelFile(name, mayCut ? withinLimit(kind, next, partial ? 1 : FULL_SHARE) : next),
    );
  });
  for (const { path } of edits) await keepDiscarded(context, path);
  await context.store.edit(...edits);
}
