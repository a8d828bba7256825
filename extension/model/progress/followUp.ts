/** What a verified phase still asks for, before the next one is begun. */
import { setting } from '../config/config';
import { count } from '../lists';
import { countsTowardProgress, findPhase, placeOf } from '../planning/lookup';
import { isMilestoneOver } from '../planning/milestones';
import type { Phase, Project } from '../planning/project';
import type { Step } from './next';
import { hasRun } from './phaseStatus';

export function followUp(project: Project): Step | null {
  const phases = project.phases.filter((phase) => countsTowardProgress(phase) && !phase.shipped);
  const latest = phases.findLast(hasRun);
  if (!latest?.closed || isMilestoneOver(project.state?.value)) return null;
  const step = (workflow: string, verb: string, what: string, why: string, phase = latest): Step => ({
    workflow,
    args: [findPhase(project, phase.id) === phase ? phase.id : phase.key],
    verb,
    title: `${verb} ${what}${phase.title.replace(/^Phase/, 'phase')}`,
    why,
    place: placeOf(phase),
  });

  const faulty = phases.find((phase) => phase.closed && criticalFindings(phase) > 0);
  if (faulty) {
    const why = `Its review has ${count(criticalFindings(faulty), 'open critical finding')}.`;
    return step('fix', 'Fix', 'the findings of ', why, faulty);
  }
  const failing = failingValidation(latest);
  if (failing) return { ...step('debug', 'Fix', 'what validation found in ', failing.why), ...failing };

  if (!isJustVerified(latest, phases, project)) return null;
  if (!latest.folder?.review && setting(project.config, 'workflow.code_review'))
    return step('review', 'Review', '', 'It is verified, and its code has not been reviewed.');
  const isShipped = project.isPushed || /\bshipped\b/i.test(project.state?.value.statusLine ?? '');
  return isShipped ? null : step('ship', 'Ship', '', 'It is verified, and no critical finding is open.');
}

/** The first row that validation left failing, with the arguments that `debug` takes for it. */
export function failingValidation({ folder }: Phase): Pick<Step, 'why' | 'args' | 'place'> | null {
  const validation = folder?.validation;
  if (!validation?.value.leftGaps) return null;
  const failing = validation.value.rows.find(({ status }) => status === 'failing');
  if (!failing) return null;
  const why = `The test of ${failing.requirements.join(', ') || 'a requirement'} fails.`;
  const place = { path: validation.path, line: failing.line };
  return { why, args: [`${why} See ${place.path}:${place.line}.`], place };
}

function criticalFindings({ findings }: Phase): number {
  return findings.filter(({ severity, status }) => severity === 'critical' && status === 'open').length;
}

/** Nothing has been done on the next phase since, or the last thing that STATE.md tells of is this one's end. */
function isJustVerified(phase: Phase, phases: readonly Phase[], { state }: Project): boolean {
  if (phase.status !== 'verified') return false;
  const following = phases.find((other, index) => index > phases.indexOf(phase) && !other.closed);
  const lastCompleted = /\bphase 0*(\S+) (?:complete|verified)/i.exec(state?.value.lastActivity ?? '')?.[1];
  return !following || following.status === 'unplanned' || lastCompleted === phase.id;
}
