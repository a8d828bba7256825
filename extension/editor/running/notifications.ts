/** How a run that is not in a chat turn reports its end: in a notification, which takes no focus. */
import * as vscode from 'vscode';
import { toGsdError } from '../../model/errors';
import { costLines } from '../../model/journal/cost';
import { blockLines } from '../../runs/user';
import type { Outcome } from '../../workflows/shared/workflow';
import { CHOOSE_AGENT } from '../models/chooseAgent';
import { forNotification } from '../shared/plainText';

export async function notifyOutcome(outcome: Outcome, projectId: string): Promise<void> {
  const { status, message, details = [], next = [], held = [], cost } = outcome;
  // Held work announces itself, through the list.
  if (held.length) return;
  const sentences = blockLines(details.filter(({ kind }) => kind === 'text'));
  // A question's outcome has no message, only the answer.
  const answer = blockLines(details.filter(({ kind }) => kind === 'prose'));
  const headline = message ? [message.replace(/\.?$/, '.')] : answer;
  const text = forNotification([...headline, ...sentences, ...costLines(cost)].join(' '));
  const more = details.length > sentences.length ? ['Show Details'] : [];
  const show = status === 'failed' ? vscode.window.showWarningMessage : vscode.window.showInformationMessage;
  const picked = await show(text, ...next.map(({ label }) => label), ...more);
  const step = next.find(({ label }) => label === picked);
  if (step)
    await vscode.commands.executeCommand(`gsdWorkbench.${step.workflow}`, { args: step.args, projectId });
  else if (picked) await vscode.commands.executeCommand('gsdWorkbench.showLog');
}

export async function notifyError(thrown: unknown): Promise<void> {
  const { reason, message } = toGsdError(thrown);
  if (reason === 'cancelled') return;
  const buttons = reason === 'model_unavailable' ? [CHOOSE_AGENT.title] : [];
  if (await vscode.window.showErrorMessage(forNotification(message), ...buttons))
    await vscode.commands.executeCommand(CHOOSE_AGENT.command);
}
