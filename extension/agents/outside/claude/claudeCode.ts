import { prettifyError, type ZodType } from 'zod';
import { GsdError } from '../../../model/errors';
import type { Agent, AgentInput, Role } from '../../agent';
import { assemblePrompt } from '../../prompt';
import { oneLine } from '../../text';
import type { Program } from '../catalog';
import type { NamedModels } from '../outsideAgent';
import { OutsideTurn } from '../turn';
import { launchOf } from './launch';
import { permissionTool } from './permissionTool';
import { RequestCounter } from './requests';
import { OUR_TOOLS } from './tools';
import { Transcript } from './transcript';

const MAX_ANSWERS = 3;
const ANSWER_AGAIN =
  'Your last answer did not fit its schema, and what you changed is still in place. Give it again, corrected.';

// "claude-opus-4-8", "us.anthropic.claude-sonnet-5-v1:0", "sonnet[1m]"
const CLAUDE_MODEL = /^(?!-)[\w.:@/[\]-]*(claude|opus|sonnet|haiku)[\w.:@/[\]-]*$/i;

/** Runs Claude Code headless. It asks before each use of a tool, and we answer by the role's policy. */
export class ClaudeCodeAgent implements Agent {
  constructor(
    private readonly program: Program,
    private readonly models: NamedModels,
  ) {}

  /** An answer that does not fit is sent back within the turn. Should one slip through, a new turn corrects it. */
  async run<T>(role: Role, input: AgentInput, schema: ZodType<T>): Promise<T> {
    let brief = input;
    for (let answers = 1; ; answers++) {
      await input.beforeCall?.();
      const answer = await OutsideTurn.run(this.program, role, brief, (turn) => this.work(turn, schema));
      const parsed = await schema.safeParseAsync(answer);
      if (parsed.success) return parsed.data;

      const faults = prettifyError(parsed.error);
      if (answers === MAX_ANSWERS) {
        throw new GsdError('model_failed', `Claude Code's answer does not fit (${oneLine(faults, 300)}).`);
      }
      const feedback = [
        { label: 'Your last answer', text: JSON.stringify(answer ?? null) },
        { label: 'What is wrong with it', text: faults },
      ];
      brief = {
        ...input,
        data: [...input.data, ...feedback],
        instruction: `${input.instruction} ${ANSWER_AGAIN}`,
      };
    }
  }

  private async work(turn: OutsideTurn, schema: ZodType): Promise<unknown> {
    const { role, input } = turn;
    const prompt = assemblePrompt(role, input);
    const requests = new RequestCounter(input, Buffer.byteLength(prompt));
    const transcript = new Transcript(turn, requests);
    turn.beforeStep = async () => {
      requests.flush();
      await input.beforeCall?.();
    };

    const ourTools = OUR_TOOLS.filter((tool) => tool.allowedBy(role.policy));
    const server = await turn.serve([...turn.served(ourTools), permissionTool(turn, schema)]);
    const { args, env } = await launchOf(turn, schema, server, this.modelFor(turn));
    const exit = await turn
      .start(args, { env, input: prompt, onLine: (line) => transcript.read(line) })
      .finally(() => requests.finish(transcript.result?.usage));

    const failure = exit ? transcript.failure(exit) : null;
    if (failure) throw failure;
    return transcript.result?.structured_output;
  }

  /** It takes the names of the tiers as they are. A project's config may name a model of another agent. */
  private modelFor(turn: OutsideTurn): string | undefined {
    const { name, model } = turn.role;
    const named = this.models[name];
    if (named) return named;
    if (model === undefined || CLAUDE_MODEL.test(model)) return model;
    turn.report(`Claude Code has no model "${model}", so it uses its own`);
    return undefined;
  }
}
