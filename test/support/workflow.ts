import { ToolLoopAgent } from '../../extension/agents/toolLoop';
import { GsdError } from '../../extension/model/errors';
import { ProjectStore } from '../../extension/project/store';
import { blockLines } from '../../extension/runs/user';
import { parseArguments, splitArguments } from '../../extension/workflows/arguments';
import { requireWorkflow } from '../../extension/workflows/catalog';
import { repository } from './git';
import { sourceIn } from './planning';
import { answer, call, scriptedModel } from './scriptedModel';

export const write = (path, content = `// ${path}\n`) => call('write_file', { path, content });
export const done = (summary = 'Did it.') => answer({ status: 'done', summary });

/**
 * A user who answers by rule: `[/pattern/, answer]` pairs are tried on a question's text, and an answer
 * may be a function of the question. Anything else gets the recommended answer, as under `--yes`.
 */
export function scriptedUser(rules = []) {
  const asked = [];
  const shown = [];
  const respond = async (question) => {
    asked.push(question);
    const [, given = question.recommended] = rules.find(([pattern]) => pattern.test(question.text)) ?? [];
    const reply = typeof given === 'function' ? await given(question) : given;
    if (reply === null) throw new GsdError('cancelled', `Nobody answered "${question.text}"`);
    return reply;
  };
  return {
    asked,
    shown,
    choose: respond,
    ask: respond,
    confirm: respond,
    progress() {},
    show: (...blocks) => shown.push(...blockLines(blocks)),
  };
}

/** A project in a real repository, with a way to run workflows on it. */
export function project(files, { root = repository(files), buffers = undefined } = {}) {
  const store = new ProjectStore(sourceIn(root, files), { trusted: true, buffers });
  return {
    root,
    store,
    async run(line, script = [], { answers = [], ...overrides } = {}) {
      const [name, ...args] = splitArguments(line);
      const workflow = requireWorkflow(name);
      const { words, flags } = parseArguments(workflow, args);
      const [model, user] = [scriptedModel(script), scriptedUser(answers)];
      const context = {
        store,
        user,
        agent: new ToolLoopAgent(model),
        signal: new AbortController().signal,
        ...overrides,
      };
      const outcome = await workflow.run(words, flags, context);
      const text = [outcome.message, ...blockLines(outcome.details ?? [])].join('\n');
      return { ...outcome, text, requests: model.requests, asked: user.asked, shown: user.shown.join('\n') };
    },
  };
}
