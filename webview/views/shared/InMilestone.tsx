import { type ComponentType, useEffect, useMemo } from 'react';
import type { ProjectView } from '../../../extension/protocol';
import { dispatch, loadArchive, useDashboard } from '../../store/store';
import { Select } from '../../ui/Select';
import { CURRENT, narrowedTo, shownMilestone } from './milestones';
import './InMilestone.css';

interface Props {
  project: ProjectView;
  View: ComponentType<{ project: ProjectView }>;
}

/** Lets a tab show any milestone that has shipped, in place of the work at hand. */
export function InMilestone({ project, View }: Props) {
  const chosenKey = useDashboard((state) => state.selection.milestoneKey);
  const milestone = shownMilestone(project, chosenKey);
  const unopenedKey = milestone?.opened === null ? milestone.key : null;
  useEffect(() => {
    if (unopenedKey !== null) loadArchive(unopenedKey);
  }, [unopenedKey]);
  const shown = useMemo(() => (milestone ? narrowedTo(milestone, project) : project), [milestone, project]);

  const shipped = project.milestones.filter((one) => one.shipped).toReversed();
  if (shipped.length === 0) return <View project={project} />;
  const options = [
    ...(project.phases.length > 0 ? [{ value: CURRENT, label: 'Current' }] : []),
    ...shipped.map(({ key, title }) => ({ value: key, label: title })),
  ];
  return (
    <div className="in-milestone">
      <div className="cluster milestone-bar">
        <span className="muted">Milestone</span>
        <Select
          label="Milestone"
          options={options}
          value={milestone?.key ?? CURRENT}
          onChange={(milestoneKey) => dispatch({ type: 'selectMilestone', milestoneKey })}
        />
        {milestone?.date && <span className="muted">Shipped {milestone.date}</span>}
      </div>
      {unopenedKey === null ? <View key={milestone?.key} project={shown} /> : <div aria-busy />}
    </div>
  );
}
