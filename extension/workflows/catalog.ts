import { GsdError } from '../model/errors';
import { addPhase } from './addPhase';
import { ask } from './ask';
import { auditFix } from './auditFix/auditFix';
import { auditMilestone } from './auditMilestone/auditMilestone';
import { auto } from './auto/auto';
import { breakdown } from './breakdown/breakdown';
import { check } from './check';
import { completeMilestone } from './completeMilestone/completeMilestone';
import { debug } from './debug/debug';
import { discuss } from './discuss';
import { dismiss } from './dismiss';
import { execute } from './execute/execute';
import { expand } from './expand/expand';
import { features } from './features/features';
import { fix } from './fix/fix';
import { ingest } from './ingest/ingest';
import { insertPhase } from './insertPhase';
import { intel } from './intel/intel';
import { investigate } from './investigate/investigate';
import { map } from './map';
import { newProject } from './new/new';
import { newMilestone } from './newMilestone/newMilestone';
import { next } from './next';
import { orchestrate } from './orchestrate/orchestrate';
import { plan } from './plan/plan';
import { quick } from './quick/quick';
import { removePhase } from './removePhase';
import { resume } from './resume';
import { review } from './review/review';
import { run } from './run/run';
import { saveTasks } from './saveTasks';
import type { Workflow } from './shared/workflow';
import { ship } from './ship/ship';
import { status } from './status';
import { todo } from './todo';
import { uat } from './uat';
import { undo } from './undo/undo';
import { validate } from './validate/validate';
import { verify } from './verify/verify';
import { waive } from './waive';

/** Every workflow, for chat, the palette and the command line alike. `npm run manifest` copies it into package.json. */
export const CATALOG: readonly Workflow[] = [
  status,
  next,
  check,
  ask,
  newProject,
  addPhase,
  insertPhase,
  discuss,
  plan,
  run,
  execute,
  verify,
  uat,
  waive,
  resume,
  undo,
  features,
  expand,
  breakdown,
  orchestrate,
  saveTasks,
  investigate,
  review,
  fix,
  dismiss,
  validate,
  auditFix,
  debug,
  intel,
  ingest,
  ship,
  quick,
  todo,
  auto,
  map,
  removePhase,
  auditMilestone,
  completeMilestone,
  newMilestone,
];

export function findWorkflow(name: string | null): Workflow | undefined {
  return CATALOG.find((workflow) => workflow.name === name);
}

export function requireWorkflow(name: string): Workflow {
  const workflow = findWorkflow(name);
  if (workflow) return workflow;
  const known = CATALOG.map((one) => one.name).join(', ');
  throw new GsdError('sdk_unknown_command', `There is no workflow "${name}". There are: ${known}.`);
}
