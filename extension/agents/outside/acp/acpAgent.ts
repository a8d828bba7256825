import { PassThrough, Readable, Writable } from 'node:stream';
import { client, methods, ndJsonStream, RequestError } from '@agentclientprotocol/sdk/unstable';
import type { ZodType } from 'zod';
import { isRecord } from '../../../model/config/config';
import { GsdError } from '../../../model/errors';
import type { Agent, AgentInput, Role } from '../../agent';
import { toolsFor } from '../../tools/toolbox';
import type { Program } from '../catalog';
import { failureOf } from '../failures';
import type { NamedModels } from '../outsideAgent';
import { OutsideTurn } from '../turn';
import { AcpConversation } from './conversation';
import { type Launch, PRESETS, toolPrefixFor } from './presets';
import { openSession } from './sessionSetup';

const AS_GIVEN: Launch = { args: [], env: {} };
const STDERR_SHOWN = 300;

/** Runs any agent that speaks the Agent Client Protocol. It gets our tools, and answers through one of them. */
export class AcpAgent implements Agent {
  constructor(
    private readonly program: Program,
    private readonly models: NamedModels,
  ) {}

  async run<T>(role: Role, input: AgentInput, schema: ZodType<T>): Promise<T> {
    const { label } = this.program;
    if (input.borrowedTools?.length) throw new GsdError('usage', `No tools can be lent to ${label}.`);
    await input.beforeCall?.();
    return OutsideTurn.run(this.program, role, input, (turn) => this.work(turn, schema));
  }

  private async work<T>(turn: OutsideTurn, schema: ZodType<T>): Promise<T> {
    const { name } = this.program;
    const conversation = new AcpConversation(turn, schema);
    const tools = [...turn.served(toolsFor(turn.role)), conversation.submitTool()].map((tool) => ({
      ...tool,
      spec: { ...tool.spec, name: toolPrefixFor(name) + tool.spec.name },
    }));
    const server = await turn.serve(tools);
    const toolNames = tools.map(({ spec }) => spec.name);
    const { args, env, namesServer } =
      name === 'acp' || name === 'claude-code' ? AS_GIVEN : await PRESETS[name](turn, server, toolNames);

    const [toAgent, fromAgent] = [new PassThrough(), new PassThrough()];
    const running = turn
      .start(args, { env, onInput: (input) => toAgent.pipe(input), onLine: messagesTo(fromAgent) })
      .finally(() => fromAgent.end());
    const talking = client({ name: 'gsd-workbench' })
      .onRequest(methods.client.session.requestPermission, ({ params }) =>
        conversation.ownTools.permit(params),
      )
      .onNotification(methods.client.session.update, ({ params }) => conversation.follow(params.update))
      .connectWith(ndJsonStream(Writable.toWeb(toAgent), Readable.toWeb(fromAgent)), async (agent) => {
        const session = await openSession(
          agent,
          turn,
          namesServer ? null : server,
          this.models[turn.role.name],
        );
        await conversation.hold(agent, session);
      })
      .finally(() => turn.end());

    const [ran, talked] = await Promise.allSettled([running, talking]);
    if (ran.status === 'rejected') throw ran.reason;
    if (conversation.result) return conversation.result.answer;
    const error: unknown = talked.status === 'rejected' ? talked.reason : undefined;
    if (error instanceof GsdError) throw error;
    throw failureOf(this.program, wordsOf(error) ?? ran.value?.stderr.slice(-STDERR_SHOWN) ?? '');
  }
}

/** Some agents print a banner or a log among their messages. */
function messagesTo(stream: Writable): (line: string) => void {
  return (line) => {
    if (line.startsWith('{')) stream.write(`${line}\n`);
  };
}

/** The message is often just "Internal error", with the cause in the data. */
function wordsOf(error: unknown): string | undefined {
  if (!(error instanceof RequestError)) return undefined;
  const data = isRecord(error.data) ? error.data : {};
  const details = [error.data, data['message'], data['details']].filter((value) => typeof value === 'string');
  return [error.message, ...details].join(': ');
}
