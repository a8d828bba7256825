/** The commands that need the code of the workflows, which the others do not load. */
import { resolve } from 'node:path';
import { columns } from '../model/display/labels';
import { GsdError, toGsdError } from '../model/errors';
import { costLines } from '../model/journal/cost';
import type { Run } from '../model/journal/runs';
import { parsePlace } from '../model/planning/lookup';
import { blockLines } from '../runs/user';
import { relativePath } from '../system/paths';
import { shellCommand } from '../system/quoting';
import { CATALOG, requireWorkflow } from '../workflows/catalog';
import { parseArguments, usage } from '../workflows/shared/arguments';
import { candidates, phaseNamed } from '../workflows/shared/candidates';
import { wholeNumber } from '../workflows/shared/preconditions';
import { start } from '../workflows/shared/start';
import { prBody } from '../workflows/ship/body';
import { checkMustHaves, checkReport, truthsOf } from '../workflows/verify/mustHaves';
import { agentFor } from './agent';
import { heldLines, heldReport } from './heldWork';
import type { Output } from './output';
import type { RunOptions } from './runOptions';
import type { Session } from './session';
import { openSurface } from './surface';
import type { Terminal } from './terminal';

export async function run(
  session: Session,
  terminal: Terminal,
  name: string,
  typed: string[],
  options: RunOptions,
): Promise<Output> {
  const workflow = requireWorkflow(name);
  const { words } = parseArguments(workflow, typed);
  // A task is named from --cwd here, and from its project's root in a workflow.
  const place = name === 'run' && /.:\d+$/.test(words[0] ?? '') ? parsePlace(words[0] ?? '') : null;
  const within = (root: string) =>
    place ? [`${relativePath(root, resolve(session.cwd, place.path))}:${place.line}`] : null;
  const [source] = await candidates(
    workflow,
    [session.cwd],
    workflow.defaultProject && (await session.sources()).length === 0
      ? []
      : await session.projectsWith(phaseNamed(workflow, words)),
    ({ root }) => within(root) ?? words,
  );

  const { yes = false, allow = [], budget = '0' } = options;
  const tokenBudget = wholeNumber('budget', budget);
  const requestBudget = wholeNumber('request-budget', options.requestBudget ?? '0');
  const { user, signal, showRun, close } = await openSurface(terminal, yes);
  let lastRun: Run | undefined;
  const where = { folder: session.folderFrom(terminal.cwd), workstream: source.workstream };
  const held = () => (lastRun ? heldLines(lastRun, where) : []);
  const outcome = await start(name, within(source.root) ?? typed, {
    store: session.store(source),
    agent: agentFor(options, { env: terminal.env, cwd: terminal.cwd, projects: [source.root, session.cwd] }),
    user,
    signal,
    allowedCommands: allow,
    tokenBudget,
    requestBudget,
    onRun(run) {
      lastRun = run;
      showRun?.(run);
    },
  })
    .catch((cause: unknown) => {
      const { reason, message } = toGsdError(cause);
      throw new GsdError(reason, [message, ...held()].join('\n'), { cause });
    })
    .finally(close);

  const { message, result, status, reason, details = [], next = [], run, cost } = outcome;
  // A question has no message, and its output is the answer alone.
  const lines = [message, ...blockLines(details), ...(message ? costLines(cost) : [])].filter(Boolean);
  const offered = next.filter((step) => CATALOG.some((one) => one.name === step.workflow));
  const nextLines = offered.map(
    (step) => `${step.label}: gsd-workbench run ${shellCommand([step.workflow, ...step.args])}`,
  );
  if (reason) throw new GsdError(reason, [...lines, ...nextLines, ...held()].join('\n'));
  return {
    json: {
      workflow: name,
      run: run ?? null,
      status,
      result,
      message,
      details: blockLines(details),
      next: offered,
      held: lastRun ? heldReport(lastRun) : [],
      requests: cost?.requests ?? 0,
      tokens: cost?.tokens ?? 0,
    },
    lines: () => [...lines, ...nextLines, ...held()],
    failed: status !== 'done',
  };
}

export function workflows(): Output {
  const json = { workflows: CATALOG.map((one) => ({ name: one.name, usage: usage(one), help: one.help })) };
  return { json, lines: () => json.workflows.flatMap((one) => [one.usage, `    ${one.help}`]) };
}

export async function mustHaves(session: Session, wanted: string): Promise<Output> {
  const { project, phase } = await session.phase(wanted);
  const checks = await checkMustHaves(project.root, phase, { mayRunGit: true });
  const nothing = checks.length + truthsOf(phase).length === 0;
  const rows = checks.map(({ passed, blocking, kind, target, detail }) => {
    const miss = blocking ? 'FAIL' : 'doubt';
    return [passed ? 'pass' : miss, kind, target, detail];
  });
  const lines = () =>
    checks.length ? columns(rows) : [`${phase.title} has no must-haves that code can check.`];
  return {
    json: { checks: checks.map(checkReport) },
    lines,
    failed: nothing || checks.some(({ passed }) => !passed),
  };
}

export async function pullRequestText(session: Session, wanted: string): Promise<Output> {
  const { project, phase } = await session.phase(wanted);
  const body = await prBody(project, phase);
  return { json: { body }, lines: () => [body.trimEnd()] };
}
