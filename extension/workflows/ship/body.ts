/** A phase's pull request text, from its files alone. */
import { blocks, heading, plain, proseLines, sourceOf } from '../../formats/markdown';
import { FrontMatter } from '../../formats/frontMatter';
import { bullets, code, inline, page, paragraphs, section } from '../../formats/render';
import { acceptedWork } from '../../formats/verificationRender';
import { CONFIG_KEYS, expectation, storedValue } from '../../model/config';
import { requirementsOf } from '../../model/coverage';
import { GsdError } from '../../model/errors';
import { baseName, padded } from '../../model/ids';
import { statusLabel } from '../../model/labels';
import { findLeaks } from '../../model/leaks';
import { unique } from '../../model/lists';
import type { Phase, Project } from '../../model/project';
import {
  CORE_HEADINGS,
  type PrSection,
  selectors,
  type TEMPLATE_TOKENS,
  TOKEN,
} from '../../model/prSections';
import { requireSound } from '../../project/settings';
import { readNamedFile } from '../../project/sourceFiles';
import { baseBranch } from './destination';

const KEY = 'ship.pr_body_sections';

interface BodyOptions {
  /** The branch that it goes into, where the caller has found that out. */
  base?: string;
  /** Added to what it says of verification. */
  reservations?: readonly string[];
}

export async function prBody(
  project: Project,
  phase: Phase,
  { base, reservations = [] }: BodyOptions = {},
): Promise<string> {
  const stored = storedValue(requireSound(project.config), KEY) ?? [];
  const expected = expectation(KEY, CONFIG_KEYS[KEY], stored);
  if (expected)
    throw new GsdError('config_invalid_value', `${project.path}/config.json: "${KEY}" must be ${expected}.`);

  const core = await coreSections(project, phase, reservations);
  const tokens: Record<string, string> = {
    phase_number: phase.id,
    phase_name: inline(phase.name),
    phase_dir: phase.folder?.path ?? '',
    base_branch: base ?? (await baseBranch(project)),
    padded_phase: padded(phase.id),
  } satisfies Record<(typeof TEMPLATE_TOKENS)[number], string>;
  const added = (stored as PrSection[])
    .filter(({ enabled = true }) => enabled)
    .map(async ({ heading, source = '', template = '', fallback = '' }) => {
      const choices = [
        ...(await Promise.all(selectors(source).map((link) => sourced(project, phase, link)))),
        template.replace(TOKEN, (_, name: string) => tokens[name] ?? ''),
        fallback,
      ];
      return section(`## ${heading.trim()}`, below(choices.find((text) => text.trim())?.trim() ?? ''));
    });
  const body = page(
    ...CORE_HEADINGS.map((title) => section(`## ${title}`, core[title] || 'None recorded.')),
    ...(await Promise.all(added)),
  );
  requireNoSecret(body, `the files of ${phase.title}`);
  return body;
}

export function requireNoSecret(text: string, where: string): void {
  const [leak] = findLeaks(text);
  if (leak)
    throw new GsdError(
      'security_scan_failed',
      `There is ${leak.what} (${leak.masked}) in ${where}. Take it out before you publish.`,
    );
}

async function coreSections(
  project: Project,
  phase: Phase,
  reservations: readonly string[],
): Promise<Record<(typeof CORE_HEADINGS)[number], string>> {
  const plans = phase.plans.filter(({ status }) => status !== 'superseded');
  const summaries = await texts(
    project,
    plans.map(({ summary }) => summary?.path),
  );
  const report = phase.folder?.verification?.value;
  const described = (id: string) =>
    `${id}: ${[...project.requirements, ...project.formerRequirements].find((one) => one.id === id)?.text ?? ''}`;
  return {
    Summary: paragraphs(`**${inline(phase.title)}**`, inline(phase.goal ?? '')),
    Changes: paragraphs(
      ...plans.map(({ id, title, summary }) =>
        paragraphs(`### ${id}: ${inline(title)}`, bullets(summary?.value.keyFiles.map(code) ?? [])),
      ),
    ),
    'Requirements Addressed': bullets(unique(requirementsOf(phase)).map(described)),
    Verification: bullets([
      `Status: ${phase.verification ? statusLabel(phase.verification.status) : 'not verified'}`,
      ...(report?.score ? [`Score: ${report.score}`] : []),
      ...(report?.humanChecks.map(({ test }) => `For a person: ${test}`) ?? []),
      ...(report?.waivers.map(({ truth, reason }) => `Waived: ${truth} (${reason})`) ?? []),
      ...acceptedWork(phase),
      ...reservations,
    ]),
    'Key Decisions': bullets(
      unique([
        ...(phase.folder?.context?.value.decisions.map(({ text }) => text) ?? []),
        ...summaries.flatMap((text) => new FrontMatter(text).list('key_decisions', 'decisions')),
      ]),
    ),
  };
}

async function texts({ root }: Project, paths: readonly (string | undefined)[]): Promise<string[]> {
  return (
    await Promise.all(paths.map(async (path) => (path && (await readNamedFile(root, path))) ?? []))
  ).flat();
}

/** What stands under a heading, in every file of that kind that belongs to the phase. */
async function sourced(
  project: Project,
  phase: Phase,
  { file, heading }: ReturnType<typeof selectors>[number],
): Promise<string> {
  const own: Record<string, (string | undefined)[] | undefined> = {
    PLAN: phase.plans.map(({ path }) => path),
    SUMMARY: phase.plans.map(({ summary }) => summary?.path),
    VERIFICATION: [phase.verification?.path],
    CONTEXT: [phase.folder?.context?.path],
  };
  const paths =
    own[file ?? ''] ??
    project.files
      .map(({ path }) => path)
      .filter((path) => baseName(path).toUpperCase() === `${file ?? ''}.MD`);
  const found = (await texts(project, paths)).map((text) => {
    const block = blocks(proseLines(text)).find(
      (one) => plain(one.text).toLowerCase() === heading.toLowerCase(),
    );
    // A plan's sections end where its tags go on.
    return block
      ? sourceOf(text)(block)
          .replace(/^<\/?[a-z_]+>$[^]*/m, '')
          .trim()
      : '';
  });
  return paragraphs(...unique(found));
}

/** Headings inside a section are moved down, so that none can pass for one of the body's own. */
function below(text: string): string {
  const high = new Set(
    proseLines(text)
      .filter((line) => (heading(line.text)?.level ?? 3) < 3)
      .map(({ number }) => number),
  );
  return text
    .split('\n')
    .map((line, index) => (high.has(index + 1) ? line.replace(/#+/, '###') : line))
    .join('\n');
}
