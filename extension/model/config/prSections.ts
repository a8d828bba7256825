/** `ship.pr_body_sections`: what an entry may hold, and the entries that a new project is offered. */

export interface PrSection {
  heading: string;
  enabled?: boolean;
  source?: string;
  template?: string;
  fallback?: string;
}

export const CORE_HEADINGS = [
  'Summary',
  'Changes',
  'Requirements Addressed',
  'Verification',
  'Key Decisions',
] as const;
export const TEMPLATE_TOKENS = [
  'phase_number',
  'phase_name',
  'phase_dir',
  'base_branch',
  'padded_phase',
] as const;
export const TOKEN = /\{([^{}\s]*)\}/g;

const SOURCE_FILES = 'ROADMAP|PLAN|SUMMARY|VERIFICATION|STATE|REQUIREMENTS|CONTEXT';
const SELECTOR = new RegExp(String.raw`^(${SOURCE_FILES})\.md +## +([^\r\n#][^\r\n]*)$`);
const TEXTS = ['source', 'template', 'fallback'];

/** The links of a source chain. One that is not well formed has no file. */
export function selectors(source: string): { file?: string; heading: string }[] {
  return source.split('||').map((part) => {
    const [, file, heading = part.trim()] = SELECTOR.exec(part.trim()) ?? [];
    return { file, heading };
  });
}

/** What is wrong with an entry, or null. */
export function sectionFault(entry: Record<string, unknown>): string | null {
  const { heading, enabled = true, source, template } = entry;
  const stray = Object.keys(entry).find((key) => !['heading', 'enabled', ...TEXTS].includes(key));
  if (stray !== undefined) return `has the unknown field "${stray}"`;
  if (typeof heading !== 'string' || !heading.trim() || /[\r\n]/.test(heading))
    return 'needs a heading of one line';
  if (CORE_HEADINGS.some((core) => core.toLowerCase() === heading.trim().toLowerCase()))
    return `repeats the fixed heading "${heading}"`;
  if (typeof enabled !== 'boolean') return 'needs true or false for "enabled"';
  const texts = TEXTS.filter((key) => key in entry).map((key) => entry[key]);
  if (texts.some((text) => typeof text !== 'string') || !texts.some((text) => String(text).trim()))
    return 'needs text in source, template or fallback';
  const link =
    typeof source === 'string' && source.trim() ? selectors(source).find(({ file }) => !file) : undefined;
  if (link)
    return `has the source "${link.heading}", which is not like "PLAN.md ## Risks" over ${SOURCE_FILES.replaceAll('|', ', ')}`;
  const token =
    typeof template === 'string'
      ? [...template.matchAll(TOKEN)].find(([, name]) => !TEMPLATE_TOKENS.some((known) => known === name))
      : undefined;
  return token ? `has the unknown token ${token[0]}` : null;
}

export const OFFERED_SECTIONS: readonly PrSection[] = [
  {
    heading: 'User Stories & Acceptance Criteria',
    source: 'REQUIREMENTS.md ## User Stories || REQUIREMENTS.md ## Acceptance Criteria',
    fallback: 'See the requirements above.',
  },
  {
    heading: 'Risks & Dependencies',
    source: 'PLAN.md ## Risks || PLAN.md ## Dependencies',
    fallback: 'The plans record none.',
  },
  {
    heading: 'Success Metrics & Release Criteria',
    source: 'REQUIREMENTS.md ## Definition of Done || VERIFICATION.md ## Release Criteria',
    fallback: 'The verification above is the condition for release.',
  },
  {
    heading: 'Stakeholder Review & Approval',
    template: '- [ ] Approved for {base_branch}: phase {phase_number}, {phase_name}',
  },
];
