/** Is a piece of text a command? A sentence is valid bash too, so the parser alone cannot say. */
import type { Command, Script, SyntaxNode } from 'unbash';
import { either, oneOf } from '../../model/patterns';
import { isSearch } from './programs';
import { anyOf, commandsIn, nodesIn, operandsOf, parseScript, programOf } from './syntax';

/** These mean something with no argument at all. */
const RUNS_ALONE = anyOf('pytest tsc vitest jest mocha mypy pyright rspec ctest phpunit tox flake8 rubocop');
const TOOL = anyOf(String.raw`
  npm npx pnpm yarn bun bunx node deno tsx ts-node eslint prettier biome vite playwright prisma turbo nx ng
  python[\d.]* pip3? uv uvx poetry pipenv ruff black alembic uvicorn flask gofmt golangci-lint cargo rustc
  cmake dotnet mvn gradle java javac swift swiftlint xcodebuild flutter dart ruby bundle rake rails php composer
  mix bash sh zsh pwsh grep egrep rg ls wc cmp jq yq awk sed cd git gh curl wget docker docker-compose helm
  kubectl terraform shellcheck actionlint yamllint markdownlint xmllint octave matlab Rscript gcc g\+\+ clang
  zig mkdir chmod cp mv rm ln sudo printf stat xargs tr du pushd popd \[ \. :`);
/** Programs whose name can also start a sentence. */
const ENGLISH_TOOL = anyOf(`
  test find make just go cat head tail diff file sort echo source export set which command env timeout touch
  sleep kill exit true false tree tar unzip wait trap unset`);
/** `go vet`, `make lint`, `just check`; but not `make sure` or `go to`. */
const SUBCOMMAND = anyOf(String.raw`
  build tests? vet lint fmt format \w*check mod generate run tool list install ci all verify clean dev sanity`);

/** An unquoted word with which a command ends and a sentence about it begins. */
const SENTENCE_WORD = anyOf(String.raw`
  exits? exited shows? should must will may might can returns? outputs prints pass(?:es|ed)? succeeds? contains?
  exists? compiles works? reports completes fails? is are was has have the that and or with without sure to no
  not does for from in on if when then still now also successfully correctly cleanly produces finds matches lists
  displays runs builds starts creates generates includes confirms? verifies gives yields renders resolves
  installs loads opens triggers executes finishes stays remains green expects? expected it of both after before at against via under
  - — – → -> => >= ≥ ✓`);
const SHOWS_OR_RUNS = oneOf`git show, npm show, pip3? show, helm show, (?:npm|pnpm|yarn) run \S+`;
const SEARCH_WITH_PATTERN = String.raw`(?:e?grep|rg)(?: -\S+)* (?!for$)\w+`;
/** A sentence word that is a subcommand or an operand here: `git show`, `grep pass`, `sort -`. */
const TAKES_ANY_WORD = new RegExp(`^(?:${SHOWS_OR_RUNS}|${SEARCH_WITH_PATTERN})$`);
const FREE_TEXT = anyOf(String.raw`echo printf test \[`);

/** A command to fill in. */
const PLACEHOLDER = either(
  [
    // <name>   {id}   [options]
    /<[a-z][\w -]{0,40}>|(?<![$@^%])\{[a-z_]{1,40}\}|\s\[[a-z-]{2,40}\]/,
    // ...   path/to/x
    /\s\.\.\.(?:\s|$)|…|path\/to\//,
  ],
  'i',
);
// ./scripts/check.sh   ./gradlew   node_modules/.bin/tsc
const SCRIPT_PATH = /^(?:\.{1,2}\/|~\/|\/)\S*(?:\.sh|\/gradlew|\/mvnw)$|(?:^|\/)\.?bin\/[\w.-]+$/;
// README.md   src/app.ts   docs/
const DATA_FILE = /\.(?:md|json|ya?ml|toml|txt|html|css|svg|png|lock|tsx|jsx|ts|go|rs|cs|java)$|\/$/;

/** How sure the context is that the text is a command: `declared` for a block that is marked as one. */
export type Marking = 'declared' | 'quoted' | 'bare';

export function isCommand(text: string, marking: Marking): boolean {
  const script = parseScript(text);
  if (!script?.commands.length || hasPlaceholder(text, script)) return false;
  const own = new Set(nodesIn(script).flatMap((node) => (node.type === 'Function' ? node.name.text : [])));
  const opensWell = script.commands.every(({ command }, index) => {
    const first = firstStep(command);
    if (first.type !== 'Command') return first.type !== 'Subshell' || commandsIn(first).some(isKnown);
    return own.has(programOf(first)) || namesProgram(first, marking, index > 0 || first !== command);
  });
  if (!opensWell) return false;
  if (marking === 'quoted') return !isFragment(script);
  return !commandsIn(script).some((command) => turnsIntoSentence(command, marking));
}

function firstStep(node: SyntaxNode): SyntaxNode {
  const first = node.type === 'AndOr' || node.type === 'Pipeline' ? node.commands[0] : undefined;
  return first ? firstStep(first) : node;
}

function hasPlaceholder(text: string, script: Script): boolean {
  const hasHereDocument = nodesIn(script).some(({ type }) => type === 'HereDoc');
  const unquoted = text.replace(/"(?:[^"\\]|\\.)*"|'[^']*'|(?:^|\s)#.*/g, '""');
  return !hasHereDocument && PLACEHOLDER.test(unquoted);
}

function isKnown({ name }: Command): boolean {
  return isTool(name?.text ?? '');
}

export function isTool(word: string): boolean {
  return TOOL.test(word) || RUNS_ALONE.test(word) || ENGLISH_TOOL.test(word);
}

function namesProgram(command: Command, marking: Marking, isInScript: boolean): boolean {
  const { name, args } = command;
  // On its own, `DEBUG=true` is a setting that the text talks about.
  if (!name) return marking !== 'quoted' || isInScript;
  // `[ ] Buy milk` is a checkbox, and no test.
  if (name.text === '[') return args.length > 1 && args.at(-1)?.text === ']';
  if (marking === 'declared')
    return isKnown(command) || (/^["$~]|^[a-z./][\w./+-]*$/.test(name.text) && !isRemark(name.text));
  if (RUNS_ALONE.test(name.text) || SCRIPT_PATH.test(name.text)) return true;
  if (/^\.{1,2}\//.test(name.text))
    return !DATA_FILE.test(name.text) && (args.length > 0 || marking === 'bare');
  if (marking === 'bare' && /^(?:true|false|exit)$/.test(name.text)) return args.length < 2;
  if (args.length === 0) return false;
  if (!ENGLISH_TOOL.test(name.text)) return TOOL.test(name.text);
  if (marking === 'quoted' && /^(?:make|just|which)$/.test(name.text)) return true;
  if (marking === 'quoted' && /^(?:export|set|exit|true|false)$/.test(name.text)) return isInScript;
  const first = args[0]?.text ?? '';
  const isSubcommand = /^(?:go|make|just)$/.test(name.text) && SUBCOMMAND.test(first);
  const looksLikeArgument =
    /[-./"'$!=*]|^\d+$/.test(first) || /^(?:cat|head|tail) [A-Z]\w+$/.test(`${name.text} ${first}`);
  const isPlainEcho = name.text === 'echo' && (isInScript || args.length === 1);
  return isSubcommand || looksLikeArgument || isPlainEcho;
}

function isRemark(word: string): boolean {
  return /^(?:manual(?:ly)?|n\/a|none|todo|tbd|see|visual)$/.test(word) || DATA_FILE.test(word);
}

/** `grep -c` or `diff -r`, named in passing with nothing to work on. */
function isFragment(script: Script): boolean {
  const [statement] = script.commands;
  const first = statement ? firstStep(statement.command) : undefined;
  if (first?.type !== 'Command' || first.redirects.some(({ operator }) => operator.startsWith('<')))
    return false;
  const program = programOf(first);
  const operands = operandsOf(first).length;
  if (program === 'cd') return script.commands.length === 1 && statement?.command === first;
  const searchesFolder =
    program !== 'grep' || first.args.some(({ text }) => /^-[a-zA-Z]{0,8}[rR]/.test(text));
  if (isSearch(first)) return operands < (searchesFolder ? 1 : 2);
  if (program === 'tr') return true;
  if (/^(?:diff|cmp|sed|awk|jq|cp|mv|ln|helm)$/.test(program)) return operands < 2;
  const checksVersion = first.args.some(({ text }) => /^--(?:version|test)$/.test(text));
  return (
    /^(?:bash|sh|node|python3?|cat|head|tail|wc|test|tar|unzip)$/.test(program) &&
    operands === 0 &&
    !checksVersion
  );
}

/** Whether a sentence takes over from the command, as at `passes` in `npm test passes`. */
function turnsIntoSentence(command: Command, marking: Marking): boolean {
  const program = command.name?.text ?? '';
  const isFreeText = FREE_TEXT.test(program) && (marking === 'declared' || program !== 'test');
  if (isFreeText) return false;
  const words = command.args.map(({ text }) => text);
  return words.some((word, index) => {
    if (marking === 'bare' && (word.startsWith('`') || /^[\w:-]+,$/.test(word))) return true;
    if (!SENTENCE_WORD.test(word.replace(/[.,:]$/, ''))) return false;
    const isStandardInput = word === '-' && (marking === 'declared' || index === words.length - 1);
    const isFlagValue = /^-(?:[kmtef]|run|name)$/.test(words[index - 1] ?? '');
    const isOperand = index < 8 && TAKES_ANY_WORD.test([program, ...words.slice(0, index + 1)].join(' '));
    return !isStandardInput && !isFlagValue && !isOperand;
  });
}

/** `npm`, `./run`, `[ -f`, `CI=1`. Most sentences open with a capital, and need not be parsed. */
const MAY_OPEN_COMMAND = /^[a-z./~[(!$]|^\w+=|^Rscript/;
/** One word of a line, with its quoted parts: `--name="a b"`. */
const WORD = /(?:"(?:[^"\\]|\\[^])*"|'[^']*'|[^\s"'])+/g;

/** The command that a sentence opens with: `npm test`, of `npm test passes (all 12)`. */
export function leadingCommand(line: string): string | null {
  if (!MAY_OPEN_COMMAND.test(line)) return null;
  if (isCommand(line, 'bare')) return line;
  // The sentence itself need not be valid bash, so it is cut off before the parser sees it.
  const words = [...line.slice(0, 2000).matchAll(WORD)];
  const breaks = words.filter(([word], index) => {
    const followsComma = /\w,$/.test(words[index - 1]?.[0] ?? '');
    return followsComma || word.startsWith('(') || SENTENCE_WORD.test(word.replace(/[.,:;]$/, ''));
  });
  const heads = breaks.slice(0, 3).map(({ index }) => line.slice(0, index).trimEnd().replace(/[,:]$/, ''));
  return heads.findLast((head) => isCommand(head, 'bare') && isCommand(head, 'quoted')) ?? null;
}
