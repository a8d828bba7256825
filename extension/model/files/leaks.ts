/** Finds credentials in text. The patterns are narrow, because a false alarm blocks a commit. */
import { either, oneOf } from '../patterns';

// How OpenAI and Anthropic, Stripe, Google, GitLab and npm begin theirs: sk-…, sk_live_…, AIza…, glpat-…, npm_…
const API_KEY = oneOf`sk-(?=[\w-]{0,200}\d)[\w-]{24,255}, [sr]k_live_[A-Za-z\d]{16,255}, AIza[\w-]{35},
  glpat-[\w-]{20}, npm_[A-Za-z\d]{36}`;

const TOKENS: [name: string, pattern: RegExp][] = [
  ['a private key', /-----BEGIN [A-Z ]{0,20}PRIVATE KEY(?: BLOCK)?-----/g],
  ['an AWS access key', /\b(?:AKIA|ASIA)[A-Z\d]{16}\b/g],
  ['a GitHub token', /\b(?:gh[pousr]_[A-Za-z\d]{30,255}|github_pat_\w{40,255})/g],
  ['an API key', new RegExp(String.raw`\b${API_KEY}`, 'g')],
  ['a Slack token', /\bxox[abprs]-[A-Za-z\d-]{16,255}/g],
];
/** The keys that vendors print in their manuals: `AKIAIOSFODNN7EXAMPLE`, `ghp_xxxxxxxxxxxx…`. */
const EXAMPLE_TOKEN = /EXAMPLE|x{12}/i;
/** The mark with which a project tells scanners that a line is harmless. */
const ALLOWED = 'gitleaks:allow';
const SECRET_NAME = oneOf`password, passwd, secret, api[_-]?key, access[_-]?key, token`;
// api_key = "<12 or more characters>"
const ASSIGNED = new RegExp(String.raw`${SECRET_NAME}["']?\s{0,3}[:=]\s{0,3}["']([^"'\s]{12,200})["']`, 'i');
// postgres://ann:<password>@db.example.org
const IN_URL = /\b[a-z+]{2,20}:\/\/[^\s:/@]{1,60}:([^\s:/@]{8,200})@(?!localhost|127\.0\.0\.1)/;
// change-me   your-key-here   ${PASSWORD}
const PLACEHOLDER = either(
  [
    oneOf`example, sample, dummy, fake, test, mock, change.?me, your, placeholder, password, xxx`,
    /[${}<>%*]/,
  ],
  'i',
);

/** Room for the headers of an encrypted key, and the first line of its body. */
const KEY_HEADER_LINES = 5;
// ...   <your key>   ${KEY}   {{ .Values.key }}
const ELISION = /\.\.\.|…|<|\$\{|\{\{/;

export interface Leak {
  line: number;
  what: string;
  /** Enough to find it by, and no more. */
  masked: string;
}

export function findLeaks(text: string): Leak[] {
  const lines = text.split('\n');
  return lines.flatMap((source, index) => {
    if (source.includes(ALLOWED) || isKeyWithoutBody(lines, index)) return [];
    const [what, secret] = leakIn(source) ?? [];
    return what && secret ? { line: index + 1, what, masked: `${secret.slice(0, 4)}…` } : [];
  });
}

/** Manuals and templates show the header of a private key, with a gap where the key would be. */
function isKeyWithoutBody(lines: readonly string[], index: number): boolean {
  const [what] = leakIn(lines[index] ?? '') ?? [];
  const following = lines.slice(index, index + KEY_HEADER_LINES).join('\n');
  const body = following.slice(following.indexOf('PRIVATE KEY'));
  return what === 'a private key' && ELISION.test(body) && !/[A-Za-z\d+/]{24}/.test(body);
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
    const secret = line.match(pattern)?.find((token) => !EXAMPLE_TOKEN.test(token));
    if (secret) return [what, secret];
  }
  const value = ASSIGNED.exec(line)?.[1] ?? IN_URL.exec(line)?.[1] ?? '';
  return /\d/.test(value) && /[a-z]/i.test(value) && !PLACEHOLDER.test(value)
    ? ['a password or key', value]
    : undefined;
}
