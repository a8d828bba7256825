import { z } from 'zod';
import { unlessCancelled } from '../../system/cancellation';
import { runCommand } from '../../system/shell';
import { untracked } from '../agent';
import { defineTool, ToolError } from './tool';

const TIMEOUT_MINUTES = 10;
const DECLINED =
  'The user declined this command. Do not ask again: go on without it, and say so in your answer.';

/** Control and direction marks could make the command that the user reads differ from the one that runs. */
const HIDDEN = /[^\P{Cc}\n\t]|\p{Bidi_Control}/u;

export const runCommandTool = defineTool({
  name: 'run_command',
  description: `Runs a command with bash in the project's folder, if the user approves. It gets no input, and is ended after ${TIMEOUT_MINUTES} minutes. Start no servers or watchers.`,
  schema: z.object({
    command: z
      .string()
      .trim()
      .min(1)
      .max(4000)
      .refine((command) => !HIDDEN.test(command), 'Leave out control characters.'),
  }),
  allowedBy: (policy) => policy.mayRun,
  step: ({ command }) => `Run ${command}`,
  async run({ command }, { input }) {
    const { cwd, signal, unwatched = untracked } = input;
    const verdict = await unlessCancelled(input.approve(command), signal);
    if (verdict !== true) {
      const reason = verdict && verdict.declined.trim();
      if (!reason) throw new ToolError(DECLINED);
      return { data: { label: "the user's reason", text: reason }, note: `Error: ${DECLINED}`, failed: true };
    }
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
