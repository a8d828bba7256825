import type { ComponentType } from 'react';
import type { ProjectView, Tab } from '../../extension/protocol';
import { dispatch, useDashboard } from '../store/store';
import { EmptyState } from '../ui/EmptyState';
import { Tabs } from '../ui/Tabs';
import { TaskBoard } from './board/TaskBoard';
import { Coverage } from './coverage/Coverage';
import { Findings } from './findings/Findings';
import { Header } from './Header';
import { ConfirmPage } from './needs/ConfirmPage';
import { NeedsYou } from './needs/NeedsYou';
import { Overview } from './overview/Overview';
import { Runs } from './runs/Runs';
import { InMilestone } from './shared/InMilestone';
import { tabsFor } from './tabs';
import { Waves } from './waves/Waves';
import './App.css';

const VIEWS: Record<Tab, ComponentType<{ project: ProjectView }>> = {
  overview: Overview,
  board: TaskBoard,
  waves: Waves,
  coverage: Coverage,
  findings: Findings,
  runs: Runs,
};

const BY_MILESTONE: Tab[] = ['waves', 'coverage', 'findings'];

export function App() {
  const loaded = useDashboard((state) => state.loaded);
  const project = useDashboard((state) => state.project);
  const needs = useDashboard((state) => state.needs);
  const confirming = needs.filter((need) => need.kind === 'confirmation').find(({ page }) => page);
  if (confirming?.page) {
    return (
      <main className="app">
        <ConfirmPage key={confirming.id} need={confirming} page={confirming.page} />
      </main>
    );
  }
  return (
    <main className="app" aria-busy={!loaded}>
      {project && <Header project={project} />}
      <NeedsYou needs={needs} />
      {project && <Project project={project} />}
      {loaded && !project && (
        <EmptyState
          icon="checklist"
          title="No project in this workspace"
          advice="Open a folder that has a .planning folder or a TASKS.md, or create a TASKS.md with a line like “- [ ] Do this”."
        />
      )}
    </main>
  );
}

function Project({ project }: { project: ProjectView }) {
  const wanted = useDashboard((state) => state.selection.tab);
  const tabs = tabsFor(
    project,
    useDashboard((state) => state.runs),
  );
  const selected = tabs.some(({ id }) => id === wanted) ? wanted : 'overview';
  const View = VIEWS[selected];
  return (
    <Tabs
      label="Views"
      tabs={tabs}
      selected={selected}
      onSelect={(tab) => dispatch({ type: 'selectTab', tab })}
    >
      {BY_MILESTONE.includes(selected) ? (
        <InMilestone key={project.id} project={project} View={View} />
      ) : (
        <View key={project.id} project={project} />
      )}
    </Tabs>
  );
}
