/** A phase's pull request text, from its files alone. */
import { acceptedWork } from '../../formats/planning/verification/write';
import { blocks, heading, plain, proseLines, sourceOf } from '../../formats/text/markdown';
import { bullets, inline, page, paragraphs, section } from '../../formats/text/render';
import { CONFIG_KEYS, expectation, storedValue } from '../../model/config/config';
import {
  CORE_HEADINGS,
  type PrSection,
  selectors,
  type TEMPLATE_TOKENS,
  TOKEN,
} from '../../model/config/prSections';
import { statusLabel } from '../../model/display/labels';
import { GsdError } from '../../model/errors';
import { findLeaks } from '../../model/files/leaks';
import { count, unique, worstFirst } from '../../model/lists';
import { baseName, padded } from '../../model/planning/ids';
import type { Phase, Project } from '../../model/planning/project';
import { requireSound } from '../../project/settings';
import { readNamedFile } from '../../project/sourceFiles';
import { changesOf } from './changes';
import { type PhaseDefinition, definitionOf } from './definition';
import { baseBranch } from './destination';
import { keyDecisions } from './keyDecisions';
import { withoutMentions, shorten } from './wording';

const KEY = 'ship.pr_body_sections';
const MAX_GOAL = 600;
const MAX_ITEM = 240;
const MAX_FINDINGS = 5;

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

  const definition = await definitionOf(project, phase);
  const core = await coreSections(project, phase, definition, reservations);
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
        ...(await Promise.all(selectors(source).map((link) => sourced(project, phase, definition, link)))),
        template.replace(TOKEN, (_, name: string) => tokens[name] ?? ''),
        fallback,
      ];
      return section(`## ${heading.trim()}`, below(choices.find((text) => text.trim())?.trim() ?? ''));
    });
  const body = page(
    ...CORE_HEADINGS.map((title) => section(`## ${title}`, withoutMentions(core[title]) || 'None recorded.')),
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
  { goal, requirements }: PhaseDefinition,
  reservations: readonly string[],
): Promise<Record<(typeof CORE_HEADINGS)[number], string>> {
  const plans = phase.plans.filter(({ status }) => status !== 'superseded');
  const summaries = await Promise.all(
    plans.map(async ({ summary }) => (await texts(project, [summary?.path])).join('')),
  );
  return {
    Summary: paragraphs(`**${inline(phase.title)}**`, inline(shorten(goal ?? '', MAX_GOAL))),
    Changes: paragraphs(...plans.map((plan, index) => changesOf(plan, summaries[index] ?? ''))),
    'Requirements Addressed': bullets(requirementLines(requirements)),
    Verification: bullets([...verificationLines(phase), ...findingLines(phase), ...reservations]),
    'Key Decisions': keyDecisions(phase, summaries),
  };
}

/** Ids that no file defines share the last line. */
function requirementLines(requirements: PhaseDefinition['requirements']): string[] {
  const described = requirements
    .filter(({ text }) => text)
    .map(({ id, text }) => `${id}: ${shorten(text, MAX_ITEM)}`);
  const bare = requirements.filter(({ text }) => !text).map(({ id }) => id);
  return bare.length ? [...described, bare.join(', ')] : described;
}

/** What speaks against the work is never left out, and what the user waived or accepted is not cut. */
function verificationLines(phase: Phase): string[] {
  const report = phase.folder?.verification?.value;
  return [
    `Status: ${phase.verification ? statusLabel(phase.verification.status) : 'not verified'}`,
    ...(report?.score ? [`Score: ${shorten(report.score, MAX_ITEM)}`] : []),
    ...(report?.gaps.map(({ truth }) => `Gap: ${shorten(truth, MAX_ITEM)}`) ?? []),
    ...(report?.humanChecks.map(({ test }) => `For a person: ${shorten(test, MAX_ITEM)}`) ?? []),
    ...(report?.waivers.map(({ truth, reason }) => `Waived: ${truth} (${reason})`) ?? []),
    ...acceptedWork(phase),
  ];
}

function findingLines({ findings }: Phase): string[] {
  const open = worstFirst(
    findings.filter(({ status, severity }) => status === 'open' && severity !== 'info'),
  );
  const named = open
    .slice(0, MAX_FINDINGS)
    .map(({ id, severity, title }) => `Open finding ${id} (${severity}): ${shorten(title, MAX_ITEM)}`);
  const others = open.length - named.length;
  return others > 0 ? [...named, count(others, 'more open finding')] : named;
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
  { kept }: PhaseDefinition,
  { file, heading }: ReturnType<typeof selectors>[number],
): Promise<string> {
  const own: Record<string, (string | undefined)[] | undefined> = {
    PLAN: phase.plans.map(({ path }) => path),
    SUMMARY: phase.plans.map(({ summary }) => summary?.path),
    VERIFICATION: [phase.verification?.path],
    CONTEXT: [phase.folder?.context?.path],
    ROADMAP: kept.ROADMAP ? [kept.ROADMAP] : undefined,
    REQUIREMENTS: kept.REQUIREMENTS ? [kept.REQUIREMENTS] : undefined,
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
