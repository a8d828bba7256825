/** Finds credentials in text. The patterns are narrow, because a false alarm blocks a commit. */

const TOKENS: [name: string, pattern: RegExp][] = [
  ['a private key', /-----BEGIN [A-Z ]{0,20}PRIVATE KEY(?: BLOCK)?-----/],
  ['an AWS access key', /\b(?:AKIA|ASIA)[A-Z\d]{16}\b/],
  ['a GitHub token', /\b(?:gh[pousr]_[A-Za-z\d]{30,255}|github_pat_\w{40,255})/],
  [
    'an API key',
    /\b(?:sk-(?=[\w-]{0,200}\d)[\w-]{24,255}|[sr]k_live_[A-Za-z\d]{16,255}|AIza[\w-]{35}|glpat-[\w-]{20}|npm_[A-Za-z\d]{36})/,
  ],
  ['a Slack token', /\bxox[abprs]-[A-Za-z\d-]{16,255}/],
];
const ASSIGNED =
  /(?:password|passwd|secret|api[_-]?key|access[_-]?key|token)["']?\s{0,3}[:=]\s{0,3}["']([^"'\s]{12,200})["']/i;
const IN_URL = /\b[a-z+]{2,20}:\/\/[^\s:/@]{1,60}:([^\s:/@]{8,200})@(?!localhost|127\.0\.0\.1)/;
const PLACEHOLDER = /example|sample|dummy|fake|test|mock|change.?me|your|placeholder|password|xxx|[${}<>%*]/i;

export interface Leak {
  line: number;
  what: string;
  /** Enough to find it by, and no more. */
  masked: string;
}

export function findLeaks(text: string): Leak[] {
  return text.split('\n').flatMap((source, index) => {
    const [what, secret] = leakIn(source) ?? [];
    return what && secret ? { line: index + 1, what, masked: `${secret.slice(0, 4)}…` } : [];
  });
}

/** The text with each credential in it hidden. */
export function maskLeaks(text: string): string {
  const mask = (line: string): string => {
    const [, secret] = leakIn(line) ?? [];
    return secret ? mask(line.replaceAll(secret, '[secret]')) : line;
  };
  return text.split('\n').map(mask).join('\n');
}

function leakIn(line: string): [what: string, secret: string] | undefined {
  for (const [what, pattern] of TOKENS) {
    const secret = pattern.exec(line)?.[0];
    if (secret) return [what, secret];
  }
  const value = ASSIGNED.exec(line)?.[1] ?? IN_URL.exec(line)?.[1] ?? '';
  return /\d/.test(value) && /[a-z]/i.test(value) && !PLACEHOLDER.test(value)
    ? ['a password or key', value]
    : undefined;
}
