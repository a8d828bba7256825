/** For each API: how to read a request, and the events that stream a reply of calls or of text. */
import { randomUUID } from 'node:crypto';

const newId = (prefix) => `${prefix}_${randomUUID().replaceAll('-', '')}`;

function textOf(content) {
  if (typeof content === 'string') return content;
  return (content ?? []).map((part) => part.text ?? '').join('\n');
}

export const anthropic = {
  path: /\/v1\/messages(\?|$)/,
  read({ model, system, messages, tools = [] }) {
    const told = messages.filter(({ role }) => role !== 'assistant').map(({ content }) => content);
    const results = told.flat().filter(({ type }) => type === 'tool_result');
    return {
      model,
      prompt: [system, ...told].map(textOf).join('\n'),
      results: results.map(({ content }) => textOf(content)),
      tools: tools.map(({ name }) => name),
      schemas: JSON.stringify(tools),
    };
  },
  events(reply, usage) {
    const isText = typeof reply === 'string';
    const blocks = isText
      ? [
          [
            { type: 'text', text: '' },
            { type: 'text_delta', text: reply },
          ],
        ]
      : reply.map(({ name, input }) => [
          { type: 'tool_use', id: newId('toolu'), name, input: {} },
          { type: 'input_json_delta', partial_json: JSON.stringify(input) },
        ]);
    const message = {
      id: newId('msg'),
      type: 'message',
      role: 'assistant',
      model: 'claude-sonnet-4-5',
      content: [],
      usage: {
        input_tokens: usage.input,
        cache_creation_input_tokens: usage.cacheWrite,
        cache_read_input_tokens: usage.cacheRead,
        output_tokens: 1,
      },
    };
    return [
      { type: 'message_start', message },
      ...blocks.flatMap(([content_block, delta], index) => [
        { type: 'content_block_start', index, content_block },
        { type: 'content_block_delta', index, delta },
        { type: 'content_block_stop', index },
      ]),
      {
        type: 'message_delta',
        delta: { stop_reason: isText ? 'end_turn' : 'tool_use' },
        usage: { output_tokens: usage.output },
      },
      { type: 'message_stop' },
    ];
  },
};

export const openAi = {
  path: /\/v1\/responses$/,
  read({ model, input, tools = [] }) {
    // A tool of an MCP server stands in a namespace, and is named here as `namespace.tool`.
    const namesOf = ({ type, name, tools: inner }) =>
      type === 'namespace' ? inner.map((tool) => `${name}.${tool.name}`) : (name ?? type);
    return {
      model,
      prompt: input.map(({ role, content }) => (role === 'assistant' ? '' : textOf(content))).join('\n'),
      results: input.filter(({ type }) => type?.endsWith('_output')).map(({ output }) => textOf(output)),
      tools: tools.flatMap(namesOf),
      schemas: JSON.stringify(tools),
    };
  },
  events(reply, usage) {
    const itemOf = ({ name: fullName, input }) => {
      const [name, namespace] = fullName.split('.').reverse();
      const call = { call_id: newId('call'), name, namespace };
      return typeof input === 'string'
        ? { type: 'custom_tool_call', ...call, input }
        : { type: 'function_call', ...call, arguments: JSON.stringify(input) };
    };
    const items =
      typeof reply === 'string'
        ? [{ type: 'message', role: 'assistant', content: [{ type: 'output_text', text: reply }] }]
        : reply.map(itemOf);
    const id = newId('resp');
    const input_tokens = usage.input + usage.cacheWrite + usage.cacheRead;
    const total = { input_tokens, output_tokens: usage.output, total_tokens: input_tokens + usage.output };
    return [
      { type: 'response.created', response: { id } },
      ...items.map((item) => ({ type: 'response.output_item.done', item })),
      { type: 'response.completed', response: { id, usage: total } },
    ];
  },
};

export const gemini = {
  path: /:streamGenerateContent/,
  read({ contents, tools = [] }, url) {
    const parts = contents.filter(({ role }) => role === 'user').flatMap((content) => content.parts);
    return {
      model: /models\/(.*):/.exec(url)[1],
      prompt: textOf(parts),
      results: parts.flatMap(({ functionResponse: result }) =>
        result ? JSON.stringify(result.response) : [],
      ),
      tools: tools.flatMap(({ functionDeclarations = [] }) => functionDeclarations.map(({ name }) => name)),
      schemas: JSON.stringify(tools),
    };
  },
  events(reply, usage) {
    const parts =
      typeof reply === 'string'
        ? [{ text: reply }]
        : reply.map(({ name, input }) => ({ functionCall: { name, args: input } }));
    const promptTokenCount = usage.input + usage.cacheWrite + usage.cacheRead;
    return [
      {
        candidates: [{ content: { role: 'model', parts }, finishReason: 'STOP' }],
        usageMetadata: {
          promptTokenCount,
          candidatesTokenCount: usage.output,
          totalTokenCount: promptTokenCount + usage.output,
        },
      },
    ];
  },
};
