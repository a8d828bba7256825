import { z } from 'zod';
import { ToolLoopAgent } from '../../../extension/agents/toolLoop';
import { folder } from '../../support/files';
import { answer, call, scriptedModel } from '../../support/scriptedModel';

export const READ_ONLY = { mayWrite: null, mayRun: false };
export const done = answer({ summary: 'Done' });

/** Starts a real agent on a scripted model. Options that are not named here go into its input. */
export function start(script, options = {}) {
  const {
    policy = { mayWrite: () => true, mayRun: true },
    maxRounds = 20,
    maxInputTokens,
    ...input
  } = options;
  const model = scriptedModel(script, { maxInputTokens });
  const events = [];
  const result = new ToolLoopAgent(model).run(
    { name: 'tester', prompt: 'You test.', policy, maxRounds },
    {
      cwd: input.cwd ?? folder(),
      instruction: 'Do the task.',
      data: [],
      signal: new AbortController().signal,
      approve: async () => true,
      onEvent: (event) => events.push(event),
      ...input,
    },
    z.object({ summary: z.string() }),
  );
  return { result, events, requests: model.requests };
}

/** What the model is told after one call. */
export async function use(cwd, name, input, options = {}) {
  const { result, requests } = start([call(name, input), done], { cwd, ...options });
  await result;
  return requests[1].results[0];
}

/** The text inside a result's data block. */
export const dataOf = (result) => /^<(data-\w+) .*\n([^]*)\n<\/\1>/.exec(result)[2];
