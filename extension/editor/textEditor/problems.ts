import * as vscode from 'vscode';
import type { Diagnostic } from '../../model/checks/diagnostic';
import { groupBy } from '../../model/lists';
import { PLANNING_DOCUMENTS, type Projects, uriOf } from '../shared/projects';

const SEVERITIES = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};

/** The checker's results in the Problems view, with their quick fixes. */
export function createProblems(projects: Projects): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('gsdWorkbench');
  const located = () =>
    projects.projects.flatMap((project) =>
      projects.diagnostics(project).map((found) => ({ found, uri: uriOf(project, found.path) })),
    );

  const publish = () => {
    // Workstreams share a config.json, whose problems should show once.
    const distinct = new Map(
      located().map((one) => [`${one.uri.fsPath}:${one.found.line}:${one.found.message}`, one]),
    );
    collection.clear();
    for (const [path, group] of groupBy(distinct.values(), ({ uri }) => uri.fsPath)) {
      collection.set(
        vscode.Uri.file(path),
        group.map(({ found }) => toDiagnostic(found)),
      );
    }
  };

  const fixes: vscode.CodeActionProvider = {
    async provideCodeActions(document, range) {
      // A fix is made of positions, which hold only for the text that was checked.
      await projects.caughtUp();
      return located().flatMap(({ found, uri }) => {
        const here =
          uri.fsPath === document.uri.fsPath &&
          found.line - 1 >= range.start.line &&
          found.line - 1 <= range.end.line;
        return here && found.fix ? quickFix(uri, found, found.fix) : [];
      });
    },
  };
  return vscode.Disposable.from(
    collection,
    projects.onChange(publish),
    vscode.languages.registerCodeActionsProvider(PLANNING_DOCUMENTS, fixes, {
      providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
    }),
  );
}

export function toDiagnostic({
  line,
  message,
  severity,
  code,
}: Pick<Diagnostic, 'line' | 'message' | 'severity' | 'code'>): vscode.Diagnostic {
  const wholeLine = new vscode.Range(line - 1, 0, line - 1, 1000);
  return Object.assign(new vscode.Diagnostic(wholeLine, message, SEVERITIES[severity]), {
    code,
    source: 'GSD',
  });
}

function quickFix(
  uri: vscode.Uri,
  found: Diagnostic,
  { title, line, column, length, text }: NonNullable<Diagnostic['fix']>,
): vscode.CodeAction {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(uri, new vscode.Range(line - 1, column, line - 1, column + length), text);
  return Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), {
    edit,
    isPreferred: true,
    diagnostics: [toDiagnostic(found)],
  });
}
