import * as vscode from 'vscode';
import { toGsdError } from '../../model/errors';
import { splitArguments } from '../../workflows/arguments';
import { requireWorkflow } from '../../workflows/catalog';
import { createAgent } from '../agents';
import { forMarkdown } from '../plainText';
import type { Runner } from '../runner';
import { renderBlocks } from './render';

export function createParticipant(runner: Runner): vscode.ChatParticipant {
  const participant = vscode.chat.createChatParticipant(
    'gsdWorkbench.gsd',
    async (request, _context, stream, token) => {
      try {
        const typed = request.prompt.trim();
        const workflow = requireWorkflow(request.command ?? (typed ? 'ask' : 'status'));
        const args = workflow.name === 'ask' && typed ? ['--', typed] : splitArguments(typed);
        const { project, outcome } = await runner.run(workflow, args, {
          token,
          agent: createAgent(request.model),
          progress: (text) => stream.progress(forMarkdown(text)),
          show: (project, ...blocks) => renderBlocks(stream, project, blocks),
        });
        const headline = outcome.message ? [{ kind: 'heading' as const, text: outcome.message }] : [];
        renderBlocks(stream, project, [...headline, ...(outcome.details ?? [])]);
        for (const { label, workflow, args } of outcome.next ?? []) {
          stream.button({
            title: label,
            command: `gsdWorkbench.${workflow}`,
            arguments: [{ args, projectId: project.id }],
          });
        }
        return { metadata: { status: outcome.status } };
      } catch (thrown) {
        const { reason, message } = toGsdError(thrown);
        if (reason === 'cancelled') stream.markdown('Cancelled.');
        return {
          metadata: { reason },
          errorDetails: reason === 'cancelled' ? undefined : { message: forMarkdown(message) },
        };
      }
    },
  );
  participant.iconPath = new vscode.ThemeIcon('checklist');
  return participant;
}
