import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { brokenRules, overflows } from './rules';
import { fail, sequence, type ModelRequest, type Script } from './script';
import type { Reply, WireRequest } from './wire';

/** The test's end of the scripted model: a loopback server that answers the editor from a script. */
export class ScriptedModel {
  readonly requests: ModelRequest[] = [];
  /** Broken rules and errors from the script. They are kept because the extension may swallow them. */
  readonly faults: string[] = [];

  private script: Script = sequence();
  private readonly server = createServer((incoming, response) => {
    this.serve(incoming, response).catch(() => response.destroy());
  });

  static async start(): Promise<ScriptedModel> {
    const model = new ScriptedModel();
    await once(model.server.listen(0, '127.0.0.1'), 'listening');
    return model;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/`;
  }

  /** Answers every request from now on with this script. */
  follows(script: Script): void {
    this.script = script;
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  private async serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const cancelled = new AbortController();
    response.on('close', () => {
      if (!response.writableEnded) cancelled.abort();
    });
    const request = summarize((await json(incoming)) as WireRequest, cancelled.signal);
    this.requests.push(request);
    const reply = await this.reply(request);
    // A kept connection could time out just as the editor reuses it.
    response.setHeader('connection', 'close').end(JSON.stringify(reply));
  }

  private async reply(request: ModelRequest): Promise<Reply> {
    try {
      const broken = brokenRules(request);
      if (broken.length) throw new Error(broken.join('\n'));
      return overflows(request) ? fail('Error', 'Message exceeds token limit.') : await this.script(request);
    } catch (error) {
      this.faults.push(String(error));
      return fail('Error', String(error));
    }
  }
}

function summarize(request: WireRequest, signal: AbortSignal): ModelRequest {
  const { messages } = request;
  const userParts = messages.flatMap(({ role, parts }) => (role === 'user' ? parts : []));
  return {
    ...request,
    prompt: userParts.flatMap((part) => (part.type === 'text' ? [part.text] : [])).join('\n'),
    round: messages.filter(({ role }) => role === 'assistant').length,
    results: messages.at(-1)?.parts.flatMap((part) => (part.type === 'result' ? [part.text] : [])) ?? [],
    signal,
  };
}
