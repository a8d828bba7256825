import { parseConfig } from '../../extension/formats/planning/config';
import { parseContext } from '../../extension/formats/planning/context/read';
import { parseDebugSession } from '../../extension/formats/planning/debug/read';
import { parseMilestones } from '../../extension/formats/planning/milestone/read';
import { parsePlan } from '../../extension/formats/planning/plan/read';
import { parseRequirements } from '../../extension/formats/planning/requirements/read';
import { parseFixReport, parseReview } from '../../extension/formats/planning/review/read';
import { parseRoadmap } from '../../extension/formats/planning/roadmap/read';
import { parseState } from '../../extension/formats/planning/state/read';
import { parseSummary } from '../../extension/formats/planning/summary/read';
import { parseUat } from '../../extension/formats/planning/uat/read';
import { parseValidation } from '../../extension/formats/planning/validation/read';
import { parseVerification } from '../../extension/formats/planning/verification/read';
import { parseChecklist } from '../../extension/formats/taskLists/checklist';
import { TASK_FORMATS } from '../../extension/formats/taskLists/formats';
import { parseTaskGraph } from '../../extension/formats/taskLists/taskGraph';

export const PARSERS = {
  checklist: parseChecklist,
  config: parseConfig,
  context: parseContext,
  debug: parseDebugSession,
  fixReport: parseFixReport,
  milestones: parseMilestones,
  plan: parsePlan,
  requirements: parseRequirements,
  review: parseReview,
  roadmap: parseRoadmap,
  state: parseState,
  summary: parseSummary,
  taskGraph: parseTaskGraph,
  uat: parseUat,
  validation: parseValidation,
  verification: parseVerification,
  specKit: TASK_FORMATS.speckit.parse,
  kiro: TASK_FORMATS.kiro.parse,
  openSpec: TASK_FORMATS.openspec.parse,
  taskMaster: TASK_FORMATS.taskmaster.parse,
};

/** Also reads all that a parser leaves until it is asked for. */
export function readFully(parser, text) {
  const { value, problems } = parser(text, 'file.md');
  const fields = parser === parsePlan && value.tasks.map((task) => [task.files(), task.field('verify')]);
  return [{ ...value }, fields, problems()];
}
