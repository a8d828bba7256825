/** What a file in a phase's folder is, by its name. Lookalikes such as `03-UI-REVIEW.md` are nothing. */

// The project's code, as in `PIE-03-01-PLAN.md`.
const CODE = String.raw`(?:[a-z][a-z\d]{1,23}(?:\.\d+)?-)?`;
const NUMBERED_OR_BARE = new RegExp(String.raw`^${CODE}\d|^[a-z]+(?:-fix|-uat|-\d[\w-]*)?\.md$`, 'i');
const PREFIX = String.raw`^(?:${CODE}\d[\d.]*[a-z]?(?:-\d+)?[-_])?`;

const KINDS = {
  plan: /(?:^|[-_])PLAN\.md$|^PLAN-\d[\w-]*\.md$/i,
  summary: /(?:^|[-_])SUMMARY\.md$|^SUMMARY-\d[\w-]*\.md$/i,
  verification: new RegExp(`${PREFIX}VERIFICATION\\.md$`, 'i'),
  validation: new RegExp(`${PREFIX}VALIDATION\\.md$`, 'i'),
  uat: new RegExp(`${PREFIX}(?:HUMAN-)?UAT\\.md$`, 'i'),
  review: new RegExp(`${PREFIX}REVIEW\\.md$`, 'i'),
  fixReport: new RegExp(`${PREFIX}REVIEW-FIX\\.md$`, 'i'),
  context: new RegExp(`${PREFIX}CONTEXT\\.md$`, 'i'),
  research: new RegExp(`${PREFIX}RESEARCH\\.md$`, 'i'),
};

export type FileKind = keyof typeof KINDS;

export function kindOf(name: string): FileKind | undefined {
  const tidy = name.trim().replace(/ \.md$/i, '.md');
  // A plan's name starts with its number. `TEST-PLAN.md` and `EXECUTIVE-SUMMARY.md` are other documents.
  if (!NUMBERED_OR_BARE.test(tidy)) return undefined;
  return (Object.keys(KINDS) as FileKind[]).find((kind) => KINDS[kind].test(tidy));
}
