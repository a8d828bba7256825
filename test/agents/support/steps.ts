/** What a model can do, each as a call of whichever tool the agent offers for it. */
import { resolve } from 'node:path';

/** Each agent puts the server's name before ours in a way of its own. */
const ours = (tools, name) => tools.find((tool) => tool.includes('workbench') && tool.endsWith(name)) ?? name;

/** `own` gives the input for the agent's own tools, by their names. The first that is offered is taken. */
const step = (own, name, input) => (tools, cwd) => {
  const offered = Object.entries(own((path) => resolve(cwd, path))).find(([tool]) => tools.includes(tool));
  return offered ? { name: offered[0], input: offered[1] } : { name: ours(tools, name), input };
};
const none = () => ({});

export const read = (path) => step((full) => ({ Read: { file_path: full(path) } }), 'read_file', { path });

export const write = (path, content) =>
  step(
    (full) => ({
      Write: { file_path: full(path), content },
      create: { path: full(path), file_text: content },
    }),
    'write_file',
    { path, content },
  );

export const run = (command) =>
  step(() => ({ Bash: { command }, bash: { command, description: 'A command' } }), 'run_command', {
    command,
  });

export const remove = (path) => step(none, 'delete_file', { path });
export const search = (pattern) => step(none, 'search_files', { pattern });
export const answer = (input) => step(() => ({ StructuredOutput: input }), 'submit_answer', input);
export const done = () => answer({ status: 'done', summary: 'Did it.' });

/** A call by name, whether or not the tool is offered. */
export const call = (name, input) => () => ({ name, input });

/** A script that takes one step for each request. A list of steps is one reply. */
export const inOrder =
  (cwd, ...replies) =>
  ({ tools, results }) => {
    const callsBefore = (index) => replies.slice(0, index).flat().length;
    const next = replies.find((_, index) => callsBefore(index) === results.length);
    return next ? [next].flat().map((step) => step(tools, cwd)) : 'Finished.';
  };

/** All that the model was ever shown. */
export const shownTo = (requests) =>
  requests.flatMap(({ prompt, results }) => [prompt, ...results]).join('\n');
