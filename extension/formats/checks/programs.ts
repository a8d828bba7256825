/** What a command does, as far as its name and arguments tell. */
import type { Command, SyntaxNode } from 'unbash';
import { either, oneOf } from '../../model/patterns';
import { gitAction } from './exitStatus';
import { anyOf, commandsIn, operandsOf, programOf, wordsOf } from './syntax';

const SEARCHES = anyOf('grep egrep fgrep rg ag');
const PACKAGE_MANAGER = anyOf('npm pnpm yarn bun');
const TASK_RUNNER = anyOf('npm pnpm yarn bun make just task turbo nx composer');
/** Flags whose value is no subcommand: `web` in `npm --prefix web run dev`. */
const TAKES_VALUE = anyOf(
  '--prefix --cwd --dir --filter --workspace workspace -w -C -F -f --file -n --namespace --profile --env-file',
);

const SERVING = oneOf`dev, start, serve, server, preview, storybook, watch, up`;
/** Script names such as `dev`, `start:prod`, `docs:serve` and `test:watch`. */
const SERVING_SCRIPT = either([`^${SERVING}(?:$|[:-])`, /[:-](?:serve|watch)$/]);
// `web:dev` and `test:ui`, but not `build:dev`
const SERVING_SUFFIX = /^(?!build|test|lint|check|db|migrate|prisma)[\w-]+:(?:dev|start|preview)$|^test:ui$/;
const FINITE_SCRIPT = /[:-](?:build|test|check|lint|setup|install)$/;

/** Each is matched against the program and its operands. */
const SERVER = anyLine(
  'vite(?! (?:.* )?(?:build|optimize)\\b)(?: .*)?',
  '(?:next|nuxt|nuxi|astro|remix|gatsby|wrangler|netlify|vercel|tauri|expo|nest|fastapi|storybook) (?:dev|develop|start|preview)\\b.*',
  '(?:ng|webpack|mkdocs|jekyll|hugo|rails|react-scripts|react-native|mix) (?:serve|server|s|start|phx\\.server)(?: .*)?',
  '(?:nodemon|uvicorn|gunicorn|hypercorn|http-server|live-server|serve|http\\.server|webpack-dev-server|ts-node-dev|air|watch|ptw|ngrok|electron)(?: .*)?',
  '(?:dotnet|flask|flutter|streamlit) (?:run|watch)\\b.*',
  '(?:cargo|tsx|vitest|gh run) (?:watch|dev|tauri dev)\\b.*',
  '(?:docker compose|docker-compose|podman-compose) (?:up|start|restart|watch)\\b.*',
  '.*\\b(?:runserver|bootRun|spring-boot:run|quarkus:dev|artisan serve|prisma studio|cypress open|kubectl port-forward|jupyter (?:lab|notebook))\\b.*',
  '(?:node|tsx|ts-node|bun|python[\\d.]*|go run) (?:\\S*/)?server(?:\\.[cm]?[jt]s|\\.py|\\.go)?',
);
const PUBLISHER = anyLine(
  '(?:npm|pnpm|yarn|bun|cargo|poetry|uv|vsce|ovsx|lerna|changeset|jsr|deno|wrangler) (?:publish|unpublish|version)\\b.*',
  '(?:docker|podman|helm|gem|dotnet nuget|twine) (?:push|upload|login)\\b.*',
  '(?:kubectl|terraform|tofu|pulumi|helm) (?:apply|create|delete|destroy|up|install|uninstall|upgrade|rollback|rollout|patch|scale|drain|exec|edit)\\b.*',
  'gh \\w+ (?:create|merge|delete|edit|close|upload|run|comment)\\b.*',
  '(?:vercel|netlify|firebase|fly|flyctl|wrangler|cdk|sam|serverless|sls|gcloud|mvn|mvnw|supabase|railway|flash) (?:\\S+ )?deploy\\b.*',
  '(?:vercel|semantic-release|release-it|goreleaser|ssh|scp|ansible-playbook|(?:deploy|release|publish)[\\w-]*\\.sh)(?: .*)?',
  '(?:ba)?sh (?:\\S*/)?(?:deploy|release|publish)[\\w-]*\\.sh(?: .*)?',
);
const PUBLISHING_SCRIPT = /(?:^|[:-])(?:deploy|publish|release|push)(?:$|[:-])/;
const GIT_READS = anyOf(`
  status log diff show grep ls-files ls-tree ls-remote rev-parse rev-list check-ignore check-attr cat-file
  describe blame shortlog merge-base diff-tree diff-index show-ref for-each-ref fsck`);
/** These list when they are given no name, and write when they are. */
const GIT_LISTS = anyOf('tag branch remote');

function anyLine(...patterns: string[]): RegExp {
  return new RegExp(`^(?:${patterns.join('|')})$`);
}

/** `docker compose up`, of `docker compose -f a.yml up -d`. Only the start of a line says what it does. */
function gist(command: Command): string[] {
  const words = wordsOf(command).slice(0, 12);
  return words
    .filter(
      (word, index) =>
        !word.startsWith('-') && !TAKES_VALUE.test(word) && !TAKES_VALUE.test(words[index - 1] ?? ''),
    )
    .map((word) => (/\s/.test(word) ? '_' : word.slice(0, 100)));
}

/** `dev`, of `npm run dev` or `make dev`. */
function scriptName(command: Command): string {
  const [program = '', first = '', second = ''] = gist(command);
  if (!TASK_RUNNER.test(program)) return '';
  return /^run(?:-script)?$/.test(first) && second ? second : first;
}

/** The line as the patterns above see it. `pnpm vite` runs `vite`. */
function linesOf(command: Command): string[] {
  const words = gist(command);
  if (isSearch(command) || /^(?:echo|printf)$/.test(words[0] ?? '')) return [];
  return PACKAGE_MANAGER.test(words[0] ?? '')
    ? [words.join(' '), words.slice(1).join(' ')]
    : [words.join(' ')];
}

/** A grep, or a pipeline that ends in one. */
export function isSearch(node: SyntaxNode): boolean {
  const last = node.type === 'Pipeline' ? node.commands.at(-1) : node;
  if (last?.type !== 'Command') return false;
  return SEARCHES.test(programOf(last)) || wordsOf(last).slice(0, 2).join(' ') === 'git grep';
}

export function isTestRunner(command: Command): boolean {
  return (
    /^(?:jest|vitest|mocha|ava|tap|test(?::.*)?|t)$/.test(scriptName(command) || programOf(command)) ||
    wordsOf(command)
      .slice(1, 3)
      .some((word) => word === 'test' || word === '--test')
  );
}

/** `--watch`, `--watchAll=true` */
export const WATCH_FLAG = /^--watch(?:All|-all)?(?:=true)?$/;

export function startsServer(command: Command): boolean {
  const [program = '', ...args] = wordsOf(command);
  if (isSearch(command) || args.some((word) => /^--(?:help|version|check|selfcheck)$/.test(word)))
    return false;
  if (args.some((word) => WATCH_FLAG.test(word))) return true;
  if (/^(?:tsc|rollup|webpack|sass|kubectl)$/.test(program) && args.includes('-w')) return true;
  const showsLogs = program === 'tail' || program === 'journalctl' || args.includes('logs');
  if (showsLogs && args.some((word) => /^(?:-[fF]|--follow)$/.test(word))) return true;
  if (program === 'php' && args.includes('-S')) return true;
  if (program === 'docker' && args[0] === 'run')
    return args.some((word) => /^(?:-d|-p|--detach)$/.test(word));
  const script = scriptName(command);
  if (FINITE_SCRIPT.test(script)) return false;
  if (SERVING_SCRIPT.test(script) || SERVING_SUFFIX.test(script)) return true;
  if (/^(?:make|just)$/.test(program) && /^(?:run|restart)$/.test(script)) return true;
  return linesOf(command).some((line) => SERVER.test(line));
}

/** A request, unless it names a host on the internet; or a command for a running service or a remote. */
export function needsServer(command: Command): boolean {
  const [program = '', ...args] = wordsOf(command);
  if (/^(?:kubectl|psql|mysql|redis-cli|mongosh|open|xdg-open)$/.test(program))
    return !args.some((word) => word.startsWith('--dry-run') || word === 'kustomize');
  if (program === 'gh' || args[0] === 'ls-remote') return true;
  if (/^docker(?:-compose)?$/.test(program)) return args.includes('exec') || args.includes('logs');
  if (!/^(?:curl|wget|http|xh|nc|wscat|grpcurl|ab)$/.test(program)) return false;
  const isLocal = args.some((word) => /localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1\]/.test(word));
  return isLocal || !args.some((word) => /^https?:\/\/[a-z]/.test(word));
}

/** It publishes, deploys, writes to git or acts as another user. */
export function reachesOutside(command: Command): boolean {
  const [program = '', ...args] = wordsOf(command);
  if (/^(?:sudo|doas|su|systemctl)$/.test(program)) return true;
  if (program === 'git') return writesToGit(command);
  if (args.some((word) => word.startsWith('--dry-run'))) return false;
  if (program === 'curl')
    return args.some((word) => /^(?:(?:-X)?(?:POST|PUT|PATCH|DELETE)|-d|--data.*|-T)$/.test(word));
  const script = scriptName(command);
  if (PUBLISHING_SCRIPT.test(script) && !/^(?:db|build|test)[:-]/.test(script)) return true;
  return linesOf(command).some((line) => PUBLISHER.test(line));
}

function writesToGit(command: Command): boolean {
  const args = wordsOf(command).slice(1);
  const action = gitAction(args);
  if (!GIT_LISTS.test(action)) return !GIT_READS.test(action);
  if (args.some((word) => /^(?:-[dDmM]|--delete)$/.test(word))) return true;
  return operandsOf(command).at(-1) !== action && !args.includes('-l') && !args.includes('--list');
}

export function destroys(command: Command): boolean {
  return /^(?:rm|rmdir|kill|pkill|killall|dd|shred)$/.test(programOf(command));
}

/** A sentence that names one of these describes a step for a person, and not a check. */
export function changesFiles(command: Command): boolean {
  const installsOrStops =
    /^(?:make|just)$/.test(programOf(command)) && /^(?:(?:un)?install|stop|down)$/.test(scriptName(command));
  return (
    destroys(command) || installsOrStops || /^(?:mv|chmod|chown|(?:un)?install\.sh)$/.test(programOf(command))
  );
}

export function anyCommand(node: SyntaxNode, ...tests: ((command: Command) => boolean)[]): boolean {
  return commandsIn(node).some((command) => tests.some((test) => test(command)));
}
