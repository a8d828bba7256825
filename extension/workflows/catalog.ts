import { GsdError } from '../model/errors';
import { ask } from './ask';
import { breakdown } from './breakdown/breakdown';
import { check } from './check';
import { debug } from './debug/debug';
import { execute } from './execute/execute';
import { expand } from './expand/expand';
import { features } from './features/features';
import { ingest } from './ingest/ingest';
import { intel } from './intel/intel';
import { investigate } from './investigate/investigate';
import { orchestrate, saveTasks } from './orchestrate/orchestrate';
import { discuss } from './plan/discuss';
import { plan } from './plan/plan';
import { newProject } from './project/new';
import { addPhase, insertPhase } from './project/phases';
import { resume } from './resume';
import { dismiss, fix } from './review/fix';
import { review } from './review/review';
import { run } from './run/run';
import { ship } from './ship/ship';
import { next, status } from './status';
import { undo } from './undo';
import { auditFix } from './validate/auditFix';
import { validate } from './validate/validate';
import { uat } from './verify/uat';
import { verify } from './verify/verify';
import { waive } from './verify/waive';
import type { Workflow } from './workflow';

/** Every workflow, for chat, the palette and the command line alike. A test holds package.json to it. */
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
