import type { ProjectView } from '../../../extension/protocol';
import { currentPhases } from '../shared/milestones';
import { Attention } from './Attention';
import { Elsewhere } from './Elsewhere';
import { Milestones } from './Milestones';
import { NextStep } from './NextStep';
import { PhaseList } from './PhaseList';
import './Overview.css';
import { Paused } from './Paused';

/** Where are we, what is wrong, and what is the one next step? */
export function Overview({ project }: { project: ProjectView }) {
  const phases = currentPhases(project);
  return (
    <div className="page overview">
      <NextStep next={project.next} />
      <Paused handoff={project.handoff} />
      <Attention project={project} />
      {phases.length > 0 && <PhaseList project={{ ...project, phases }} />}
      <Milestones project={project} />
      <Elsewhere project={project} />
    </div>
  );
}
