/** What the index lacks, in sentences, so that nobody takes its silence for absence. */
import { posix } from 'node:path';
import { endingOf, languageName } from '../../formats/code/languages';
import { hasSymbols } from '../../formats/code/symbols';
import { count, groupBy } from '../../model/lists';
import type { CodeSurvey } from './survey';

const MAX_NAMED = 3;
const MAX_KINDS = 6;
const MAX_PROBLEMS = 20;
/** Languages and frameworks in which people write servers, and whose routes are not followed. */
const WITHOUT_ROUTES = new Set([
  'Java',
  'Kotlin',
  'Scala',
  'C#',
  'Rust',
  'Ruby',
  'PHP',
  'Elixir',
  'django',
  '@nestjs/core',
  'nuxt',
]);

function some(names: readonly string[], limit = MAX_NAMED): string {
  const more = names.length > limit ? ` and ${names.length - limit} more` : '';
  return names.slice(0, limit).join(', ') + more;
}

/** How many of `paths` there are of each kind, the commonest first. */
export function tally(
  paths: readonly string[],
  kindOf: (path: string) => string | undefined,
): [string, number][] {
  const kinds = groupBy(
    paths.flatMap((path) => kindOf(path) ?? []),
    (kind) => kind,
  );
  return [...kinds]
    .map(([kind, members]): [string, number] => [kind, members.length])
    .sort((a, b) => b[1] - a[1]);
}

export function notIndexed(
  { files, manifests, routing, skipped, unread }: CodeSurvey,
  frameworks: readonly string[],
): string[] {
  const paths = files.map(({ path }) => path);
  const languages = (among: string[]) => tally(among, languageName).map(([language]) => language);
  const kinds = tally(skipped.otherKinds, (path) => endingOf(path) || posix.basename(path));
  const counted = (list: readonly string[], what: string) => `${count(list.length, 'file')} ${what}`;

  const lists: [lead: string, names: readonly string[], limit?: number][] = [
    [
      'Routes, if any, in',
      [...languages(paths), ...frameworks].filter((name) => WITHOUT_ROUTES.has(name)),
      MAX_KINDS,
    ],
    ['Exports and imports in', languages(paths.filter((path) => !hasSymbols(path))), MAX_KINDS],
    ['The prefix, if any, of routers that nothing was seen to mount, in', routing.unmounted],
    ['Parts of paths that are set at run time, shown as …, in', routing.incomplete],
    [`${counted(unread, 'too large, minified or not text')}:`, unread],
    [`${counted(skipped.generated, 'generated or built')}:`, skipped.generated, 2],
    [
      `${counted(skipped.otherKinds, 'of other kinds')}:`,
      kinds.map(([kind, size]) => `${kind} (${size})`),
      MAX_KINDS,
    ],
  ];
  const problems = [
    ...manifests.flatMap(({ path, problems = [] }) =>
      problems.map(({ line, cause }) => `${path}:${line}: ${cause}`),
    ),
    ...routing.failures,
  ];
  return [
    ...lists
      .filter(([, names]) => names.length)
      .map(([lead, names, limit]) => `${lead} ${some(names, limit)}`),
    ...(skipped.namedForSecrets.length ? [counted(skipped.namedForSecrets, 'named for secrets')] : []),
    ...(skipped.agentTooling.length ? [counted(skipped.agentTooling, 'of installed agent tooling')] : []),
    ...problems.slice(0, MAX_PROBLEMS),
    ...(problems.length > MAX_PROBLEMS ? [`${problems.length - MAX_PROBLEMS} more such problems`] : []),
  ];
}
