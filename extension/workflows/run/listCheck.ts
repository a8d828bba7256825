/** The check of a list's task: its own, and the commands that its acceptance lines name. */
import { acceptanceIn } from '../../formats/taskLists/acceptance';
import { readVerification } from '../../formats/checks/readCheck';
import { unescapeFile } from '../../formats/text/markdown';
import type { Check, ListTask } from '../../model/planning/documents';
import type { Phase, Project } from '../../model/planning/project';
import { taskCheck } from '../../project/planChecks';
import { readNamedFile } from '../../project/sourceFiles';
import { distinctChecks } from '../../runs/checks';

export async function listCheck(project: Project, phase: Phase, task: ListTask): Promise<Check> {
  const own = taskCheck(project, { phase, plan: null, task });
  const context = task.contextFile ? await readNamedFile(project.root, task.contextFile) : null;
  const lines = [task.acceptance ?? '', acceptanceIn(context ?? '')].join('\n');
  // They are written for a person, so one that starts a server or changes files is not run.
  const accepted = readVerification(unescapeFile(lines));
  return {
    commands: distinctChecks([...own.commands, ...accepted.commands]),
    prose: [own.prose, accepted.prose].filter(Boolean).join('\n') || null,
  };
}
