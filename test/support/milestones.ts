/** A small project whose first milestone is built and verified. */
import { frontMatter, lines, phaseFile, plan, requirements, verification } from './planning';

const details = (id, name, requirement, dependsOn) =>
  lines(
    `### Phase ${id}: ${name}`,
    `**Goal**: ${name} works`,
    `**Depends on**: ${dependsOn}`,
    `**Requirements**: ${requirement}`,
  );

/** The files of a phase that is executed and verified. */
const finishedPhase = (id, requirement) => ({
  ...plan(`${id}-01`, { requirements: [requirement] }),
  ...phaseFile(
    `${id}-01-SUMMARY.md`,
    frontMatter({ 'requirements-completed': [requirement] }, `# Summary\n\n**Part ${id} works.**\n`),
  ),
  ...verification(id, 'passed'),
  [`${id}-01.js`]: '// Built\n',
});

export const BACKLOG = lines('## Backlog', '', '### Phase 999.1: Themes', '**Goal**: Some day');

export const FINISHED = {
  '.planning/PROJECT.md': lines(
    '# Jotter',
    '## Requirements',
    '### Validated',
    '(None yet)',
    '### Active',
    '- [ ] Save a note',
    '- [ ] Find a note',
    '',
    '---',
    '*Last updated: 2026-01-01 after initialization*',
  ),
  '.planning/ROADMAP.md': [
    lines(
      '# Roadmap: Jotter',
      '',
      '## Phases',
      '',
      '- [x] **Phase 1: Storage**',
      '- [x] **Phase 2: Search**',
    ),
    '## Phase Details\n',
    details(1, 'Storage', 'NOTES-01', 'Nothing'),
    details(2, 'Search', 'FIND-01', 'Phase 1'),
    BACKLOG,
  ].join('\n'),
  '.planning/STATE.md': frontMatter(
    { milestone: 'v1.0', milestone_name: 'First', current_phase: 2, status: 'verifying' },
    lines(
      '# Project State',
      '## Current Position',
      'Phase: 2 of 2 (Search)',
      'Plan: 1 of 1',
      'Status: Phase complete',
      'Last activity: 2026-01-02 - Verified phase 2',
      '## Accumulated Context',
      '### Decisions',
      '- [Phase 1]: One file for each note',
      '### Pending Todos',
      'None yet.',
      '### Blockers/Concerns',
      'None yet.',
    ),
  ),
  ...requirements(
    '- [x] **NOTES-01**: Save a note',
    '- [x] **FIND-01**: Find a note',
    '## Traceability',
    '| Requirement | Phase | Status |',
    '|---|---|---|',
    '| NOTES-01 | Phase 1 | Complete |',
    '| FIND-01 | Phase 2 | Complete |',
  ),
  ...finishedPhase('01', 'NOTES-01'),
  ...finishedPhase('02', 'FIND-01'),
};
