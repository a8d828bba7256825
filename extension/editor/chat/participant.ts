import * as vscode from 'vscode';
import { toGsdError } from '../../model/errors';
import { splitArguments } from '../../workflows/arguments';
import { requireWorkflow } from '../../workflows/catalog';
import { createAgent } from '../agents';
import { selectedText } from '../operands';
import { forMarkdown } from '../plainText';
import type { Runner, Surface } from '../runner';
import { Conversation } from './conversation';
import { renderBlocks } from './render';

export function createParticipant(runner: Runner): vscode.ChatParticipant {
  let latest: Conversation | undefined;
  const participant = vscode.chat.createChatParticipant(
    'gsdWorkbench.gsd',
    (request, _context, stream, token) => {
      const waiting = latest?.isWaiting ? latest : undefined;
      if (waiting && !request.command)
        return waiting.turn(stream, token, () => waiting.reply(request.prompt));
      waiting?.cancellation.cancel();
      const conversation = (latest = new Conversation());
      return conversation.turn(
        stream,
        token,
        () => void respond(runner, request, conversation).then((result) => conversation.end(result)),
      );
    },
  );
  participant.iconPath = new vscode.ThemeIcon('checklist');
  return participant;
}

async function respond(
  runner: Runner,
  request: vscode.ChatRequest,
  conversation: Conversation,
): Promise<vscode.ChatResult> {
  const surface: Surface = {
    token: conversation.cancellation.token,
    agent: createAgent(request.model),
    progress: (text) => conversation.stream?.progress(forMarkdown(text)),
    show: (source, ...blocks) => conversation.stream && renderBlocks(conversation.stream, source, blocks),
    nextLine: () => conversation.nextLine(),
  };
  try {
    const typed = request.prompt.trim() || (request.command === 'orchestrate' ? selectedText() : '');
    const workflow = requireWorkflow(request.command ?? (typed ? 'ask' : 'status'));
    const { source, outcome } = await runner.run(
      workflow,
      workflow.verbatim && typed ? ['--', typed] : splitArguments(typed),
      surface,
    );
    surface.show(
      source,
      ...(outcome.message ? [{ kind: 'heading' as const, text: outcome.message }] : []),
      ...(outcome.details ?? []),
    );
    for (const { label, workflow, args } of outcome.next ?? []) {
      conversation.stream?.button({
        title: label,
        command: `gsdWorkbench.${workflow}`,
        arguments: [{ args, projectId: source.id }],
      });
    }
    return { metadata: { status: outcome.status } };
  } catch (thrown) {
    const { reason, message } = toGsdError(thrown);
    if (reason === 'cancelled') conversation.stream?.markdown('Cancelled.');
    return {
      metadata: { reason },
      errorDetails: reason === 'cancelled' ? undefined : { message: forMarkdown(message) },
    };
  }
}
