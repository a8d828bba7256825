/** Where the words around a command say that it is run: "`npm test` passes in web/". */
import { asksOnlySuccess } from './expectation';

// `apps/web/`, with or without its backticks
const SLASHED = String.raw`\x60?(?<slashed>[\w.-]{1,60}(?:/[\w.-]{1,60}){0,8})/\x60?(?![\w*])`;
// "web folder"
const NAMED = String.raw`\x60?(?<named>[\w./-]{1,100})\x60? (?:dir|directory|folder)\b`;
/** `in web/`, `from the api directory` */
const NAMES_FOLDER = new RegExp(String.raw`\b(?:in|from|inside) (?:the )?(?:${SLASHED}|${NAMED})`, 'i');
/** `from the nested repository` */
const NAMES_SOME_PLACE = /\bfrom (?:the|a|an|each) (?!(?:project|repo|repository) root|root|top)/i;
const MEANS_HERE = /^(?:root|project|repo|repository|same|current|this)$/;
/** Tools that act on the folder that they are started in. */
const USES_FOLDER = /^(?:npm|npx|pnpm|yarn|bun|cargo|go|make|pytest|python3?|dotnet|mvn|uv)\b/;

/** `decides` is false where the words name a place, and it is not certain that the command belongs there. */
export function inNamedFolder(
  command: string,
  before: string,
  after: string,
): { command: string; decides: boolean } {
  const [lead, tail] = [before.slice(-200), after.slice(0, 200)];
  if (!USES_FOLDER.test(command)) return { command, decides: true };
  const match = NAMES_FOLDER.exec(lead) ?? NAMES_FOLDER.exec(tail);
  const folder = match?.groups?.['slashed'] ?? match?.groups?.['named'];
  if (!match || folder === undefined)
    return { command, decides: !NAMES_SOME_PLACE.test(`${lead} ${tail.slice(0, 20)}`) };
  if (MEANS_HERE.test(folder) || command.includes(folder)) return { command, decides: true };
  // "Creates files in dist/" and "no errors in src/" say where to look, and not where to run.
  const wordsBefore = match.input.slice(0, match.index);
  if (!asksOnlySuccess(wordsBefore)) return { command, decides: true };
  if (/errors?\W*$/.test(wordsBefore)) return { command, decides: false };
  return { command: `cd ${folder} && ${command}`, decides: true };
}
