/** One small project, as each of four other tools would write it. */
import { lines } from './lines';

export const SPEC_KIT = {
  '.specify/memory/constitution.md': 'Depths are in metres.\n',
  '.specify/templates/tasks.md': '- [ ] T001 A sample\n',
  'specs/001-tides/plan.md': 'One module for each gauge.\n',
  'specs/001-tides/spec.md': lines(
    '### User Story 1 - See the next tide (Priority: P1)',
    'A sailor asks, and gets a time.',
    '### User Story 2 - Get a warning',
    '### Functional Requirements',
    '- **FR-001**: The table MUST be sorted',
    '- **FR-002**: It MUST work offline',
  ),
  'specs/001-tides/tasks.md': lines(
    '# Tasks: Tides',
    '- [P] marks a task that can run beside others',
    '## Phase 1: Setup',
    '- [X] T001 Make the folders',
    '## Phase 2: User Story 1',
    '### Tests (OPTIONAL)',
    '- [ ] T002 [P] [US1] Test the table in test/table.js',
    '### Implementation',
    '- [ ] T003 [P] [US1] Add the table in src/table.js (FR-001)',
    '- [ ] T004 [P] [US1] Add the gauge in src/gauge.js',
    '- [ ] T005 [US1] Join them in src/next.js (depends on T003-T004)',
    '## Phase 3: Polish',
    '- [ ] T006 Describe it in docs/tides.md',
    '## Before you merge',
    '- [ ] Read it all again',
  ),
  'specs/002-moon/spec.md': '# Moon\n',
};

export const KIRO = {
  '.kiro/steering/tech.md': 'Depths are in metres.\n',
  '.kiro/settings/templates/tasks.md': '- [ ] 1. A sample\n',
  '.kiro/specs/tides/design.md': 'One module for each gauge.\n',
  '.kiro/specs/tides/requirements.md': lines(
    '### Requirement 1',
    '1. The table MUST be sorted',
    '2. It MUST work offline',
    '### 要件 2',
    '1. A warning sounds',
  ),
  '.kiro/specs/tides/tasks.md': lines(
    '## Tasks',
    '- [x] 1. Make the folders',
    '- [ ] 2. Tides',
    '  - [-] 2.1 Add the table in src/table.js',
    '    - _Requirements: 1.1_',
    '  - [ ] 2.2 Add the gauge in src/gauge.js',
    '  - [ ]* 2.3 Test the table in test/table.js',
    '    - **Validates: Requirements 1**',
    '- [ ] 3. Checkpoint - all tests pass',
    '## Task Dependency Graph',
    '```json',
    '{"waves": [{"id": 0, "tasks": ["2.1", "2.2"]}, {"id": 1, "tasks": ["2.3"]}]}',
    '```',
  ),
};

export const OPENSPEC = {
  'openspec/config.yaml': 'schema: spec-driven\ncontext: Depths are in metres.\n',
  'openspec/changes/tides/proposal.md': 'One module for each gauge.\n',
  'openspec/changes/tides/specs/table/spec.md': 'The table MUST be sorted\n',
  'openspec/changes/tides/tasks.md': lines(
    '## 1. Table',
    '- [x] 1.1 Make the folders',
    '- [ ] 1.2 Add the table in src/table.js',
    '## 2. Gauge',
    '1. [-] 2.1 Add the gauge in src/gauge.js',
    '+ [✓] Describe it in docs/tides.md',
  ),
  'openspec/changes/archive/2026-01-05-clock/tasks.md': '- [x] 1.1 Tell the time\n- [ ] 1.2 Ring\n',
};

const subtask = (id, title, dependencies) => ({
  id,
  title,
  status: 'pending',
  dependencies,
  parentId: 'undefined',
});
const tides = [
  { id: 1, title: 'Make the folders', status: 'done', dependencies: [] },
  {
    id: '2',
    title: 'Tides',
    details: 'One module for each gauge.',
    status: 'pending',
    dependencies: [1],
    subtasks: [
      { ...subtask(1, 'Add the table in src/table.js', []), testStrategy: 'The table MUST be sorted' },
      subtask(2, 'Add the gauge in src/gauge.js', []),
      subtask(3, 'Join them in src/next.js', [1, '2.2']),
    ],
  },
  { id: 3, title: 'Ring', status: 'cancelled', dependencies: ['2'] },
];
const tags = {
  master: { tasks: [subtask(1, 'Tell the time', [])] },
  tides: { tasks: tides, metadata: { own: 1.5 } },
};

export const TASK_MASTER = {
  '.taskmaster/state.json': '{"currentTag": "tides"}',
  '.taskmaster/docs/prd.txt': 'Depths are in metres.\n',
  '.taskmaster/tasks/tasks.json': JSON.stringify(tags, null, '\t'),
};
