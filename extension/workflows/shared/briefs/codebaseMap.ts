/** The parts of `codebase/` and `research/` that concern each role, whoever wrote them. */
import type { PromptSection } from '../../../agents/agent';
import { clip } from '../../../agents/text';
import { FrontMatter } from '../../../formats/text/frontMatter';
import { isTestPath } from '../../../model/files/pathKinds';
import { unique } from '../../../model/lists';
import { anyWord } from '../../../model/patterns';
import { baseName } from '../../../model/planning/ids';
import type { Project } from '../../../model/planning/project';
import { sharedFolder } from '../../../project/reader';
import { fileSections } from './projectSections';

const MAX_CHARS = 5000;

/** The documents that suit a kind of work. The first whose words occur wins. */
const BY_TOPIC: [RegExp, string[]][] = [
  [anyWord`ui, screens?, pages?, components?, frontend, layout`, ['CONVENTIONS', 'STRUCTURE']],
  [anyWord`api, endpoints?, routes?, backend, server`, ['ARCHITECTURE', 'CONVENTIONS']],
  [anyWord`database, schema, migrations?, storage`, ['ARCHITECTURE', 'STACK']],
  [anyWord`tests?, testing, coverage`, ['TESTING', 'CONVENTIONS']],
  [anyWord`integrat\w+, webhooks?, third-party, external`, ['INTEGRATIONS', 'STACK']],
  [anyWord`refactor\w*, clean.?up, debt, performance, security`, ['CONCERNS', 'ARCHITECTURE']],
  [anyWord`set.?up, config\w*, build, deploy\w*`, ['STACK', 'STRUCTURE']],
];

export function mapForPlanner(project: Project, about: string): Promise<PromptSection[]> {
  const names = BY_TOPIC.find(([topic]) => topic.test(about))?.[1] ?? ['ARCHITECTURE', 'STRUCTURE'];
  const documents = [...names.map((name) => `codebase/${name}`), 'research/SUMMARY', 'research/PITFALLS'];
  return partsOf(project, documents, about.match(/\p{L}{5,}/gu) ?? []);
}

export function mapForExecutor(project: Project, files: readonly string[]): Promise<PromptSection[]> {
  const testing = files.some(isTestPath) ? ['codebase/TESTING'] : [];
  return partsOf(project, ['codebase/CONVENTIONS', ...testing, 'research/PITFALLS'], termsOf(files));
}

export function mapForReviewer(project: Project, files: readonly string[]): Promise<PromptSection[]> {
  return partsOf(project, ['codebase/CONVENTIONS', 'codebase/CONCERNS', 'research/PITFALLS'], termsOf(files));
}

/** What the code does today, for the roadmapper. */
export function mapForRoadmapper(project: Project): Promise<PromptSection[]> {
  return partsOf(project, ['codebase/ARCHITECTURE', 'codebase/STACK', 'research/SUMMARY'], []);
}

function termsOf(files: readonly string[]): string[] {
  return files.flatMap((path) => [path, baseName(path).replace(/\..*/, '')]).filter(Boolean);
}

async function partsOf(
  project: Project,
  documents: readonly string[],
  terms: readonly string[],
): Promise<PromptSection[]> {
  const paths = documents.map((name) => `${sharedFolder(project)}/${name}.md`);
  const files = await fileSections(project.root, paths, Infinity);
  return files.map(({ label, text }) => ({
    label,
    text: relevantSections(new FrontMatter(text).body.trim(), terms),
  }));
}

/** All of a short document. Of a long one, the sections that mention the most terms, in their own order. */
function relevantSections(text: string, terms: readonly string[]): string {
  if (text.length <= MAX_CHARS) return text;
  const sections = text.split(/^(?=## )/m);
  const hits = (section: string) =>
    unique(terms).filter((term) => section.toLowerCase().includes(term.toLowerCase())).length;
  const kept = new Map<string, string>();
  let room = MAX_CHARS;
  for (const section of sections.toSorted((a, b) => hits(b) - hits(a))) {
    if (section.length > room && kept.size > 0) continue;
    kept.set(section, clip(section, room));
    room -= section.length;
  }
  return sections.flatMap((section) => kept.get(section) ?? []).join('');
}
