/** What agents are told of a project besides their task. */
import { join } from 'node:path';
import type { PromptSection } from '../../../agents/agent';
import { clip } from '../../../agents/text';
import { FrontMatter } from '../../../formats/text/frontMatter';
import { unescapeFile } from '../../../formats/text/markdown';
import { setting } from '../../../model/config/config';
import { GsdError } from '../../../model/errors';
import { isPlanningPath } from '../../../model/files/pathKinds';
import type { Phase, Project } from '../../../model/planning/project';
import { listFolder } from '../../../project/fileCache';
import { sharedFolder } from '../../../project/reader';
import { readNamedFile } from '../../../project/sourceFiles';

const INSTRUCTION_FILES = ['CLAUDE.md', 'AGENTS.md', '.github/copilot-instructions.md'];
const SKILL_FOLDERS = ['.claude/skills', '.agents/skills'];

/** Those of the files that exist, each cut to `limit` characters. */
export async function fileSections(
  root: string,
  paths: readonly (string | undefined)[],
  limit = 12_000,
): Promise<PromptSection[]> {
  const read = await Promise.all(
    paths.map(async (label) => ({ label, text: label && (await readNamedFile(root, label)) })),
  );
  return read.flatMap(({ label, text }) =>
    label && text ? asWritten({ label, text: clip(text, limit) }) : [],
  );
}

/** A planning file without the backslashes that keep its words from becoming structure. Any other file as it is. */
export function asWritten({ label, text }: PromptSection): PromptSection {
  const isEscaped = isPlanningPath(label) && label.endsWith('.md');
  return { label, text: isEscaped ? unescapeFile(text) : text };
}

/** PROJECT.md: what the project is for, its constraints and its key decisions. */
export function projectSections(project: Project): Promise<PromptSection[]> {
  return fileSections(project.root, [`${sharedFolder(project)}/PROJECT.md`], 24_000);
}

export function requirementLines({ requirements }: Project, ids: readonly string[]): string[] {
  return ids.map((id) => `${id}: ${requirements.find((one) => one.id === id)?.written ?? ''}`);
}

/** A file that the user named, whole. */
export async function givenFile(root: string, path: string): Promise<PromptSection> {
  const text = await readNamedFile(root, path);
  if (!text?.trim())
    throw new GsdError('usage', `${path} is not a text file in this project, or it is empty.`);
  return { label: path, text };
}

export async function skills(root: string): Promise<{ path: string; name: string; description: string }[]> {
  const paths = SKILL_FOLDERS.flatMap((folder) =>
    listFolder(join(root, folder)).folders.map((name) => `${folder}/${name}/SKILL.md`),
  );
  return (await fileSections(root, paths)).map(({ label, text }) => {
    const front = new FrontMatter(text);
    return {
      path: label,
      name: front.text('name') ?? label.split('/')[2] ?? '',
      description: clip(front.text('description') ?? front.body.trim(), 200),
    };
  });
}

/** The project's own rules for agents, an index of its skills, and the language to write in. */
export async function projectInstructions({ root, config }: Project): Promise<PromptSection[]> {
  const index = (await skills(root)).map(({ path, description }) => `${path}: ${description}`).join('\n');
  const language = setting(config, 'response_language');
  return [
    ...(await fileSections(root, INSTRUCTION_FILES, 6000)),
    ...(index ? [{ label: 'Project skills, to read where they apply', text: index }] : []),
    ...(typeof language === 'string' ? [{ label: 'The language to write prose in', text: language }] : []),
  ];
}

/** A phase as the roadmap and the requirements define it. */
export function phaseSection(phase: Phase, project: Project): PromptSection {
  const criteria = phase.roadmap?.criteria ?? [];
  const text = [
    phase.title,
    `Goal: ${phase.goal ?? ''}`,
    'Success criteria:',
    ...criteria.map((criterion, index) => `${index + 1}. ${criterion}`),
    'Requirements:',
    ...requirementLines(project, phase.requirements),
  ];
  return { label: 'The phase', text: text.join('\n') };
}
