import * as vscode from 'vscode';
import type { TaskEntry } from '../../model/planning/lookup';
import type { Project } from '../../model/planning/project';
import { outsideBrief } from '../../workflows/shared/briefs/outsideBrief';
import { requireTrust } from '../running/runner';
import { hasChat, OPEN_CHAT } from '../shared/optionalApi';
import { pick } from './pick';

const CLAUDE_CODE = 'anthropic.claude-code';

const TARGETS = [
  {
    label: '$(copilot) Copilot agent mode',
    detail: 'Opens chat in agent mode with the brief filled in',
    async send(brief: string) {
      requireTrust({ access: 'changes' });
      if (!(await hasChat())) {
        await copy(brief, 'This editor has no chat, so the brief was copied instead.');
        return;
      }
      await vscode.commands.executeCommand(OPEN_CHAT, {
        query: brief,
        mode: 'agent',
        isPartialQuery: true,
      });
    },
  },
  {
    label: '$(sparkle) Claude Code',
    detail: 'Opens the Claude Code extension with the brief filled in',
    async send(brief: string) {
      requireTrust({ access: 'changes' });
      if (!vscode.extensions.getExtension(CLAUDE_CODE)) {
        await copy(brief, 'The Claude Code extension is not installed, so the brief was copied instead.');
        return;
      }
      const query = `prompt=${encodeURIComponent(brief)}`;
      await vscode.commands.executeCommand(
        'vscode.open',
        vscode.Uri.from({ scheme: vscode.env.uriScheme, authority: CLAUDE_CODE, path: '/open', query }),
      );
    },
  },
  {
    label: '$(clippy) Clipboard',
    detail: 'Copies the brief',
    send: (brief: string) => copy(brief, 'The brief was copied.'),
  },
];

/** Hands a task's brief to another tool. What happens there is not ours to know, so nothing is ticked. */
export async function sendTo(project: Project, entry: TaskEntry): Promise<void> {
  const target = await pick(TARGETS, {
    title: 'Send the task to',
  });
  await target?.send(`Carry out this task.\n\n${await outsideBrief(project, entry)}`);
}

async function copy(text: string, notice: string): Promise<void> {
  await vscode.env.clipboard.writeText(text);
  void vscode.window.showInformationMessage(notice);
}
