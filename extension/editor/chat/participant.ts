import * as vscode from 'vscode';
import { toGsdError } from '../../model/errors';
import { costLines } from '../../model/journal/cost';
import { findWorkflow, requireWorkflow } from '../../workflows/catalog';
import { splitArguments } from '../../workflows/shared/arguments';
import { type ChosenModel, createAgent } from '../models/agents';
import { CHOOSE_AGENT } from '../models/chooseAgent';
import type { NeedsYou } from '../needsYou/needsYou';
import { selectedText } from '../palette/operands';
import { notifyOutcome, notifyError } from '../running/notifications';
import type { Runner, Surface } from '../running/runner';
import type { Runs } from '../running/runs';
import { forMarkdown } from '../shared/plainText';
import { ChatSession } from './chatSession';
import { attachedFiles, conversationSoFar } from './references';
import { renderBlocks, renderHeld, renderSuggestions } from './render';

/** A run that is this quick reports in its own turn. A longer one would keep the next message waiting. */
const STAYS_MS = 15_000;
/** Chat stops a turn both for its Stop button and to make way for a new message, which then arrives at once. */
const NEXT_MESSAGE_MS = 1000;

interface Services {
  runner: Runner;
  runs: Runs;
  needs: NeedsYou;
  chosenModel: ChosenModel;
}

export function createParticipant(services: Services): vscode.ChatParticipant {
  const conversations = new Set<ChatSession>();
  let messages = 0;

  const participant = vscode.chat.createChatParticipant(
    'gsdWorkbench.gsd',
    (request, context, stream, token) => {
      messages++;
      services.chosenModel.remember(request.model);
      const waiting = [...conversations].find(({ isWaiting }) => isWaiting);
      if (waiting && !request.command)
        return waiting.turn(stream, token, () => waiting.reply(request.prompt));
      // Its question can only be answered here, and other work may need its phase.
      if (findWorkflow(request.command ?? null)?.access !== 'reads') waiting?.cancellation.cancel();

      const conversation = new ChatSession(() => {
        const stoppedAt = messages;
        conversation.leave();
        setTimeout(() => messages === stoppedAt && conversation.cancellation.cancel(), NEXT_MESSAGE_MS);
      });
      conversations.add(conversation);
      const begin = async () => {
        conversation.end(await respond(services, request, context, conversation));
        conversations.delete(conversation);
      };
      return conversation.turn(stream, token, () => void begin());
    },
  );
  participant.iconPath = new vscode.ThemeIcon('checklist');
  return participant;
}

async function respond(
  { runner, runs, needs }: Services,
  request: vscode.ChatRequest,
  context: vscode.ChatContext,
  conversation: ChatSession,
): Promise<vscode.ChatResult> {
  const leave = (text: string, title: string, command: string) =>
    conversation.leave((stream) => {
      stream.markdown(text);
      stream.button({ title, command });
    });
  let staying: NodeJS.Timeout | undefined;
  const surface: Surface = {
    token: conversation.cancellation.token,
    agent: createAgent(request.model),
    conversation: conversationSoFar(context),
    attached: await attachedFiles(request),
    progress: (text) => conversation.stream?.progress(forMarkdown(text)),
    show: (source, ...blocks) => conversation.stream && renderBlocks(conversation.stream, source, blocks),
    nextLine: () => conversation.nextLine(),
    onNeed: () =>
      leave(
        'It needs you. The question is at the top of the dashboard.',
        'Show',
        'gsdWorkbench.openDashboard',
      ),
    onUnderWay() {
      const text = 'It goes on by itself. Follow or cancel it in the dashboard.';
      staying = setTimeout(() => leave(text, 'Show the Run', 'gsdWorkbench.showRuns'), STAYS_MS);
    },
  };
  try {
    const typed = request.prompt.trim() || (request.command === 'orchestrate' ? selectedText() : '');
    const workflow = requireWorkflow(request.command ?? (typed ? 'ask' : 'status'));
    const args = workflow.verbatim && typed ? ['--', typed] : splitArguments(typed);
    const { source, outcome } = await runner.run(workflow, args, surface);
    await runs.reload([source.id]);
    const { stream } = conversation;
    if (!stream) void notifyOutcome(outcome, source.id);
    if (!stream) return {};

    const heading = outcome.message ? [{ kind: 'heading' as const, text: outcome.message }] : [];
    const cost = costLines(outcome.cost).map((text) => ({ kind: 'text' as const, text }));
    surface.show(source, ...heading, ...(outcome.details ?? []), ...cost);
    const isOverview = workflow.name === 'status' || workflow.name === 'next';
    for (const need of needs.all) {
      const concernsThis = isOverview
        ? need.projectId === source.id
        : outcome.held?.some(({ ref }) => ref === need.id);
      if (need.kind === 'held' && concernsThis) renderHeld(stream, need);
    }
    renderSuggestions(stream, outcome.next ?? [], source.id);
    return { metadata: { status: outcome.status, reason: outcome.reason } };
  } catch (thrown) {
    const { reason, message } = toGsdError(thrown);
    const { stream } = conversation;
    if (!stream) void notifyError(thrown);
    if (reason === 'cancelled') stream?.markdown('Cancelled.');
    if (reason === 'model_unavailable') stream?.button(CHOOSE_AGENT);
    return {
      metadata: { reason },
      errorDetails: reason === 'cancelled' ? undefined : { message: forMarkdown(message) },
    };
  } finally {
    clearTimeout(staying);
  }
}
