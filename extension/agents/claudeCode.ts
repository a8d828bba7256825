import { prettifyError, z, type ZodType } from 'zod';
import { GsdError } from '../model/errors';
import { runProcess } from '../system/process';
import { type Agent, type AgentInput, type Role, untracked } from './agent';
import { ClaudeActivity } from './claudeActivity';
import { assemblePrompt } from './prompt';
import { jsonSchema } from './schemas';
import { oneLine } from './text';

const TIMEOUT_MS = 60 * 60_000;
const READERS = ['Read', 'Glob', 'Grep'];
const WRITERS = ['Edit', 'Write', 'NotebookEdit'];
const OUT_OF_REACH = [
  '**/.env',
  '**/.env.local',
  '**/.env.*.local',
  '**/.env.production',
  '**/*.pem',
  '**/*.key',
  '.git/**',
].map((path) => `Read(${path})`);

const Event = z.object({
  type: z.string(),
  message: z
    .object({
      content: z.array(
        z.object({
          type: z.string(),
          id: z.string().optional(),
          tool_use_id: z.string().optional(),
          name: z.string().optional(),
          input: z.record(z.string(), z.unknown()).optional(),
        }),
      ),
    })
    .optional()
    .catch(undefined),
  is_error: z.boolean().optional().catch(undefined),
  result: z.string().optional().catch(undefined),
  structured_output: z.unknown().optional(),
  usage: z.object({ input_tokens: z.number(), output_tokens: z.number() }).optional().catch(undefined),
});
type Event = z.infer<typeof Event>;

/**
 * Runs Claude Code headless. Its own permissions hold it to the role's tools and are never bypassed. It
 * writes files where we cannot watch, so the guarded change judges its diff afterwards.
 */
export class ClaudeCodeAgent implements Agent {
  constructor(
    private readonly executable: string,
    private readonly models: Readonly<Record<string, string | undefined>> = {},
  ) {}

  async run<T>(role: Role, input: AgentInput, schema: ZodType<T>): Promise<T> {
    await input.beforeCall?.();
    const prompt = assemblePrompt(role, input);
    const { cwd, signal, unwatched = untracked } = input;
    const results: Event[] = [];
    const activity = new ClaudeActivity(cwd);
    const onLine = (line: string) => {
      const event = parseEvent(line);
      if (event?.type === 'result') results.push(event);
      for (const part of event?.message?.content ?? []) activity.note(part);
      for (const summary of event ? steps(event) : []) input.onEvent({ type: 'step', summary });
    };
    const start = (env: NodeJS.ProcessEnv) =>
      runProcess(this.executable, this.argumentsFor(role, input, schema), {
        cwd,
        env,
        signal,
        input: prompt,
        timeoutMs: TIMEOUT_MS,
        onLine,
      }).catch((cause: unknown) => {
        if (signal.aborted) throw cause;
        throw new GsdError(
          'model_unavailable',
          `Claude Code could not be started as "${this.executable}". Install it, or name its executable.`,
          { cause },
        );
      });
    const exit = await unwatched(start, (path, changedAt) => activity.mayHaveWritten(path, changedAt));

    const result = results.at(-1);
    const promptBytes = Buffer.byteLength(prompt);
    input.onEvent({
      type: 'call',
      promptBytes,
      inputTokens: result?.usage?.input_tokens ?? Math.ceil(promptBytes / 4),
      outputTokens: result?.usage?.output_tokens ?? 0,
    });
    if (!result || result.is_error || exit.code !== 0) {
      throw failure(
        exit.timedOut ? 'it took over an hour' : (result?.result ?? (exit.stderr || exit.stdout.slice(-300))),
      );
    }
    const parsed = await schema.safeParseAsync(result.structured_output);
    if (!parsed.success) throw failure(`its answer does not fit: ${prettifyError(parsed.error)}`);
    return parsed.data;
  }

  private argumentsFor(
    { name, policy, maxRounds }: Role,
    { allowedCommands = [], borrowedTools = [] }: AgentInput,
    schema: ZodType,
  ): string[] {
    // A comma or a bracket would end the rule early, and what followed would be a rule of its own.
    const commands = policy.mayRun
      ? allowedCommands
          .filter((command) => /^[\w@./:= -]+$/.test(command))
          .map((command) => `Bash(${command})`)
      : [];
    const denied = [
      ...(policy.mayRead === false ? READERS : OUT_OF_REACH),
      ...(policy.mayWrite ? [] : WRITERS),
      ...(policy.mayRun ? [] : ['Bash']),
    ];
    const model = this.models[name];
    return [
      ...['-p', '--output-format', 'stream-json', '--verbose', '--permission-mode', 'default'],
      ...['--json-schema', JSON.stringify(jsonSchema(schema)), '--max-turns', String(maxRounds)],
      ...[
        '--allowedTools',
        [
          ...(policy.mayRead === false ? [] : READERS),
          ...borrowedTools.filter((tool) => /^(mcp__[\w-]+|WebFetch|WebSearch)$/.test(tool)),
          ...(policy.mayWrite ? WRITERS.map((tool) => `${tool}(./**)`) : []),
          ...commands,
        ].join(','),
      ],
      ...['--disallowedTools', denied.join(',')],
      ...(model ? ['--model', model] : []),
    ];
  }
}

function parseEvent(line: string): Event | undefined {
  try {
    return Event.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}

function steps({ message }: Event): string[] {
  return (message?.content ?? [])
    .filter(({ type }) => type === 'tool_use')
    .map(({ name = 'Tool', input = {} }) =>
      oneLine(`${name} ${Object.values(input).find((value) => typeof value === 'string') ?? ''}`),
    );
}

function failure(said: string): GsdError {
  const detail = oneLine(said, 300) || 'it ended without an answer';
  if (/log ?in|api key|authenticat/i.test(detail)) {
    return new GsdError(
      'model_no_permission',
      `Claude Code is not signed in (${detail}). Run it once in a terminal, and sign in.`,
    );
  }
  return new GsdError(
    /rate.?limit|usage limit/i.test(detail) ? 'model_rate_limited' : 'model_failed',
    `Claude Code failed (${detail}).`,
  );
}
