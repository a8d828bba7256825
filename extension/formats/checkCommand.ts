/** Tells a check that can be run from one that only describes what to look for. */
import type { TaskEntry } from '../model/lookup';
import { element } from './planTasks';

const TOOLS = new Set(
  `npm npx pnpm yarn bun bunx node deno tsc tsx vitest jest eslint prettier python python3 pytest uv poetry ruff mypy pip
  go gofmt golangci-lint cargo make just cmake ctest dotnet mvn gradle java swift xcodebuild flutter dart ruby bundle rake
  rspec php composer mix bash sh zsh pwsh test [ [[ ! grep egrep rg find ls cat head tail wc diff cmp jq awk sed cd git curl
  docker helm kubectl terraform shellcheck true false exit echo for if timeout env`.split(/\s+/),
);
const PROSE =
  /(?:^|\s)(?:exits?(?<![;&|{]\s?exit|^exit|then exit)|shows?(?<!git show)|should|must|returns?|outputs|prints|pass(?:es)?|succeeds|contains|exists|compiles|works|reports|completes|fails|is|are|has|the|that|and|with|without|sure|to|no)(?=$|[\s.,;:])/i;
const SUCCEEDS =
  /^(?:run:? )?`([^`]+)`(?: (?:passes|succeeds|exits(?: with)?(?: code)? 0|should pass))?\.?$/i;

/** What a task gives as its check, command or prose. */
export function checkText({ plan, task }: TaskEntry): string | null {
  return (plan ? task.field('verify') : task.tags.verify) || null;
}

/** The shell command that a check consists of, or null where it is prose. When in doubt, it is prose. */
export function checkCommand(check: string | null): string | null {
  if (check === null) return null;
  const automated = element(check, 'automated');
  const text = (automated ?? check).trim();
  const marked = /^```\w*\n([^`]+)\n[ \t]*```$/.exec(text)?.[1] ?? SUCCEEDS.exec(text)?.[1];
  const lines = (marked ?? text)
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));
  const script = lines.join('\n');
  const bare = script.replace(/"(?:[^"\\]|\\.)*"|'[^']*'/gs, '""').replace(/ #.*/g, '');
  const declared = marked !== undefined || automated !== null;
  if (
    !script ||
    !startsCommand(script, declared) ||
    (marked === undefined && !bare.includes('<<') && PROSE.test(bare))
  )
    return null;

  // A shell reports only the last line's exit code, so separate commands are chained.
  const separate = bare.split('\n').length === lines.length && !/(&&|\||\\|\bdo|\bthen|[{(])$|<</m.test(bare);
  if (!separate) return marked?.trim() ?? text;
  if (!lines.every((line) => startsCommand(line, declared))) return null;
  return lines.length === 1 ? script : lines.map((line) => line.replace(/ #[^"']*$/, '').trim()).join(' && ');
}

function startsCommand(text: string, declared: boolean): boolean {
  const [word = ''] = text.replace(/^\(\s?/, '').split(/\s/, 1);
  return (
    TOOLS.has(word) || /^(\.{1,2}\/|[A-Za-z_]+=)/.test(word) || (declared && /^[a-z./$][\w./$-]*$/.test(word))
  );
}
