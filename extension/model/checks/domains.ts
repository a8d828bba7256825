/** In the tagged dialect, design tasks and feature tasks each keep to their own subsection. */
import type { ListTask } from '../planning/documents';
import type { Phase } from '../planning/project';
import { groupDomain } from '../progress/readiness';
import { type Diagnostic, diagnostic } from './diagnostic';

export function checkDomains({ section, tasks }: Phase): Diagnostic[] {
  const tagged =
    section?.tagged === true ||
    tasks.some(({ tags }) => tags.domain === 'design' || tags.domain === 'feature');
  return tagged ? tasks.filter(({ status }) => status !== 'done').flatMap(checkTask) : [];
}

function checkTask(task: ListTask): Diagnostic[] {
  const { domain, finishers, snapshot } = task.tags;
  const groupsDomain = groupDomain(task.group);
  if (groupsDomain === null)
    return [
      diagnostic(
        'warning',
        'task-domain',
        task,
        'The task stands outside "Design tasks" and "Feature tasks". Move it into one.',
      ),
    ];
  if (domain !== null && domain !== groupsDomain) {
    return [
      diagnostic(
        'error',
        'task-domain',
        task,
        `The task says "domain: ${domain}", but stands among the ${groupsDomain} tasks.`,
      ),
    ];
  }
  const designOnly = [finishers !== null && '"finishers:"', snapshot !== null && '"snapshot:"'].filter(
    Boolean,
  );
  return groupsDomain === 'feature' && designOnly.length
    ? [diagnostic('warning', 'task-domain', task, `Only design tasks take ${designOnly.join(' or ')}.`)]
    : [];
}
