import { parseChecklist } from '../../extension/formats/checklist';
import { parseConfig } from '../../extension/formats/config';
import { parseContext } from '../../extension/formats/context';
import { parseDebugSession } from '../../extension/formats/debugSession';
import { parseMilestones } from '../../extension/formats/milestones';
import { parsePlan } from '../../extension/formats/plan';
import { parseRequirements } from '../../extension/formats/requirements';
import { parseFixReport, parseReview } from '../../extension/formats/review';
import { parseRoadmap } from '../../extension/formats/roadmap';
import { parseState } from '../../extension/formats/state';
import { parseSummary } from '../../extension/formats/summary';
import { parseTaskGraph } from '../../extension/formats/taskGraph';
import { parseUat } from '../../extension/formats/uat';
import { parseValidation } from '../../extension/formats/validation';
import { parseVerification } from '../../extension/formats/verification';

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
};

/** Also reads all that a parser leaves until it is asked for. */
export function readFully(parser, text) {
  const { value, problems } = parser(text, 'file.md');
  const fields = parser === parsePlan && value.tasks.map((task) => [task.files(), task.field('verify')]);
  return [{ ...value }, fields, problems()];
}
