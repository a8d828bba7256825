import * as vscode from 'vscode';
import type { NeedView } from '../../protocol';
import { forNotification } from '../shared/plainText';
import type { NeedsYou } from './needsYou';

/** The count in the status bar and on the view, and one notification when the list is no longer empty. */
export function signalNeeds(
  needs: NeedsYou,
  view: vscode.TreeView<unknown>,
  isInSight: () => boolean,
): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('gsdWorkbench.needs', vscode.StatusBarAlignment.Left);
  item.name = 'GSD Needs You';
  item.command = 'gsdWorkbench.openDashboard';
  item.backgroundColor = new vscode.ThemeColor('statusBarItem.warningBackground');
  let hasNotified = false;

  const update = () => {
    const { all } = needs;
    const text = `Needs you: ${all.length}`;
    void vscode.commands.executeCommand(
      'setContext',
      'gsdWorkbench.hasHeldWork',
      all.some(({ kind }) => kind === 'held'),
    );
    view.badge = { value: all.length, tooltip: text };
    item.text = `$(bell-dot) ${text}`;
    item.tooltip = all.map(headline).join('\n');
    const [first] = all;
    if (first) item.show();
    else item.hide();
    if (first && !hasNotified && !isInSight() && !isPage(first)) void notify(first);
    hasNotified = first !== undefined;
  };
  return vscode.Disposable.from(item, needs.onChange(update));
}

/** A run's confirmation opens by itself. */
function isPage(need: NeedView): boolean {
  return need.kind === 'confirmation' && need.page !== undefined;
}

async function notify(need: NeedView): Promise<void> {
  const picked = await vscode.window.showInformationMessage(
    forNotification(`GSD needs you: ${headline(need)}`),
    'Show',
  );
  if (picked) await vscode.commands.executeCommand('gsdWorkbench.openDashboard');
}

function headline(need: NeedView): string {
  const who = need.lane || need.title || 'A run';
  switch (need.kind) {
    case 'approval':
      return `${who} wants to run a command.`;
    case 'held':
      return need.question ? `${who} has a question.` : `${who} is held.`;
    case 'run':
      return `${who} has stopped.`;
    default:
      return need.text;
  }
}
