import { countTokens, type Message, type Part, type WireRequest } from './wire';

const MAX_TOOLS = 128;

/** Why a real provider would refuse this request, or quietly lose part of it. */
export function brokenRules({ messages, tools, toolRequired }: WireRequest): string[] {
  const broken = messages.flatMap((message, index) =>
    messageFaults(message, messages[index - 1]).map((fault) => `Message ${index + 1} ${fault}.`),
  );
  if (idsOf(messages.at(-1), 'call').length) broken.push('The last message has calls without results.');
  if (tools.length > MAX_TOOLS) broken.push(`There are more than ${MAX_TOOLS} tools.`);
  if (toolRequired && tools.length !== 1)
    broken.push('A tool can be required only when there is exactly one.');
  for (const { name } of tools)
    if (!/^[\w-]+$/.test(name)) broken.push(`"${name}" is not a valid tool name.`);
  return broken;
}

function messageFaults(message: Message, previous: Message | undefined): string[] {
  const count = (type: Part['type']) => message.parts.filter((part) => part.type === type).length;
  const faults = {
    'must hold exactly one result for each call of the message before it':
      idsOf(previous, 'call').join() !== idsOf(message, 'result').join(),
    'mixes results with other parts': count('result') > 0 && count('result') < message.parts.length,
    'is from the user but holds calls': message.role === 'user' && count('call') > 0,
    'is from the assistant but holds results': message.role === 'assistant' && count('result') > 0,
    'has several text parts, of which Copilot keeps only the first':
      message.role === 'assistant' && count('text') > 1,
  };
  return Object.entries(faults).flatMap(([fault, applies]) => (applies ? [fault] : []));
}

const idsOf = (message: Message | undefined, type: 'call' | 'result') =>
  (message?.parts ?? []).flatMap((part) => (part.type === type ? [part.callId] : [])).sort();

/** Tool schemas, calls and results all count toward the limit. */
export function overflows({ messages, tools, maxInputTokens }: WireRequest): boolean {
  const texts = messages
    .flatMap(({ parts }) => parts)
    .map((part) => (part.type === 'call' ? JSON.stringify(part.input) : part.text));
  return countTokens([...texts, ...tools.map((tool) => JSON.stringify(tool))].join('')) > maxInputTokens;
}
