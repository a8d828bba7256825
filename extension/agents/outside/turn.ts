import { randomUUID } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GsdError } from '../../model/errors';
import { throwIfCancelled, unlessCancelled } from '../../system/cancellation';
import { type ProcessOptions, type ProcessResult, runProcess } from '../../system/process';
import { type AgentInput, type Role, untracked } from '../agent';
import { oneLine } from '../text';
import { outputText, type Tool, type ToolContext } from '../tools/tool';
import { callTool } from '../tools/toolbox';
import { ToolActivity } from './activity';
import type { Program } from './catalog';
import { type Action, refusalOf } from './permissions';
import { type ServedTool, type ServerCommand, serveTools } from './toolServer';

const SILENCE_MINUTES = 30;

/** One turn of an outside agent: its process, and all that it asks of us meanwhile. */
export class OutsideTurn {
  readonly activity: ToolActivity;
  /** Awaited before each thing that the agent asks of us. It may throw to end the turn. */
  beforeStep: () => Promise<void> = () => Promise.resolve();

  private readonly ending = new AbortController();
  private readonly signal: AbortSignal;
  private readonly toolContext: ToolContext;
  private failure: { error: unknown } | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private stepsUnderWay = 0;
  private silence: NodeJS.Timeout | undefined;
  private closeServer: (() => void) | undefined;

  /** Runs `work` under the watch of the guarded change, and clears up after it. */
  static run<T>(
    program: Program,
    role: Role,
    input: AgentInput,
    work: (turn: OutsideTurn) => Promise<T>,
  ): Promise<T> {
    const { unwatched = untracked } = input;
    let turn: OutsideTurn | undefined;
    const watched = async (env: NodeJS.ProcessEnv) => {
      const folder = await mkdtemp(join(tmpdir(), 'gsd-'));
      turn = new OutsideTurn(program, role, input, env, folder);
      try {
        return await work(turn);
      } finally {
        await turn.close();
      }
    };
    return unwatched(watched, (path, changedAt) => turn?.activity.mayHaveWritten(path, changedAt) ?? true);
  }

  private constructor(
    readonly program: Program,
    readonly role: Role,
    readonly input: AgentInput,
    readonly env: NodeJS.ProcessEnv,
    private readonly privateFolder: string,
  ) {
    this.activity = new ToolActivity(input.cwd);
    this.signal = AbortSignal.any([input.signal, this.ending.signal]);
    this.toolContext = { policy: role.policy, input: this.inputForTools() };
  }

  /** Starts the agent, and waits for its exit. Null where `end` came first. */
  async start(
    args: readonly string[],
    options: Pick<ProcessOptions, 'input' | 'onInput'> & {
      env: NodeJS.ProcessEnv;
      onLine(line: string): void;
    },
  ): Promise<ProcessResult | null> {
    const { program, input, signal } = this;
    const onLine = (line: string) => {
      this.silence?.refresh();
      options.onLine(line);
    };
    const env = { ...this.env, ...options.env };
    this.silence ??= setTimeout(() => this.noticeSilence(), SILENCE_MINUTES * 60_000);
    try {
      const allArgs = [...program.args, ...args];
      return await runProcess(program.file, allArgs, { ...options, cwd: input.cwd, env, signal, onLine });
    } catch (cause) {
      throwIfCancelled(input.signal);
      if (this.failure) throw this.failure.error;
      if (signal.aborted) return null;
      throw new GsdError('model_unavailable', `${program.label} could not be started as "${program.file}".`, {
        cause,
      });
    }
  }

  /** Ends the agent, with all that it started. */
  end(): void {
    this.ending.abort();
  }

  /** Ends it, and has `start` reject with this error. */
  fail(error: unknown): void {
    if (!this.signal.aborted) this.failure = { error };
    this.end();
  }

  report(summary: string): void {
    this.input.onEvent({ type: 'step', summary: oneLine(summary) });
  }

  /** Null where the agent may do this with a tool of its own. Otherwise, what to tell the model. */
  refusalOf(action: Action): Promise<string | null> {
    return this.step(() => refusalOf(action, this.toolContext));
  }

  /** Tools of our own loop, as the agent calls them. */
  served(tools: readonly Tool[]): ServedTool[] {
    return tools.map(({ spec }) => ({
      spec,
      call: async (input) => {
        const call = { id: '', name: spec.name, input };
        const outcome = await this.step(() => callTool(call, this.toolContext));
        return { text: outputText(outcome), failed: outcome.failed };
      },
    }));
  }

  /** Gives the command by which the agent reaches these tools. */
  async serve(tools: readonly ServedTool[]): Promise<ServerCommand> {
    const server = await serveTools(tools, this.privateFolder);
    this.closeServer = () => server.close();
    return server.command;
  }

  /** For settings that may hold a key, which a command line would show to other users. */
  async privateFile(name: string, text: string): Promise<string> {
    const path = join(this.privateFolder, name);
    await writeFile(path, text, { mode: 0o600 });
    return path;
  }

  /**
   * Steps run one at a time, as those of our own loop do. One that throws ends the turn and is never
   * answered, since the agent would take an answer as its cue for another request.
   */
  step<T>(work: () => Promise<T>): Promise<T> {
    this.activity.noteStep();
    this.stepsUnderWay++;
    const result = this.queue.then(async () => {
      await unlessCancelled(this.beforeStep(), this.signal);
      throwIfCancelled(this.signal);
      return work();
    });
    this.queue = result
      .catch((error: unknown) => this.fail(error))
      .finally(() => {
        this.stepsUnderWay--;
        this.silence?.refresh();
      });
    return result.catch(() => new Promise<T>(() => undefined));
  }

  /** The whole turn is watched already, so a command needs no watch of its own. */
  private inputForTools(): AgentInput {
    const { input, activity, signal, env } = this;
    return {
      ...input,
      signal,
      async beforeWrite(path) {
        await input.beforeWrite?.(path);
        activity.noteWrite(path);
      },
      unwatched(work) {
        const id = randomUUID();
        activity.noteCommandStart(id);
        return work(env).finally(() => activity.noteCommandEnd(id));
      },
    };
  }

  private noticeSilence(): void {
    if (this.stepsUnderWay > 0) return;
    this.fail(
      new GsdError('model_failed', `${this.program.label} was silent for ${SILENCE_MINUTES} minutes.`),
    );
  }

  private async close(): Promise<void> {
    this.end();
    this.closeServer?.();
    await this.queue;
    clearTimeout(this.silence);
    await rm(this.privateFolder, { recursive: true, force: true });
  }
}
