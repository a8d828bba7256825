/** Which plans a request means, and whether they may run. */
import { check } from '../../model/checks/check';
import { GsdError } from '../../model/errors';
import { padded } from '../../model/ids';
import { placeText } from '../../model/lookup';
import type { Phase, Plan, Project } from '../../model/project';
import { isFinished, outsideBlockers, predecessors } from '../../model/readiness';
import { refusal, wholeNumber } from '../gates';

export interface Filter {
  wave?: string;
  plan?: string;
  gaps?: boolean;
}

export function matchingPlans(phase: Phase, { wave, plan, gaps }: Filter): Plan[] {
  if (phase.plans.length === 0) throw refusal(`${phase.title} has no plans yet. Plan it first.`);
  const number = wave === undefined ? undefined : wholeNumber('wave', wave);
  const ids = plan && [plan, padded(plan), `${padded(phase.id)}-${padded(plan)}`];
  const matching = phase.plans.filter(
    (one) =>
      (number === undefined || one.wave === number) &&
      (!ids || ids.includes(one.id)) &&
      (!gaps || one.document.gapClosure),
  );
  if (matching.length) return matching;
  const known = phase.plans.map(
    (one) => `${one.id} (wave ${one.wave}${one.document.gapClosure ? ', closes gaps' : ''})`,
  );
  throw new GsdError('usage', `No plan of phase ${phase.id} matches. It has ${known.join(', ')}.`);
}

export function requireRunnable(plans: readonly Plan[], phase: Phase, project: Project): void {
  const errors = check(project, phase).filter(
    ({ severity, path, code }) =>
      severity === 'error' && (code === 'dependency-cycle' || plans.some((plan) => plan.path === path)),
  );
  if (errors.length)
    throw refusal(
      `Mend these first:\n${errors.map((error) => `${placeText(error)}: ${error.message}`).join('\n')}`,
    );
  for (const plan of plans) {
    const earlier = predecessors(plan, phase).filter((other) => !isFinished(other) && !plans.includes(other));
    const awaited = [...earlier.map(({ id }) => id), ...outsideBlockers(plan, phase, project)];
    if (awaited.length) throw refusal(`${plan.id} waits for ${awaited.join(', ')}. Execute that first.`);
  }
}
