import * as vscode from 'vscode';
import { progressLabel } from '../../model/display/labels';
import { count } from '../../model/lists';
import { phaseProgress } from '../../model/planning/lookup';
import { currentPhase, nextStep } from '../../model/progress/next';
import type { NeedsYou } from '../needsYou/needsYou';
import { signalNeeds } from '../needsYou/signals';
import type { Runs } from '../running/runs';
import { forLabel } from '../shared/plainText';
import type { Projects } from '../shared/projects';
import { findingRows, liveFindings } from './findingRows';
import { projectRows } from './projectRows';
import { marksState, withRunMarks } from './runMarks';
import { RowTree } from './tree';

/** The two sidebar views and the status bar item, kept in step with the projects. */
export function createSidebar(
  projects: Projects,
  runs: Runs,
  needs: NeedsYou,
  isDashboardVisible: () => boolean,
): vscode.Disposable {
  const plans = new RowTree(
    'gsdWorkbench.plans',
    () => projectRows(projects),
    (row) => withRunMarks(row, runs, needs),
  );
  const findings = new RowTree('gsdWorkbench.findings', () => findingRows(projects.projects));
  const statusBar = vscode.window.createStatusBarItem('gsdWorkbench.phase', vscode.StatusBarAlignment.Left);
  statusBar.name = 'GSD Current Phase';
  statusBar.command = 'gsdWorkbench.openDashboard';

  // A row that is drawn anew loses a click on its menu, so it is not done for every step of a run.
  let shownMarks = '';
  const updateMarks = () => {
    const marks = marksState(runs, needs);
    if (marks !== shownMarks) plans.refresh();
    shownMarks = marks;
  };
  const update = () => {
    plans.refresh();
    findings.refresh();
    const open = liveFindings(projects.projects).filter(({ finding }) => finding.status === 'open').length;
    findings.view.badge = { value: open, tooltip: count(open, 'open finding') };
    showPhase(statusBar, projects);
    void vscode.commands.executeCommand('setContext', 'gsdWorkbench.loaded', true);
    void vscode.commands.executeCommand(
      'setContext',
      'gsdWorkbench.hasProject',
      projects.projects.length > 0,
    );
    void vscode.commands.executeCommand(
      'setContext',
      'gsdWorkbench.hasFindings',
      projects.projects.some(({ phases }) => phases.some(({ findings }) => findings.length > 0)),
    );
    void vscode.commands.executeCommand(
      'setContext',
      'gsdWorkbench.hasPlanning',
      projects.projects.some(({ kind }) => kind === 'planning'),
    );
  };
  return vscode.Disposable.from(
    plans,
    findings,
    statusBar,
    projects.onChange(update),
    needs.onChange(updateMarks),
    signalNeeds(needs, plans.view, isDashboardVisible),
  );
}

function showPhase(item: vscode.StatusBarItem, { current }: Projects): void {
  if (!current) {
    item.hide();
    return;
  }
  const phase = currentPhase(current);
  const step = nextStep(current);
  const title = phase?.title.replace(/^(.{40}).{2,}/u, '$1…');
  item.text = `$(checklist) ${forLabel(phase ? `${title ?? ''} ${progressLabel(phaseProgress(phase))}`.trim() : step.title)}`;
  item.tooltip = `${current.label}\nNext: ${step.title}`;
  item.show();
}
