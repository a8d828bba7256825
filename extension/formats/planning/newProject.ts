/** The files that start a project. */
import { groupBy } from '../../model/lists';
import { bullets, day, inline, numbered, page, prose, section, table, withFrontMatter } from '../text/render';

export interface PhaseOutline {
  id: string;
  name: string;
  goal: string;
  criteria: string[];
  requirements: { id: string; text: string; category: string }[];
}

export interface Outline {
  name: string;
  description: string;
  coreValue: string;
  constraints: string[];
  outOfScope: string[];
  decisions: string[];
  phases: PhaseOutline[];
  /** What the code does already. */
  validated?: string[];
}

export function renderProject({
  name,
  description,
  coreValue,
  constraints,
  outOfScope,
  decisions,
  phases,
  validated = [],
}: Outline): string {
  const active = phases.flatMap(({ requirements }) =>
    requirements.map(({ text }) => `- [ ] ${inline(text)}`),
  );
  return page(
    `# ${inline(name)}`,
    section('## What This Is', prose(description)),
    section('## Core Value', inline(coreValue)),
    section(
      '## Requirements',
      section('### Validated', bullets(validated.map((text) => `✓ ${text} — existing`)) || 'None yet.'),
      section('### Active', active.join('\n')),
      section('### Out of Scope', bullets(outOfScope)),
    ),
    section('## Constraints', bullets(constraints)),
    section(
      '## Key Decisions',
      table(
        ['Decision', 'Rationale', 'Outcome'],
        decisions.map((decision) => [decision, 'Chosen at the start', '— Pending']),
        true,
      ),
    ),
  );
}

export const requirementLine = ({ id, text }: PhaseOutline['requirements'][number]) =>
  `- [ ] **${id}**: ${inline(text)}`;

export const traceRows = (phases: readonly PhaseOutline[]) =>
  phases.flatMap((phase) => phase.requirements.map(({ id }) => [id, `Phase ${phase.id}`, 'Pending']));

/** `future` are lines of requirements that are put off. */
export function renderRequirements(
  { name, outOfScope, phases }: Pick<Outline, 'name' | 'outOfScope' | 'phases'>,
  version = 'v1',
  future: readonly string[] = [],
): string {
  const all = phases.flatMap(({ requirements }) => requirements);
  const categories = [...groupBy(all, ({ category }) => category)].map(([category, members]) =>
    section(`### ${inline(category)}`, members.map(requirementLine).join('\n')),
  );
  return page(
    `# Requirements: ${inline(name)}`,
    section(`## ${inline(version)} Requirements`, ...categories),
    section('## Future Requirements', future.join('\n')),
    section(
      '## Out of Scope',
      table(
        ['Feature', 'Reason'],
        outOfScope.map((feature) => [feature, 'Left out at the start']),
      ),
    ),
    section('## Traceability', table(['Requirement', 'Phase', 'Status'], traceRows(phases))),
  );
}

export function checklistLine({ id, name, goal }: PhaseOutline, inserted = false): string {
  return `- [ ] **Phase ${id}: ${inline(name)}${inserted ? ' (INSERTED)' : ''}**${goal && ` - ${inline(goal)}`}`;
}

export function phaseDetails(
  { id, name, goal, criteria, requirements }: PhaseOutline,
  after: string | undefined,
  level = 3,
): string {
  return [
    `${'#'.repeat(level)} Phase ${id}: ${inline(name)}${id.includes('.') ? ' (INSERTED)' : ''}`,
    `**Goal**: ${inline(goal || name)}`,
    `**Depends on**: ${after ? `Phase ${after}` : 'Nothing (first phase)'}`,
    `**Requirements**: ${requirements.map((requirement) => requirement.id).join(', ') || 'TBD'}`,
    ...(criteria.length ? ['**Success Criteria** (what must be TRUE):', numbered(criteria, '  ')] : []),
    '**Plans**: TBD',
  ].join('\n');
}

export function renderRoadmap({ name, phases }: Outline): string {
  return page(
    `# Roadmap: ${inline(name)}`,
    section('## Phases', phases.map((phase) => checklistLine(phase)).join('\n')),
    section('## Phase Details', ...phases.map((phase, index) => phaseDetails(phase, phases[index - 1]?.id))),
    progressSection(phases),
  );
}

export function progressSection(phases: readonly PhaseOutline[]): string {
  const rows = phases.map((phase) => [`${phase.id}. ${phase.name}`, '0/0', 'Not started', '-']);
  return section('## Progress', table(['Phase', 'Plans Complete', 'Status', 'Completed'], rows));
}

/** Every field is there to be filled in by `recordInState`. */
export function renderState({ coreValue }: Outline, at: Date): string {
  const progress = { total_phases: 0, completed_phases: 0, total_plans: 0, completed_plans: 0, percent: 0 };
  return withFrontMatter(
    {
      gsd_state_version: '1.0',
      milestone: 'v1.0',
      status: 'planning',
      stopped_at: '',
      last_activity: day(at),
      last_activity_desc: '',
      progress,
    },
    '# Project State',
    section('## Project Reference', `**Core value:** ${inline(coreValue)}\n**Current focus:**`),
    section('## Current Position', 'Phase:\nPlan:\nStatus:\nLast activity:', 'Progress:'),
    section('## Performance Metrics', 'None yet.'),
    section(
      '## Accumulated Context',
      ...['Decisions', 'Pending Todos', 'Blockers/Concerns'].map((title) =>
        section(`### ${title}`, 'None yet.'),
      ),
    ),
    section('## Session Continuity', 'Last session:\nStopped at:\nResume file: None'),
  );
}
