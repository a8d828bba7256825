import type { ZodType } from 'zod';

/** Judgement, on demand. A workflow never learns which model or runner stands behind it. */
export interface Agent {
  /** Resolves to an answer that fits `schema`, or rejects with a `GsdError`. The answer is only a claim. */
  run<T>(role: Role, input: AgentInput, schema: ZodType<T>): Promise<T>;
  /** How many tokens the model behind this role can be sent. An agent that cannot tell has no such method. */
  contextWindow?(role: Role): Promise<number>;
  /** How many requests one `run` makes: one for each round, or one in all. Absent means `many`. */
  readonly requestsPerTurn?: 'many' | 'one';
}

/** A prompt, and the limits within which a model may act on it. */
export interface Role {
  name: string;
  prompt: string;
  policy: Policy;
  maxRounds: number;
  /** The model that the project's config asks for: a tier such as `opus`, or a name. */
  model?: string;
}

export interface Policy {
  /** Unless this is false, it may list, search and read inside its folder, `.git` and secret files aside. */
  mayRead?: false;
  /** Whether it may create, change or delete this path, which is relative and has forward slashes. */
  mayWrite: ((path: string) => boolean) | null;
  mayRun: boolean;
}

export interface AgentInput {
  /** The absolute path of the folder to work in. */
  cwd: string;
  /** What to do, in our own words. Text from files, commands, users and models goes in `data`. */
  instruction: string;
  data: PromptSection[];
  signal: AbortSignal;
  /** Asked before each command that the model wants to run. A refusal may give the user's reason. */
  approve(command: string): Promise<boolean | { declined: string }>;
  /** The names of other tools, of the editor or an MCP server, that the user has let it use. */
  borrowedTools?: readonly string[];
  /** Awaited before each request to the model. It may throw to end the work. */
  beforeCall?(): Promise<void>;
  /** Awaited before each write, with the relative path. It may throw a `GsdError` to refuse. */
  beforeWrite?: (path: string) => Promise<void>;
  afterWrite?: (path: string) => Promise<void>;
  /** Runs work whose single writes cannot be seen, such as a command. */
  unwatched?: Unwatched;
  /** Whether the file tools may reach this path although it lies outside `cwd`, or is named like a secret. */
  isGranted?: (path: string) => boolean;
  onEvent(event: AgentEvent): void;
}

/**
 * `work` is given the environment for the processes that it starts. `mayHaveWritten` is asked afterwards
 * about each file that changed, by a runner that knows more than the times at which it began and ended.
 */
export type Unwatched = <T>(
  work: (env: NodeJS.ProcessEnv) => Promise<T>,
  mayHaveWritten?: (path: string, changedAt: number) => boolean,
) => Promise<T>;

/** For an agent whose changes nobody tracks. */
export const untracked: Unwatched = (work) => work(process.env);

export interface PromptSection {
  label: string;
  text: string;
}

type AgentEvent =
  /** A piece of the model's own prose, as it streams. */
  | { type: 'text'; text: string }
  /** A tool call as people would say it: "Read src/store.js". */
  | { type: 'step'; summary: string }
  /** One finished request to the model. Token figures are estimates. */
  | { type: 'call'; promptBytes: number; inputTokens: number; outputTokens: number };
