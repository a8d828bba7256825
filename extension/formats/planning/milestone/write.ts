/** What a closed milestone leaves: its entry in MILESTONES.md, its archive of requirements, its retrospective. */
import { count } from '../../../model/lists';
import { insertBeforeSection } from '../../text/edits';
import { bullets, code, inline, page, paragraphs, section } from '../../text/render';

export interface ShippedMilestone {
  version: string;
  /** With its version: "v1.0 First". */
  title: string;
  date: string;
  sizes: { phases: number; plans: number; tasks: number };
  accomplishments: string[];
  /** What the user closed it in spite of. */
  knownGaps: string[];
}

/** The newest entry comes first. */
export function withMilestoneEntry(existing: string | null, milestone: ShippedMilestone): string {
  const { title, date, sizes, accomplishments, knownGaps } = milestone;
  const amounts = [count(sizes.phases, 'phase'), count(sizes.plans, 'plan'), count(sizes.tasks, 'task')];
  const entry = paragraphs(
    `## ${inline(title)} (Shipped: ${date})`,
    `**Phases completed:** ${amounts.join(', ')}`,
    section('**Key accomplishments:**', bullets(accomplishments)),
    section('### Known Gaps', bullets(knownGaps)),
    '---',
  );
  return insertBeforeSection(existing ?? '# Milestones\n', /./, entry);
}

export function requirementsArchive(
  requirements: string,
  { title, date }: ShippedMilestone,
  livePath: string,
): string {
  const header = page(
    `# Requirements Archive: ${inline(title)}`,
    `**Archived:** ${date}\n**Status:** SHIPPED`,
    `The current requirements are in ${code(livePath)}.`,
    '---',
  );
  return `${header}\n${requirements}`;
}

export interface Lessons {
  worked: string[];
  inefficient: string[];
  patterns: string[];
  lessons: string[];
}

export function withRetrospective(
  existing: string | null,
  milestone: ShippedMilestone,
  said: Lessons,
  costs: string[],
): string {
  const { version, title, date, sizes, accomplishments } = milestone;
  const name = title.slice(version.length).trim();
  const parts = {
    'What Was Built': accomplishments,
    'What Worked': said.worked,
    'What Was Inefficient': said.inefficient,
    'Patterns Established': said.patterns,
    'Key Lessons': said.lessons,
    'Cost Observations': costs,
  };
  const entry = paragraphs(
    `## Milestone: ${inline([version, name].filter(Boolean).join(' — '))}`,
    `**Shipped:** ${date}\n**Phases:** ${sizes.phases} | **Plans:** ${sizes.plans}`,
    ...Object.entries(parts).map(([heading, items]) =>
      section(`### ${heading}`, bullets(items) || 'Nothing to note.'),
    ),
  );
  const text = existing ?? page('# Project Retrospective', '## Cross-Milestone Trends', 'None yet.');
  return insertBeforeSection(text, /^cross-milestone trends/i, entry);
}
