import { ToolLoopAgent } from '../../extension/agents/toolLoop';
import { GsdError } from '../../extension/model/errors';
import { ProjectStore } from '../../extension/project/store';
import { recordedRuns } from '../../extension/runs/journalFile';
import { storageOf } from '../../extension/runs/storage';
import { blockLines } from '../../extension/runs/user';
import { splitArguments } from '../../extension/workflows/shared/arguments';
import { start } from '../../extension/workflows/shared/start';
import { roleOf, taskOf } from './drafts';
import { repository } from './git';
import { sourceIn } from './planning';
import { answer, call, scriptedModel } from './scriptedModel';

export const write = (path, content = `// ${path}\n`) => call('write_file', { path, content });
export const done = (summary = 'Did it.') => answer({ status: 'done', summary });

/**
 * A user who answers by rule: `[/pattern/, answer]` pairs are tried on a question's text, and an answer
 * may be a function of the question. Anything else gets the recommended answer, as under `--yes`.
 */
export function scriptedUser(rules = [], approve = undefined) {
  const asked = [];
  const shown = [];
  const respond = async (question) => {
    asked.push(question);
    const [, given = question.recommended] = rules.find(([pattern]) => pattern.test(question.text)) ?? [];
    const reply = typeof given === 'function' ? await given(question) : given;
    if (reply === null) throw new GsdError('needs_person', `Nobody answered "${question.text}"`);
    return reply;
  };
  return {
    asked,
    shown,
    choose: respond,
    ask: respond,
    confirm: respond,
    ...(approve && { approve }),
    progress() {},
    show: (...blocks) => shown.push(...blockLines(blocks)),
  };
}

/** A project in a real repository, with a way to run workflows on it. */
export function project(files, { root = repository(files), buffers = undefined, like = files } = {}) {
  const store = new ProjectStore(sourceIn(root, like), { trusted: true, buffers });
  return {
    root,
    store,
    /** The recorded runs, newest first. */
    runs: async () => (await recordedRuns(await storageOf(store.source))).map(({ run }) => run),
    async run(
      line,
      script = [],
      {
        answers = [],
        maxInputTokens = undefined,
        borrow = undefined,
        approve = undefined,
        ...overrides
      } = {},
    ) {
      const [name, ...args] = splitArguments(line);
      const [model, user] = [scriptedModel(script, { maxInputTokens }), scriptedUser(answers, approve)];
      const agent = new ToolLoopAgent(model, { backOffMs: [1, 1], borrow });
      const environment = {
        store,
        user,
        agent,
        signal: new AbortController().signal,
        allowedCommands: [],
        tokenBudget: 0,
      };
      const outcome = await start(name, args, { ...environment, ...overrides });
      const text = [outcome.message, ...blockLines(outcome.details ?? [])].join('\n');
      return { ...outcome, text, requests: model.requests, asked: user.asked, shown: user.shown.join('\n') };
    },
  };
}

/** The file that a task of the `plan` builder names first. */
export const fileOf = (brief) => /<files>([^,<]+)/.exec(taskOf(brief))?.[1];

/** Verifies every truth by citing `path`. */
export function verifying(brief, path, verdict = 'verified') {
  const numbers = /label="Truths">\n([^]*?)\n<\//
    .exec(brief)[1]
    .split('\n')
    .map((_, index) => index + 1);
  return answer({
    truths: numbers.map((number) => ({ number, verdict, reason: 'Seen.', evidence: [{ path, line: 1 }] })),
  });
}

/** A model that writes the file that its task names, and verifies the result. */
export const diligent = ({ brief }) =>
  fileOf(brief) ? [write(fileOf(brief)), done()] : verifying(brief, '01-01.js');

/** A model that answers by role. A list is taken in order, and its last entry repeats. An entry is an answer or a script. */
export function byRole(answers) {
  const turns = {};
  return (request) => {
    const role = roleOf(request.brief);
    const all = [answers[role] ?? new Error(`No answer for the ${role}`)].flat();
    const given = all[Math.min((turns[role] = (turns[role] ?? -1) + 1), all.length - 1)];
    return typeof given === 'function' ? given(request) : given instanceof Error ? given : answer(given);
  };
}

/** The briefs that one role was given. */
export const briefs = ({ requests }, role) =>
  requests.map(({ brief }) => brief).filter((brief) => roleOf(brief) === role);

/** A point that opens once `amount` agents have reached it, which shows that they run at once. */
export function barrier(amount) {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return () => (--amount === 0 ? open() : opened);
}
