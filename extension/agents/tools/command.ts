import { z } from 'zod';
import { unlessCancelled } from '../../system/cancellation';
import { runCommand } from '../../system/shell';
import { type AgentInput, untracked } from '../agent';
import { withRule } from '../rule';
import { defineTool, ToolError, type ToolOutput } from './tool';

const TIMEOUT_MINUTES = 10;
const DECLINED =
  'The user declined this command. Do not ask again: go on without it, and say so in your answer. A check that your brief lists needs no approval, if you run it exactly as it stands.';

/** Control and direction marks could make the command that the user reads differ from the one that runs. */
const HIDDEN = /[^\P{Cc}\n\t]|\p{Bidi_Control}/u;

export const Command = withRule(
  z.string().trim().min(1).max(4000),
  'Leave out control characters.',
  (command) => !HIDDEN.test(command),
);

export const runCommandTool = defineTool({
  name: 'run_command',
  description: `Runs a command with bash in the project's folder, if the user approves. It gets no input, and is ended after ${TIMEOUT_MINUTES} minutes. Start no servers or watchers.`,
  schema: z.object({ command: Command }),
  allowedBy: (policy) => policy.mayRun,
  step: ({ command }) => `Run ${command}`,
  async run({ command }, { input }) {
    const { cwd, signal, unwatched = untracked } = input;
    const refusal = await askToRun(command, input);
    if (refusal) return refusal;
    const { code, output, timedOut } = await unwatched((env) =>
      runCommand(command, { cwd, env, signal, timeoutMs: TIMEOUT_MINUTES * 60_000 }),
    );
    return {
      data: output ? { label: 'output', text: output } : undefined,
      note: timedOut
        ? 'It took too long and was ended. Run something narrower.'
        : `Exit code ${code ?? 'none: it was killed'}.`,
      failed: code !== 0,
    };
  },
});

/** Null where the user lets it run. Otherwise, what to tell the model. */
export async function askToRun(command: string, input: AgentInput): Promise<ToolOutput | null> {
  const verdict = await unlessCancelled(input.approve(command), input.signal);
  if (verdict === true) return null;
  const reason = verdict && verdict.declined.trim();
  if (!reason) throw new ToolError(DECLINED);
  return { data: { label: "the user's reason", text: reason }, note: `Error: ${DECLINED}`, failed: true };
}
