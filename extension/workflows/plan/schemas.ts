/** What the planner and the checker answer. Numbers, waves and layout are ours to add. */
import { z } from 'zod';
import { withRule } from '../../agents/rule';
import { cleanPath } from '../../formats/text/references';
import { isPlanningPath } from '../../model/files/pathKinds';
import { Question, Words } from '../shared/interview';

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
  name: Words,
  files: list(SourcePath),
  read_first: list(Path),
  action: Words,
  verify: z
    .string()
    .default('')
    .describe(
      'One shell command that exits 0 only when the task is done. For a checkpoint, what the person should do.',
    ),
  acceptance_criteria: list(Words),
  done: z.string().default(''),
  options: z.array(Words).optional().describe('For a decision checkpoint.'),
});

export const PlanDraft = z.object({
  key: Words.describe('A short name of your own for this plan.'),
  objective: Words.describe('Its first sentence is the title.'),
  depends_on: list(Words).describe('Keys of your other plans, or ids of existing ones.'),
  requirements: list(Words),
  decisions: list(Words).describe('The D-NN ids that it carries out.'),
  tdd: z.boolean().default(false),
  files_deleted: list(SourcePath),
  user_setup: list(z.object({ service: Words, why: Words, steps: list(Words) })),
  must_haves: z.object({
    truths: z.array(Words).min(1),
    artifacts: list(
      z.object({
        path: Path,
        provides: Words,
        min_lines: z.int().optional(),
        contains: Words.optional(),
        exports: z.array(Words).optional(),
      }),
    ),
    key_links: list(
      z.object({ from: Path, to: Path, via: Words, pattern: Words.describe('RE2, to be found in `from`.') }),
    ),
  }),
  threats: list(
    z.object({
      threat: Words,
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
  name: Words,
  goal: Words,
  requirements: list(Words),
  decisions: list(Words),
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
    drop: list(Words).describe('In a revision, keys of plans to remove.'),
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
    z.object({ plan: z.string(), severity: z.enum(['blocker', 'warning', 'info']), problem: Words }),
  ),
});
