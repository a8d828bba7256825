const PEER = `
/** JSON-RPC over two streams. Gives the function that sends a request. */
function peer(from, to, handle) {
  const waiting = new Map();
  const send = (message) => to.write(JSON.stringify({ jsonrpc: '2.0', ...message }) + '\\n');
  require('node:readline').createInterface({ input: from }).on('line', (line) => {
    const { id, method, params, result } = JSON.parse(line);
    if (!method) return waiting.get(id)(result);
    handle(method, params).then((result) => send({ id, result }), (error) => send({ id, error }));
  });
  return (method, params) => new Promise((resolve) => {
    waiting.set(waiting.size, resolve);
    send({ id: waiting.size - 1, method, params });
  });
}`;

/**
 * The body of a stand-in that speaks the Agent Client Protocol, and runs `body` for each prompt. It can use `prompt`, `turn`,
 * `settings` (what the client has set), `tool(name, input)`, `permit(call)`, `report(call)` and `say(text)`.
 */
export const acpScript = (body, session = {}) =>
  `${PEER}
    console.log('A banner, as some agents print');
    const sessionId = 'one', settings = {};
    let server, turn = 0, calls = 0;
    const update = (update) => print({ jsonrpc: '2.0', method: 'session/update', params: { sessionId, update } });
    const say = (text) => update({ sessionUpdate: 'agent_message_chunk', content: { type: 'text', text } });
    const report = (call) => update({ sessionUpdate: 'tool_call', toolCallId: String(++calls), title: 'A call', ...call });
    const tool = (name, input) => server('tools/call', { name, arguments: input });
    const options = ['allow_always', 'allow_once', 'reject_always', 'reject_once'].map((kind) => ({ kind, optionId: kind, name: kind }));
    const permit = async (call) =>
      (await client('session/request_permission', { sessionId, options, toolCall: { toolCallId: String(++calls), ...call } })).outcome.optionId;
    const work = async (prompt) => { ${body} };

    const client = peer(process.stdin, process.stdout, async (method, params) => {
      if (method === 'initialize') return { protocolVersion: 1 };
      if (method === 'session/prompt') return (turn++, { stopReason: 'end_turn', ...(await work(params.prompt[0].text)) });
      if (method !== 'session/new') return (Object.assign(settings, params), { configOptions: [] });
      const [{ command, args, env }] = params.mcpServers;
      const variables = Object.fromEntries(env.map(({ name, value }) => [name, value]));
      const child = require('node:child_process').spawn(command, args, { env: variables });
      server = peer(child.stdout, child.stdin);
      await server('initialize', { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'a', version: '1' } });
      return { sessionId, ...${JSON.stringify(session)} };
    });`;
