import type { ProjectView, RunView, Tab } from '../../extension/protocol';
import { countGaps } from './coverage/gaps';
import { openFindings } from './findings/groups';

interface TabDefinition {
  id: Tab;
  label: string;
  appliesTo: (project: ProjectView, runs: RunView[]) => boolean;
  /** How many things in the tab need attention. */
  count?: (project: ProjectView, runs: RunView[]) => number;
}

const TABS: TabDefinition[] = [
  { id: 'overview', label: 'Overview', appliesTo: () => true },
  {
    id: 'board',
    label: 'Board',
    appliesTo: ({ kind, phases }) =>
      kind !== 'notes' && phases.some(({ tasks, cards }) => tasks.length > 0 && cards.length === 0),
  },
  {
    id: 'waves',
    label: 'Waves',
    appliesTo: ({ kind, phases }) => kind === 'planning' || phases.some(({ cards }) => cards.length > 0),
  },
  {
    id: 'coverage',
    label: 'Coverage',
    appliesTo: ({ kind, coverage }) => kind === 'planning' || coverage.length > 0,
    count: ({ coverage }) => countGaps(coverage).plan,
  },
  {
    id: 'findings',
    label: 'Findings',
    appliesTo: ({ kind, phases }) =>
      kind === 'planning' ||
      phases.some(({ findings, review, cards }) => findings.length > 0 || (review && cards.length > 0)),
    count: ({ phases }) => openFindings(phases).length,
  },
  {
    id: 'runs',
    label: 'Runs',
    appliesTo: ({ kind }, runs) => kind === 'planning' || runs.length > 0,
    count: (_, runs) => runs.filter(({ state }) => state === 'running').length,
  },
];

export function tabsFor(
  project: ProjectView,
  runs: RunView[] = [],
): { id: Tab; label: string; count: number }[] {
  return TABS.filter((tab) => tab.appliesTo(project, runs)).map(({ id, label, count }) => ({
    id,
    label,
    count: count?.(project, runs) ?? 0,
  }));
}
