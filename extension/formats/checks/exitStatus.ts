/** Can a script, as it stands, end with an exit code that says the work is wrong? */
import type { AndOr, Command, Pipeline, Script, Statement, SyntaxNode } from 'unbash';
import { anyOf, commandsIn, nodesIn, operandsOf, parseScript, programOf, wordsOf } from './syntax';

/** `set -e` and `set -o pipefail`. */
export interface ShellOptions {
  errexit: boolean;
  pipefail: boolean;
}

/** The ways in which a piece of script can end. */
interface Endings {
  passes: boolean;
  fails: boolean;
  /** It ends the whole shell with a failure, which no later step can hide. */
  exitsFailing: boolean;
}

const PASSES: Endings = { passes: true, fails: false, exitsFailing: false };
const EITHER: Endings = { ...PASSES, fails: true };

/** These report or prepare. If one fails, that says nothing about the work. */
const NEVER_JUDGES = anyOf(`
  true : echo printf yes seq wc sort uniq cut tr tee column nl less more pwd date sleep du df tree whoami
  cd pushd popd export unset set shopt trap local declare mkdir touch rm mktemp kill pkill deactivate`);
const SHOWS_FILES = anyOf('cat head tail ls');
const GIT_REPORTS = anyOf('status log diff branch shortlog ls-files');
const GIT_VERDICT_FLAG = anyOf('--exit-code --quiet --check --error-unmatch');

export function shellOptions(script: Script): ShellOptions {
  const settings = commandsIn(script)
    .filter((command) => programOf(command) === 'set')
    .flatMap(wordsOf);
  return {
    errexit: settings.some((word) => /^-[a-z]{0,8}e|^errexit$/.test(word)),
    pipefail: settings.includes('pipefail'),
  };
}

export function mayFail(node: SyntaxNode, options: ShellOptions): boolean {
  const { fails, exitsFailing } = endings(node, options);
  return fails || exitsFailing;
}

/** Whether its failure would be lost if another statement followed it. */
export function failsQuietly(node: SyntaxNode, options: ShellOptions): boolean {
  return endings(node, options).fails;
}

function endings(node: SyntaxNode, options: ShellOptions): Endings {
  switch (node.type) {
    case 'Script':
    case 'CompoundList':
      return ofList(node.commands, options);
    case 'Statement':
      return node.background ? PASSES : endings(node.command, options);
    case 'Redirected':
      return endings(node.command, options);
    case 'BraceGroup':
      return endings(node.body, options);
    case 'Subshell':
      return { ...PASSES, fails: mayFail(node.body, options) };
    case 'For':
    case 'ArithmeticFor':
    case 'While':
      return { ...endings(node.body, options), passes: true };
    case 'If': {
      const branches = [node.then, ...node.elif.map(({ then }) => then), node.else];
      return anyBranch(branches.map((branch) => (branch ? endings(branch, options) : PASSES)));
    }
    case 'Case':
      return anyBranch([PASSES, ...node.items.map(({ body }) => endings(body, options))]);
    case 'AndOr':
      return ofChain(node, options);
    case 'Pipeline':
      return ofPipeline(node, options);
    case 'Command':
      return ofCommand(node, options);
    case 'Function':
      return PASSES;
    default:
      return EITHER;
  }
}

function anyBranch(branches: Endings[]): Endings {
  return {
    passes: branches.some(({ passes }) => passes),
    fails: branches.some(({ fails }) => fails),
    exitsFailing: branches.some(({ exitsFailing }) => exitsFailing),
  };
}

function ofList(statements: readonly Statement[], options: ShellOptions): Endings {
  let last = PASSES;
  let exitsFailing = false;
  for (const statement of statements) {
    const code = exitCode(statement.command);
    const repeatsStatus = code === '' || code === '$?';
    if (repeatsStatus && statement !== statements[0])
      return { passes: false, fails: false, exitsFailing: exitsFailing || last.fails };
    last = endings(statement, options);
    exitsFailing ||= last.exitsFailing || (options.errexit && last.fails);
    if (!last.passes && !last.fails) break;
  }
  return { ...last, exitsFailing };
}

function ofChain({ commands, operators }: AndOr, options: ShellOptions): Endings {
  let soFar = PASSES;
  for (const [index, command] of commands.entries()) {
    const onFailure = operators[index - 1] === '||';
    if (onFailure ? !soFar.fails : !soFar.passes) continue;
    const skipped = onFailure ? { ...soFar, fails: false } : { ...soFar, passes: false };
    soFar = anyBranch([skipped, endings(command, options)]);
  }
  return soFar;
}

function ofPipeline(pipeline: Pipeline, options: ShellOptions): Endings {
  if (isNegated(pipeline)) return EITHER;
  const deciding = options.pipefail ? pipeline.commands : pipeline.commands.slice(-1);
  return { ...PASSES, fails: deciding.some((command) => mayFail(command, options)) };
}

export function isNegated({ prefixes }: Pipeline): boolean {
  return prefixes.some(({ type }) => type === 'Negation');
}

/** The argument of an `exit`, which may be empty. Null for anything else. */
function exitCode(node: SyntaxNode): string | null {
  return node.type === 'Command' && programOf(node) === 'exit' ? (wordsOf(node)[1] ?? '') : null;
}

function ofCommand(command: Command, options: ShellOptions): Endings {
  const code = exitCode(command);
  if (code !== null) return { passes: false, fails: false, exitsFailing: code !== '0' };
  if (programOf(command) === 'false') return { ...EITHER, passes: false };
  if (command.name) return judges(command) ? EITHER : PASSES;
  // `out=$(npm test)` exits as its substitution does.
  const substitution = nodesIn(command).find((node) => node.type === 'Script');
  return { ...PASSES, fails: substitution !== undefined && mayFail(substitution, options) };
}

function judges(command: Command): boolean {
  const [program = '', ...args] = wordsOf(command);
  const operands = operandsOf(command);
  if (SHOWS_FILES.test(program)) return operands.some((operand) => !/^\+?\d+$|^\.$/.test(operand));
  switch (program) {
    case 'git':
      return !GIT_REPORTS.test(gitAction(args)) || args.some((word) => GIT_VERDICT_FLAG.test(word));
    case 'find':
      return args.includes('+');
    case 'awk':
      return args.some((word) => /\bexit\b|^-f$/.test(word));
    case 'sed':
      return args.some((word) => /[qQ] ?[1-9]/.test(word));
    case 'bash':
    case 'sh': {
      const inline = args[0] === '-c' ? parseScript(args[1] ?? '') : null;
      return inline === null || mayFail(inline, shellOptions(inline));
    }
    case 'gofmt':
      return !args.includes('-l');
    case 'source':
    case '.':
      return !operands[0]?.endsWith('activate');
    default:
      return !NEVER_JUDGES.test(program);
  }
}

/** `status`, of `git -C web status --short`. */
export function gitAction(args: readonly string[]): string {
  return args.find((word, index) => !word.startsWith('-') && !/^-[Cc]$/.test(args[index - 1] ?? '')) ?? '';
}
