/** `v1.0-MILESTONE-AUDIT.md`. */
import type { MilestoneAudit } from '../../../model/planning/documents';
import type { RequirementResult } from '../../../model/progress/audit';
import { FrontMatter } from '../../text/frontMatter';
import { noProblems, type Parser } from '../../text/parser';
import { requirementIds } from '../../text/references';
import { bullets, code, inline, section, table, withFrontMatter } from '../../text/render';
import { asList, asRecord, asText, type Yaml } from '../../text/yaml';

const STATUSES = ['passed', 'tech_debt', 'gaps_found'] as const;

export const parseAudit: Parser<MilestoneAudit> = (text, path) => {
  const front = new FrontMatter(text);
  const gaps = asRecord(front.value('gaps'));
  // The 4 of "3/4"
  const phaseCount = /\/\s*(\d+)/.exec(asText(asRecord(front.value('scores'))['phases']))?.[1];
  const words = (item: Yaml) =>
    typeof item === 'string' ? item : Object.values(asRecord(item)).map(asText).join(' ');
  const value: MilestoneAudit = {
    path,
    line: 1,
    status: STATUSES.find((status) => status === front.word('status')) ?? 'unknown',
    phaseCount: phaseCount ? Number(phaseCount) : null,
    unmet: asList(gaps['requirements']).flatMap((item) =>
      requirementIds(asText(asRecord(item)['id'] ?? item)),
    ),
    broken: [...asList(gaps['integration']), ...asList(gaps['flows'])].map(words),
  };
  return { value, problems: noProblems };
};

/** A link between phases, or a flow through several. */
export interface Connection {
  what: string;
  /** `unproven` is where the model says that it works, and cites no code that exists. */
  status: 'works' | 'broken' | 'unproven';
  reason: string;
  evidence: string[];
}

export interface Audit {
  version: string;
  status: (typeof STATUSES)[number];
  requirements: RequirementResult[];
  phases: { id: string; title: string; status: string; isVerified: boolean; debt: string[] }[];
  links: Connection[];
  flows: Connection[];
  /** Null where they were not run. */
  tests: { command: string; passed: boolean } | null;
}

function score<T>(items: readonly T[], isMet: (item: T) => boolean): string {
  return `${items.filter(isMet).length}/${items.length}`;
}

export function renderAudit(
  { version, status, requirements, phases, links, flows, tests }: Audit,
  at: Date,
): string {
  const works = (connection: Connection) => connection.status === 'works';
  const broken = (all: Connection[]) =>
    all.filter((one) => one.status === 'broken').map(({ what, reason }) => `${what}: ${reason}`);
  const failingTests = tests?.passed === false ? [`The project's tests pass: "${tests.command}" fails.`] : [];
  const unmet = requirements.filter((one) => one.status !== 'satisfied');
  const indebted = phases.filter(({ debt }) => debt.length > 0);
  const keys = {
    milestone: version,
    audited: at.toISOString(),
    status,
    scores: {
      requirements: score(requirements, (one) => one.status === 'satisfied'),
      phases: score(phases, ({ isVerified }) => isVerified),
      integration: score(links, works),
      flows: score(flows, works),
    },
    gaps: {
      requirements: unmet.map(gapEntry),
      integration: [...failingTests, ...broken(links)],
      flows: broken(flows),
    },
    tech_debt: indebted.map(({ id, debt }) => ({ phase: id, items: debt })),
  };
  const connections = (all: Connection[]) =>
    table(
      ['What', 'Result', 'Why', 'Evidence'],
      all.map((one) => [one.what, one.status, one.reason, one.evidence.join(', ')]),
    );
  return withFrontMatter(
    keys,
    `# Milestone ${inline(version)} Audit`,
    section(
      '## Requirements',
      table(
        ['Requirement', 'Phase', 'Result', 'Why'],
        requirements.map((one) => [one.id, one.phase ?? '—', one.status, one.evidence]),
      ),
    ),
    section(
      '## Phases',
      table(
        ['Phase', 'Status'],
        phases.map((one) => [one.title, one.status]),
      ),
    ),
    section(
      '## Tests',
      tests ? `${code(tests.command)} ${tests.passed ? 'passes' : 'fails'}.` : 'None were run.',
    ),
    section('## Integration', connections(links)),
    section('## Flows', connections(flows)),
    section(
      '## Tech Debt',
      bullets(indebted.flatMap(({ title, debt }) => debt.map((item) => `${title}: ${item}`))),
    ),
  );
}

function gapEntry({ id, status, phase, claimedBy, completedBy, verification, evidence }: RequirementResult) {
  return {
    id,
    status,
    phase,
    claimed_by_plans: claimedBy,
    completed_by_plans: completedBy,
    verification_status: verification,
    evidence,
  };
}
