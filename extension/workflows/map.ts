import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { ROLES } from '../agents/roles';
import { clip } from '../agents/text';
import { day, withFrontMatter } from '../formats/text/render';
import { head } from '../git/commits';
import { count, unique } from '../model/lists';
import { sharedFolder } from '../project/reader';
import type { RunContext } from '../runs/context';
import { showForecast, times } from '../runs/forecast';
import { mapInParallel } from '../runs/graph';
import { keepDiscarded, put, record } from '../runs/records';
import { runAgentOnce } from '../runs/runAgent';
import { allEntries } from './intel/entries';
import { survey } from './intel/survey';
import { projectInstructions } from './shared/briefs/projectSections';
import { openProject, refusal } from './shared/preconditions';
import { ProseDocument, sectionTexts } from './shared/proseDocument';
import { DEFAULT_PLANNING, type Outcome, workflow } from './shared/workflow';

const DOCUMENTS = {
  STACK: {
    title: 'Technology Stack',
    about: 'languages, runtimes, frameworks, key dependencies and configuration',
  },
  INTEGRATIONS: {
    title: 'External Integrations',
    about: 'services, storage, sign-in, and what calls in or out',
  },
  ARCHITECTURE: {
    title: 'Architecture',
    about: 'what the program does, its layers, the flow of data, and its entry points',
  },
  STRUCTURE: { title: 'Codebase Structure', about: 'the folders, the key files, and where new code goes' },
  CONVENTIONS: { title: 'Coding Conventions', about: 'naming, style, imports, and the handling of errors' },
  TESTING: {
    title: 'Testing Patterns',
    about: 'the runner, its commands, where tests lie, and how they are written',
  },
  CONCERNS: {
    title: 'Codebase Concerns',
    about: 'debt, known bugs, security, fragile parts and gaps in the tests',
  },
};
type DocumentName = keyof typeof DOCUMENTS;

const READERS: { lane: string; names: DocumentName[] }[] = [
  { lane: 'Technology', names: ['STACK', 'INTEGRATIONS'] },
  { lane: 'Architecture', names: ['ARCHITECTURE', 'STRUCTURE'] },
  { lane: 'Quality', names: ['CONVENTIONS', 'TESTING'] },
  { lane: 'Concerns', names: ['CONCERNS'] },
];
const MAX_INDEX_CHARS = 12_000;
// `src/store.js` or `src/store.js:12`, but not `npm test` or `src/*.js`
const CITED_PATH = /`((?:[\w.@-]+\/)+[\w.@-]+\.\w+)(?::[\d-]+)?`/g;

const Sections = ProseDocument.shape.sections.min(4);
type Sections = z.infer<typeof Sections>;

export const map = workflow({
  name: 'map',
  title: 'Map Codebase',
  help: 'Describe the existing code in seven documents, for those who plan, change and review it',
  operands: '',
  flags: {},
  kinds: ['planning'],
  defaultProject: DEFAULT_PLANNING,
  access: 'changes',
  async run(_words, _flags, context) {
    await context.journal.begin('the map');
    return writeMap(context);
  },
});

export async function writeMap(context: RunContext): Promise<Outcome> {
  const { journal, signal } = context;
  const project = await openProject(context);
  const { root } = project;
  const found = await survey(root, signal);
  if (found.files.length === 0) throw refusal('There is no source code here to map.');
  const index = Object.entries(allEntries(found)).map(([name, entries]) => ({
    label: `Index: ${name}`,
    text: clip(JSON.stringify(entries), MAX_INDEX_CHARS),
  }));
  const data = [...index, ...(await projectInstructions(project))];

  await showForecast(context, times(READERS.length, ROLES.mapper));
  const answers = await mapInParallel(READERS, READERS.length, async ({ lane, names }) => {
    const instruction = names.map((name) => `Write ${name}: ${DOCUMENTS[name].about}.`).join(' ');
    const schema = z.object(Object.fromEntries(names.map((name) => [name, Sections])));
    const answer = await runAgentOnce(
      context,
      `map/${lane}`,
      ROLES.mapper,
      { lane, instruction, data },
      schema,
    );
    journal.lane(lane, 'done');
    return names.map((name) => ({ name, sections: answer[name] ?? [] }));
  });

  const commit = journal.storage.repository ? await head(root) : null;
  const documents = answers.flat().map(({ name, sections }) => ({
    name,
    path: `${sharedFolder(project)}/codebase/${name}.md`,
    ...withPathsChecked(root, renderDocument(name, sections, commit)),
  }));
  for (const { path } of documents) await keepDiscarded(context, path);
  await record(context, {
    key: 'map',
    edits: documents.map(({ path, text }) => put(path, text)),
    subject: 'docs: map existing codebase',
  });

  const items = documents.map(({ name, path, missing }) => ({
    text:
      DOCUMENTS[name].title +
      (missing.length ? `, with ${count(missing.length, 'path')} marked as not found` : ''),
    place: { path, line: 1 },
  }));
  return {
    status: 'done',
    message: `The codebase is mapped, from ${count(found.files.length, 'file')}.`,
    details: [{ kind: 'list', items }],
  };
}

function renderDocument(name: DocumentName, sections: Sections, commit: string | null): string {
  const today = day(new Date());
  return withFrontMatter(
    { last_mapped_commit: commit ?? undefined, last_mapped_at: today },
    `# ${DOCUMENTS[name].title}`,
    `**Analysis Date:** ${today}`,
    ...sectionTexts(sections),
  );
}

/** A later agent would take a made-up file for a real one. */
function withPathsChecked(root: string, written: string): { text: string; missing: string[] } {
  const isMissing = (path: string) => path.includes('../') || !existsSync(join(root, path));
  const cited = [...written.matchAll(CITED_PATH)].map(([, path = '']) => path);
  const missing = unique(cited.filter(isMissing));
  const text = written.replace(CITED_PATH, (span, path: string) =>
    missing.includes(path) ? `${span} (not found)` : span,
  );
  return { text, missing };
}
