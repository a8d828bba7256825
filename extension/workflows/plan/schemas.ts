/** What the planner and the checker answer. Numbers, waves and layout are ours to add. */
import { z } from 'zod';
import { withRule } from '../../agents/rule';
import { cleanPath } from '../../formats/text/references';
import { isPlanningPath } from '../../model/files/pathKinds';
import { Question, NonEmptyText } from '../shared/interview';

const isInside = (path: string) => path !== '' && !/^(\/|~|\w:|\.\.(\/|$))|[,\n]/.test(path);
const Path = withRule(
  z.string().overwrite(cleanPath),
  'Give one path, relative to the project and inside it.',
  isInside,
);
const SourcePath = withRule(Path, 'Plans do not change planning files.', (path) => !isPlanningPath(path));
const list = <T extends z.ZodType>(item: T) => z.array(item).default([]);

export const SEVERITIES = ['low', 'medium', 'high', 'critical'] as const;

const Task = z.object({
  type: z
    .enum(['auto', 'checkpoint:human-verify', 'checkpoint:decision', 'checkpoint:human-action'])
    .default('auto'),
  name: NonEmptyText,
  files: list(SourcePath),
  read_first: list(Path),
  action: NonEmptyText,
  verify: z
    .string()
    .default('')
    .describe(
      'One shell command that exits 0 only when the task is done. For a checkpoint, what the person should do.',
    ),
  acceptance_criteria: list(NonEmptyText),
  done: z.string().default(''),
  options: z.array(NonEmptyText).optional().describe('For a decision checkpoint.'),
});

export const PlanDraft = z.object({
  key: NonEmptyText.describe('A short name of your own for this plan.'),
  objective: NonEmptyText.describe('Its first sentence is the title.'),
  depends_on: list(NonEmptyText).describe('Keys of your other plans, or ids of existing ones.'),
  requirements: list(NonEmptyText),
  decisions: list(NonEmptyText).describe('The D-NN ids that it carries out.'),
  tdd: z.boolean().default(false),
  files_deleted: list(SourcePath),
  user_setup: list(z.object({ service: NonEmptyText, why: NonEmptyText, steps: list(NonEmptyText) })),
  must_haves: z.object({
    truths: z.array(NonEmptyText).min(1),
    artifacts: list(
      z.object({
        path: Path,
        provides: NonEmptyText,
        min_lines: z.int().optional(),
        contains: NonEmptyText.optional(),
        exports: z.array(NonEmptyText).optional(),
      }),
    ),
    key_links: list(
      z.object({
        from: Path,
        to: Path,
        via: NonEmptyText,
        pattern: NonEmptyText.describe('RE2, to be found in `from`.'),
      }),
    ),
  }),
  threats: list(
    z.object({
      threat: NonEmptyText,
      severity: z.enum(SEVERITIES),
      mitigation: z.string().describe('Empty where the risk is accepted.'),
    }),
  ),
  no_threats_because: z
    .string()
    .trim()
    .optional()
    .describe('Only where `threats` is empty: why this plan has none.'),
  tasks: z.array(Task).min(1),
});
export type PlanDraft = z.infer<typeof PlanDraft>;

const Part = z.object({
  name: NonEmptyText,
  goal: NonEmptyText,
  requirements: list(NonEmptyText),
  decisions: list(NonEmptyText),
  criteria: list(z.int()).describe('Numbers of success criteria.'),
});
export type Part = z.infer<typeof Part>;

const Plans = withRule(
  z.array(PlanDraft).max(30).default([]).describe('In a revision, only the plans that change.'),
  'No two plans may have one key.',
  (plans) => new Set(plans.map(({ key }) => key)).size === plans.length,
);

export const PlannerAnswer = withRule(
  z.object({
    outcome: z.enum(['plans', 'question', 'stuck', 'split']),
    plans: Plans,
    drop: list(NonEmptyText).describe('In a revision, keys of plans to remove.'),
    question: Question.optional(),
    reason: z.string().default('').describe('Why you are stuck, or why the phase should be split.'),
    parts: list(Part).describe('For a split. The first stays in this phase.'),
  }),
  'The outcome needs its field: plans, a question, or two parts or more.',
  ({ outcome, plans, drop, question, parts }) =>
    ({ plans: plans.length + drop.length > 0, question, stuck: true, split: parts.length > 1 })[outcome],
);

export const Critique = z.object({
  issues: z.array(
    z.object({ plan: z.string(), severity: z.enum(['blocker', 'warning', 'info']), problem: NonEmptyText }),
  ),
});
