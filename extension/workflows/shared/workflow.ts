import type { Reason } from '../../model/errors';
import type { Cost } from '../../model/journal/cost';
import type { HeldWork } from '../../model/journal/runs';
import { LIST_KINDS, type ProjectKind } from '../../model/planning/basics';
import type { ProjectSource } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import type { HeldDecision } from '../../runs/held/decisions';
import type { Block } from '../../runs/user';

/** A workflow that can be offered as a button. */
export interface Suggestion {
  label: string;
  workflow: string;
  args: string[];
}

export interface Outcome {
  /** `failed`: it ran, and the work did not pass. `stopped`: it waits for the user, or the user said no. */
  status: 'done' | 'failed' | 'stopped';
  message: string;
  /** A finer word for scripts, where a workflow has one: `NO_OP`. */
  result?: string;
  details?: Block[];
  next?: Suggestion[];
  /** Where the failure is one that scripts know by its reason. */
  reason?: Reason;
  /** The workflow that takes over from here. */
  onward?: {
    workflow: string;
    args: string[];
    resuming?: true;
    /** With these it goes on from held work: the user's choice, and the commands that they had approved. */
    decision?: HeldDecision;
    approved?: string[];
  };
  /** What its run holds for the user, filled in by `start`. */
  held?: HeldWork[];
  /** The id of its journal, filled in by `start`. */
  run?: string;
  /** What it has asked of a model since it was started or resumed, filled in by `start`. */
  cost?: Cost;
}

interface Flag {
  help: string;
  /** The name of its value in help. A flag without one is a switch. */
  value?: string;
  choices?: readonly string[];
  /** It takes several values, after one flag or after several. */
  many?: true;
  required?: true;
}

export type Flags = Record<string, Flag>;

export type FlagValues<F extends Flags> = {
  [K in keyof F]?: F[K] extends { many: true }
    ? string[]
    : F[K] extends { choices: readonly (infer Choice)[] }
      ? Choice
      : F[K] extends { value: string }
        ? string
        : boolean;
};

export interface Workflow<F extends Flags = Flags> {
  name: string;
  /** In the palette, after "GSD: ". */
  title: string;
  help: string;
  /** Its words besides flags, as help shows them: `PHASE`, `[PHASE]`, `QUESTION…`. */
  operands: string;
  flags: F;
  /** Its words are one text, which chat does not split. */
  verbatim?: true;
  /** It is asked in the user's own words, which may lean on the conversation or on the selection. */
  inOwnWords?: true;
  kinds: readonly ProjectKind[];
  /** The project that it starts, or stands in, where the folder has none of these kinds. */
  defaultProject?: Pick<ProjectSource, 'kind' | 'path'>;
  /** `reads` needs nothing. `edits` needs a trusted folder, and `asks` and `changes` a model as well. */
  access: 'reads' | 'edits' | 'asks' | 'changes';
  /** Some of its work needs no model, so it starts without one. */
  modelOptional?: true;
  run(words: string[], flags: FlagValues<F>, context: RunContext): Promise<Outcome>;
}

export const ALL_KINDS = ['planning', ...LIST_KINDS] as const;

export const DEFAULT_PLANNING = { kind: 'planning', path: '.planning' } as const;
export const DEFAULT_TASK_LIST = { kind: 'checklist', path: 'TASKS.md' } as const;

/** Gives `run` the types of its own flags. */
export function workflow<const F extends Flags>(definition: Workflow<F>): Workflow {
  return definition;
}
