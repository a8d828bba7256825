/** Which plans a request means, and whether they may run. */
import { check } from '../../model/checks/check';
import { GsdError } from '../../model/errors';
import { unpadded } from '../../model/planning/ids';
import { placeText } from '../../model/planning/lookup';
import type { Phase, Plan, Project } from '../../model/planning/project';
import { isFinished, outsideBlockers, predecessors } from '../../model/progress/readiness';
import type { User } from '../../runs/user';
import { refusal, wholeNumber } from '../shared/preconditions';

export interface Filter {
  wave?: string;
  plan?: string;
  gaps?: boolean;
}

export function matchingPlans(phase: Phase, { wave, plan, gaps }: Filter): Plan[] {
  if (phase.plans.length === 0) throw refusal(`${phase.title} has no plans yet. Plan it first.`);
  const number = wave === undefined ? undefined : wholeNumber('wave', wave);
  // 027-01, 27-1 and 1 may all name one plan.
  const ids = plan ? [unpadded(plan), unpadded(`${phase.id}-${plan}`)] : undefined;
  const matching = phase.plans
    .filter((one) => number === undefined || one.wave === number)
    .filter((one) => !ids || ids.includes(unpadded(one.id)))
    .filter((one) => !gaps || one.document.gapClosure);
  if (matching.length) return matching;
  const known = phase.plans.map(
    (one) => `${one.id} (wave ${one.wave}${one.document.gapClosure ? ', closes gaps' : ''})`,
  );
  throw new GsdError('usage', `No plan of phase ${phase.id} matches. It has ${known.join(', ')}.`);
}

/** A task without an action may be described elsewhere in its plan, or in a tracker, so that error is the user's to overrule. */
export async function requireRunnable(
  user: User,
  plans: readonly Plan[],
  phase: Phase,
  project: Project,
): Promise<void> {
  const errors = check(project, phase).filter(
    ({ severity, path, code }) =>
      severity === 'error' && (code === 'dependency-cycle' || plans.some((plan) => plan.path === path)),
  );
  const detail = errors.map((error) => `${placeText(error)}: ${error.message}`).join('\n');
  const question = {
    text: 'Some tasks do not say what to do. Go on all the same?',
    detail,
    yes: 'Go On',
    recommended: false,
  };
  const mayGoOn = async () =>
    errors.every(({ code }) => code === 'task-incomplete') && user.confirm(question);
  if (errors.length && !(await mayGoOn())) throw refusal(`Mend these first:\n${detail}`);
  for (const plan of plans) {
    const earlier = predecessors(plan, phase).filter((other) => !isFinished(other) && !plans.includes(other));
    const awaited = [...earlier.map(({ id }) => id), ...outsideBlockers(plan, phase, project)];
    if (awaited.length) throw refusal(`${plan.id} waits for ${awaited.join(', ')}. Execute that first.`);
  }
}
