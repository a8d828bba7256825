import type { Place } from '../../model/planning/basics';
import { placeText, taskEntries } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import { openPlace } from '../shared/navigation';
import { pick } from './pick';
import { forLabel } from '../shared/plainText';
import type { Projects } from '../shared/projects';

/** One searchable list of every phase, plan, task, requirement and finding. */
export async function jump(projects: Projects): Promise<void> {
  await projects.caughtUp();
  const items = projects.projects.flatMap((project) =>
    destinations(project).map(([icon, kind, text, place]) => ({
      label: `$(${icon}) ${forLabel(text)}`,
      description: forLabel(`${kind} · ${placeText(place)}`),
      project,
      place,
    })),
  );
  const picked = await pick(items, {
    placeHolder: 'A phase, plan, task, requirement or finding',
    matchOnDescription: true,
  });
  if (picked) await openPlace(picked.project, [picked.place], false);
}

type Destination = [icon: string, kind: string, text: string, place: Place];

function destinations({ phases, requirements }: Project): Destination[] {
  return [
    ...phases.map((phase): Destination => ['milestone', 'phase', phase.title, phase]),
    ...phases
      .flatMap(({ plans }) => plans)
      .map((plan): Destination => ['notebook', 'plan', `${plan.id} ${plan.title}`, plan]),
    ...requirements.map((one): Destination => ['law', 'requirement', `${one.id} ${one.text}`, one]),
    ...phases
      .flatMap(({ findings }) => findings)
      .map((finding): Destination => ['search', 'finding', `${finding.id} ${finding.title}`, finding]),
    ...taskEntries(phases).map(({ task }): Destination => ['checklist', 'task', task.name, task]),
  ];
}
