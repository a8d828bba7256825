/** The verifier's part: it judges the truths and the doubts, and code checks the evidence that it gives. */
import { z } from 'zod';
import type { PromptSection } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { clip } from '../../agents/text';
import {
  checkName,
  isDoubt,
  type MustHaveCheck,
  type Verdict,
} from '../../formats/planning/verification/assess';
import { flat } from '../../formats/text/render';
import { isPlanningPath } from '../../model/files/pathKinds';
import { unique } from '../../model/lists';
import type { Phase } from '../../model/planning/project';
import { plannedFiles } from '../../model/progress/conflicts';
import type { RunContext } from '../../runs/context';
import { runAgent } from '../../runs/runAgent';
import { Citation, existingPlaces } from '../shared/citations';

export const LANE = 'Verify';
const MAX_DOUBT_DETAIL = 500;

const Answer = z.object({
  number: z.int(),
  verdict: z.enum(['verified', 'failed', 'human']),
  reason: z.string(),
  evidence: z.array(Citation).default([]),
});
const Judgement = z.object({ truths: z.array(Answer) });

interface Evidence {
  claims: string[];
  checks: MustHaveCheck[];
  data: PromptSection[];
}

interface Question {
  truth: string;
  /** The check in doubt, where it is one. */
  check?: MustHaveCheck;
}

/** A verdict for each claim, and after those one for each doubt. */
export async function judge(
  context: RunContext,
  phase: Phase,
  { claims, checks, data }: Evidence,
): Promise<Verdict[]> {
  const questions: Question[] = [
    ...claims.map((truth) => ({ truth })),
    ...checks.filter(isDoubt).map((check) => ({ truth: doubtText(check), check })),
  ];
  const brief = [
    { label: 'Goal', text: `${phase.title}\n${phase.goal ?? ''}` },
    { label: 'Truths', text: questions.map(({ truth }, index) => `${index + 1}. ${flat(truth)}`).join('\n') },
    { label: 'Files that the plans name', text: unique(phase.plans.flatMap(plannedFiles)).join('\n') },
    { label: 'Checked by code', text: checks.map(checkLine).join('\n') },
    ...data,
  ];
  const { truths } = await runAgent(
    context,
    ROLES.verifier,
    { lane: LANE, instruction: 'Judge every truth, by its number.', data: brief },
    Judgement,
  );
  return Promise.all(
    questions.map(async (question, index) => {
      const answers = truths.filter(({ number }) => number === index + 1);
      const verdict = await verdictOn(context.store.root, question, answers);
      return question.check ? { ...verdict, doubt: checkName(question.check) } : verdict;
    }),
  );
}

export function unjudged(truth: string): Verdict {
  return { truth, verdict: 'human', reason: 'The verifier did not judge it.', evidence: [] };
}

function doubtText(check: MustHaveCheck): string {
  const found = clip(check.detail, MAX_DOUBT_DETAIL);
  return `Doubt: what ${checkName(check)} stands for is met, although code found this: ${found}`;
}

function checkLine({ target, passed, blocking, detail }: MustHaveCheck): string {
  const miss = blocking ? 'FAILED' : 'DOUBT';
  return `${passed ? 'ok' : miss} ${target}: ${detail}`;
}

async function verdictOn(
  root: string,
  { truth, check }: Question,
  answers: z.infer<typeof Answer>[],
): Promise<Verdict> {
  const given = answers.find(({ verdict }) => verdict !== 'verified') ?? answers[0];
  if (!given) return unjudged(truth);
  const existing = await existingPlaces(root, given.evidence);
  // A plan or a summary that says so is a claim, not proof, unless the doubt is about that very file.
  const evidence = existing.filter(({ path }) => !isPlanningPath(path) || check?.files?.includes(path));
  const isUnfounded = evidence.length === 0 || existing.length < given.evidence.length;
  if (given.verdict === 'verified' && isUnfounded)
    return { truth, verdict: 'human', reason: "The verifier's evidence is not in the code.", evidence };
  return { truth, verdict: given.verdict, reason: given.reason, evidence };
}
