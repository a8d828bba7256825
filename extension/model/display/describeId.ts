import type { Place } from '../planning/basics';
import { padded, unpadded } from '../planning/ids';
import { placeOf } from '../planning/lookup';
import type { Project } from '../planning/project';
import { coverage } from '../progress/coverage';
import { statusLabel } from './labels';

export interface IdDescription {
  title: string;
  lines: string[];
  place: Place;
}

/** What a requirement, plan or decision id stands for, as seen from the file at `path`. */
export function describeId(word: string, project: Project, path: string): IdDescription | undefined {
  const here = project.phases.find(({ folder }) => folder && path.startsWith(`${folder.path}/`));
  const context = here?.folder?.context;
  const decision = context?.value.decisions.find(({ id }) => id === word);
  if (context && decision)
    return { title: word, lines: [decision.text], place: { path: context.path, line: decision.line } };

  const [, phaseId = here?.id, number] =
    /^(?:(\d[\d.]*[a-z]?)-)?(\d{2}[a-z]?)(?:-.*PLAN.*)?$/i.exec(word) ?? [];
  const planId = phaseId && number ? `${padded(unpadded(phaseId))}-${number}` : undefined;
  const plan = [...(here ? [here] : []), ...project.phases.toReversed()]
    .flatMap(({ plans }) => plans)
    .find(({ id }) => id === planId);
  if (plan) {
    const after = plan.dependsOn.length ? `, after ${plan.dependsOn.join(', ')}` : '';
    return {
      title: `${plan.id} ${plan.title}`,
      lines: [`${statusLabel(plan.status)}, wave ${plan.wave}${after}`],
      place: placeOf(plan),
    };
  }

  const row = coverage(project).find(({ id }) => id === word);
  if (!row) return undefined;
  const plans = row.plans.length ? ` in ${row.plans.map(({ id }) => id).join(', ')}` : '';
  return {
    title: word,
    lines: [row.text, `${statusLabel(row.state)}${plans}`].filter(Boolean),
    place: placeOf(row),
  };
}
