/** Builders for what the host sends to the dashboard. */

const place = { path: 'ROADMAP.md', line: 1 };
const progress = { done: 0, total: 0 };

export const project = (fields = {}) => ({
  id: 'app',
  label: 'App',
  kind: 'planning',
  place,
  milestone: null,
  progress,
  currentPhaseKey: null,
  next: { title: 'Plan phase 1', why: 'It has no plans yet.', place, action: null },
  phases: [],
  coverage: [],
  problems: [],
  milestones: [],
  notices: [],
  ...fields,
});

export const phase = (key, fields = {}) => ({
  key,
  title: `Phase ${key}`,
  goal: null,
  place,
  status: 'planned',
  closed: false,
  progress,
  cards: [],
  conflicts: [],
  tasks: [],
  findings: [],
  action: null,
  ...fields,
});

export const card = (id, wave, ...dependsOn) => ({
  id,
  title: id,
  place,
  status: 'planned',
  ready: false,
  wave,
  dependsOn,
  requirements: [],
  tasks: [],
  action: null,
});

export const finding = (id, severity, status = 'open') => ({
  ...place,
  id,
  title: id,
  severity,
  status,
  locations: [],
});

export const requirement = (id, state, testStatus) => ({
  id,
  text: id,
  place,
  state,
  phases: [],
  plans: [],
  test: testStatus ? { label: 'npm test', place, status: testStatus } : null,
  proof: null,
  action: null,
});
