import { setting } from '../../../model/config/config';
import type { TaskEntry } from '../../../model/planning/lookup';
import type { Project } from '../../../model/planning/project';
import { sizedPlanBrief } from '../../execute/planBrief';
import { briefText, buildBrief } from './taskBrief';

/** The brief travels as one chat message or tool result, and those hold far less than a model's window. */
const MAX_WINDOW = 40_000;

/** A task's brief as one text, for an agent that is not ours. */
export async function outsideBrief(project: Project, entry: TaskEntry): Promise<string> {
  if (!entry.plan) return briefText(await buildBrief(project, entry));
  const window = Math.min(MAX_WINDOW, setting(project.config, 'context_window'));
  const brief = await sizedPlanBrief({ ...entry, project, cwd: project.root, notes: [] }, window);
  // The task goes to the front, where a reader that cuts long texts still keeps it.
  return briefText([...brief.slice(-1), ...brief.slice(0, -1)]);
}
