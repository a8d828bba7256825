import { stat } from 'node:fs/promises';
import * as vscode from 'vscode';
import { relocateFinding } from '../../formats/planning/review/write';
import { groupBy } from '../../model/lists';
import type { ReviewFinding } from '../../model/planning/documents';
import type { Project } from '../../model/planning/project';
import { readNamedFile } from '../../project/sourceFiles';
import type { Action } from '../../protocol';
import { findingActions } from '../shared/actions';
import { forLabel } from '../shared/plainText';
import { type Projects, rangeOf, uriOf } from '../shared/projects';
import { liveFindings } from '../sidebar/findingRows';
import { toDiagnostic } from './problems';

const SEVERITIES = { critical: 'error', warning: 'warning', info: 'info' } as const;
const TYPING_PAUSE_MS = 300;
/** A checkout stamps files a moment apart. */
const SAME_MOMENT_MS = 2000;

interface Mark {
  finding: ReviewFinding;
  projectId: string;
  actions: Action[];
  line: number;
  stale: boolean;
}

/** The open findings of the current milestone, in Problems and as lenses at their source lines. */
export class FindingMarks implements vscode.CodeLensProvider, vscode.Disposable {
  private marks = new Map<string, Mark[]>();
  private readonly collection = vscode.languages.createDiagnosticCollection('gsdWorkbench.findings');
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeCodeLenses = this.changed.event;
  private readonly subscriptions: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;
  private updating = Promise.resolve();

  constructor(private readonly projects: Projects) {
    this.subscriptions = vscode.Disposable.from(
      this.collection,
      this.changed,
      projects.onChange(() => this.schedule()),
      vscode.workspace.onDidChangeTextDocument(
        ({ document }) => this.marks.has(document.uri.fsPath) && this.schedule(),
      ),
      vscode.workspace.onDidOpenTextDocument(({ uri }) => this.marks.has(uri.fsPath) && this.schedule()),
      vscode.languages.registerCodeLensProvider({ scheme: 'file' }, this),
    );
  }

  provideCodeLenses({ uri }: vscode.TextDocument): vscode.CodeLens[] {
    return (this.marks.get(uri.fsPath) ?? []).flatMap((mark) => {
      const { finding, projectId, actions } = mark;
      const lens = (title: string, command: string, target: object) =>
        new vscode.CodeLens(rangeOf(mark), {
          title,
          command: `gsdWorkbench.${command}`,
          arguments: [{ projectId, ...target }],
        });
      return [
        lens(forLabel(`${finding.id}${mark.stale ? ' (stale)' : ''}`), 'open', {
          place: { path: finding.path, line: finding.line },
        }),
        ...actions.map((action) => lens(action.label, 'act', { action })),
      ];
    });
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.updating = this.updating.then(() => this.update());
    }, TYPING_PAUSE_MS);
  }

  private async update(): Promise<void> {
    const open = liveFindings(this.projects.projects).filter(
      ({ finding, phase }) => finding.status === 'open' && !phase.shipped,
    );
    const located = open.flatMap((entry) =>
      entry.finding.locations
        .slice(0, 1)
        .map((at) => ({ ...entry, at, path: uriOf(entry.project, at.file).fsPath })),
    );
    const marks = new Map<string, Mark[]>();
    for (const [path, entries] of groupBy(located, (entry) => entry.path)) {
      const source = entries[0] ? await currentSource(entries[0].project, entries[0].at.file) : undefined;
      if (!source) continue;
      const placed = entries.map(async ({ project, phase, finding, at }) => {
        const changedSince = source.changedAt > (await modifiedAt(project, finding.path)) + SAME_MOMENT_MS;
        return {
          finding,
          projectId: project.id,
          actions: findingActions(finding, phase, project),
          ...relocateFinding(finding.text, at.line ?? 1, source.text, changedSince),
        };
      });
      marks.set(path, await Promise.all(placed));
    }
    this.marks = marks;
    this.collection.clear();
    for (const [path, own] of marks) this.collection.set(vscode.Uri.file(path), own.map(diagnosticOf));
    this.changed.fire();
  }
}

function diagnosticOf({ finding, line, stale }: Mark): vscode.Diagnostic {
  const message = stale
    ? `${finding.title} (The code has changed since the review, so this line may be wrong.)`
    : finding.title;
  return toDiagnostic({
    line,
    message,
    code: finding.id,
    severity: stale ? 'info' : SEVERITIES[finding.severity],
  });
}

async function currentSource(
  project: Project,
  path: string,
): Promise<{ text: string; changedAt: number } | null> {
  const saved = await readNamedFile(project.root, path);
  const unsaved = vscode.workspace.textDocuments.find(
    ({ uri, isDirty }) => isDirty && uri.fsPath === uriOf(project, path).fsPath,
  );
  if (saved === null) return null;
  return unsaved
    ? { text: unsaved.getText(), changedAt: Infinity }
    : { text: saved, changedAt: await modifiedAt(project, path) };
}

async function modifiedAt(project: Project, path: string): Promise<number> {
  return (await stat(uriOf(project, path).fsPath).catch(() => null))?.mtimeMs ?? 0;
}
