import { element } from '../../formats/planning/plan/tasks';
import type { PlanTask } from '../../model/planning/documents';
import type { Rejection } from '../../runs/change/request';
import type { User } from '../../runs/user';
import { choiceText } from '../shared/interview';

/** What the user said at a checkpoint. With `problem`, the work so far needs mending. */
export interface CheckpointAnswer {
  note: string;
  problem?: string;
}

/** Only a person passes a checkpoint, so nothing here is recommended. */
export async function passCheckpoint(
  user: Pick<User, 'ask' | 'show'>,
  task: PlanTask,
): Promise<CheckpointAnswer | Rejection> {
  const parts = [
    'what-built',
    'decision',
    'context',
    'action',
    'instructions',
    'how-to-verify',
    'verification',
  ].flatMap((name) => task.field(name) ?? []);
  user.show(
    { kind: 'heading', text: `Checkpoint: ${task.name}` },
    ...parts.map((text) => ({ kind: 'text' as const, text: text.replace(/^[ \t]+/gm, '') })),
  );
  const detail = (
    task.field('how-to-verify') ??
    task.field('instructions') ??
    task.field('context') ??
    ''
  ).replace(/\s+/g, ' ');
  const question = {
    text: task.name,
    detail,
    body: parts.join('\n\n').replace(/^[ \t]+/gm, ''),
    recommended: null,
  };
  const later = { value: 'later', label: 'Not now', detail: 'Stop here, and resume later' };
  const stopped: Rejection = { status: 'stopped', why: `It waits for you at the checkpoint "${task.name}".` };

  if (task.type.endsWith('decision')) {
    const offered = options(task);
    const answer = await user.ask({ ...question, choices: [...offered, later] });
    if (answer === later.value) return stopped;
    const chosen = offered.find(({ value }) => value === answer);
    return { note: `${task.name}: ${chosen ? choiceText(chosen) : answer}` };
  }
  const agreed = task.type.endsWith('human-action') ? 'Done' : 'Approved';
  const answer = await user.ask({ ...question, choices: [{ value: agreed, label: agreed }, later] });
  if (answer === later.value) return stopped;
  const isApproval =
    agreed === 'Done' || /^(approved?|ok|yes|pass(ed)?|done|looks good)\.?$/i.test(answer.trim());
  return isApproval
    ? { note: `${task.name}: ${answer}` }
    : { note: `${task.name}: reported "${answer}"`, problem: answer };
}

function detailOf(option: string): string | undefined {
  const cons = element(option, 'cons');
  const parts = [element(option, 'description'), element(option, 'pros'), cons && `(Cons: ${cons})`];
  return parts.filter(Boolean).join(' ').replace(/\s+/g, ' ') || undefined;
}

function options(task: PlanTask) {
  const list = task.field('options') ?? '';
  const elements = list.split(/(?=<option\b)/i).filter((part) => /^<option\b/i.test(part));
  const labels = elements.length
    ? elements.map((part) => ({
        label: element(part, 'name') ?? element(part, 'option') ?? '',
        detail: detailOf(part),
      }))
    : list.split('\n').map((line) => ({ label: line.replace(/^\s*(?:[-*]|\d+[.)])\s*/, '').trim() }));
  return labels.filter(({ label }) => label).map((choice) => ({ ...choice, value: choice.label }));
}
