import type { ListKind, ProjectKind } from '../../model/planning/basics';
import { CHECKLIST } from './checklist';
import type { TaskFormat } from './format';
import { TASK_GRAPH } from './taskGraph';
import { KIRO } from './tools/kiro';
import { OPENSPEC } from './tools/openSpec';
import { SPEC_KIT } from './tools/specKit';
import { TASK_MASTER } from './tools/taskMaster';

export const TASK_FORMATS: Record<ListKind, TaskFormat> = {
  checklist: CHECKLIST,
  ultra: TASK_GRAPH,
  speckit: SPEC_KIT,
  kiro: KIRO,
  openspec: OPENSPEC,
  taskmaster: TASK_MASTER,
};

/** Null for a project that is no task list. */
export function formatOf(kind: ProjectKind): TaskFormat | null {
  return kind === 'planning' || kind === 'notes' ? null : TASK_FORMATS[kind];
}
