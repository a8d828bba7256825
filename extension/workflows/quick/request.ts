/** What a quick task is to do: the user's words, and the selection, todo or finding that they are about. */
import type { PromptSection } from '../../agents/agent';
import { clip, oneLine } from '../../agents/text';
import { GsdError } from '../../model/errors';
import { maskLeaks } from '../../model/files/leaks';
import type { ReviewFinding } from '../../model/planning/documents';
import { livePhases, placeText, requirePhase } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import { requireTodo } from '../../project/todos';
import type { RunContext } from '../../runs/context';
import { isSecretFile } from '../../system/secrets';

export interface QuickRequest {
  title: string;
  sections: PromptSection[];
  /** What is settled once it is done. */
  todoPath?: string;
  finding?: { phaseKey: string; id: string; title: string };
}

const MAX_TITLE = 100;
const MAX_SELECTION = 12_000;

export function quickRequest(
  context: RunContext,
  project: Project,
  words: string,
  { todo, finding }: { todo?: string; finding?: string },
): QuickRequest {
  if (todo !== undefined && finding !== undefined)
    throw new GsdError('usage', '--todo and --finding do not go together.');
  const own = words ? [{ label: 'The request', text: words }] : [];
  if (todo !== undefined) {
    const { title, path, text } = requireTodo(project, todo);
    return { title, todoPath: path, sections: [...own, { label: `The todo (${path})`, text }] };
  }
  if (finding !== undefined) {
    const { phase, found } = requireFinding(project, finding);
    const { id, title, text } = found;
    return {
      title,
      finding: { phaseKey: phase.key, id, title },
      sections: [...own, { label: `The finding ${id}: ${title}`, text }],
    };
  }
  return { title: maskLeaks(oneLine(words, MAX_TITLE)), sections: [...own, ...selected(context)] };
}

function selected({ selection }: RunContext): PromptSection[] {
  if (!selection?.text.trim() || isSecretFile(selection.path)) return [];
  return [
    { label: `Selected in the editor (${placeText(selection)})`, text: clip(selection.text, MAX_SELECTION) },
  ];
}

/** `2:CR-01`, or `CR-01` where only one phase has it open. */
function requireFinding(project: Project, wanted: string): { phase: Phase; found: ReviewFinding } {
  const at = wanted.lastIndexOf(':');
  const phases = at < 0 ? livePhases(project) : [requirePhase(project, wanted.slice(0, at))];
  const id = wanted.slice(at + 1).toUpperCase();
  const [only, another] = phases.flatMap((phase) =>
    phase.findings
      .filter((found) => found.id === id && found.status !== 'fixed')
      .map((found) => ({ phase, found })),
  );
  if (!only) throw new GsdError('usage', `There is no open finding ${wanted}.`);
  if (another)
    throw new GsdError('usage', `Several phases have ${id}. Name one, as in ${only.phase.id}:${id}.`);
  return only;
}
