import { join } from 'node:path';
import * as vscode from 'vscode';
import type { Place } from '../../model/planning/basics';
import type { Project } from '../../model/planning/project';
import { currentPhase } from '../../model/progress/next';
import type { Buffers } from '../../project/buffers';
import { Workspace } from '../../project/workspace';
import { contains } from '../../system/paths';

/** The names whose appearing or vanishing makes or ends a project. chokidar watches what is inside. */
const PROJECT_MARKERS =
  '**/{[Tt][Aa][Ss][Kk][Ss].md,.planning,.planning/*.md,.planning/workstreams,.planning/workstreams/*,.ultra,.ultra/tasks/tasks.json,docs,planning,planning/*,.tasks/parallel,.tasks/reviews/*,.specify,specs,.kiro,.kiro/specs,openspec,openspec/changes,.taskmaster,.taskmaster/*,.taskmaster/tasks/tasks.json}';
const TYPING_PAUSE_MS = 150;

export const PLANNING_DOCUMENTS = [
  { scheme: 'file', pattern: '**/.planning/**' },
  { scheme: 'file', pattern: '**/[Tt][Aa][Ss][Kk][Ss].{md,MD,json}' },
];

const saveTimes = new Map<string, number>();

const buffers: Buffers = {
  encoding: (path) => vscode.workspace.getConfiguration('files', vscode.Uri.file(path)).get('encoding'),
  savedAt: (path) => saveTimes.get(path),
  unsaved: (path) => unsavedDocument(path)?.getText().replaceAll('\r\n', '\n'),
  async replace(path, text) {
    const document = unsavedDocument(path);
    if (!document) throw new Error(`${path} was closed while it was being edited.`);
    if (!(await vscode.workspace.applyEdit(smallestEdit(document, text))))
      throw new Error(`${path} could not be edited.`);
  },
};

/** Ties the workspace's projects to the editor: its folders, its unsaved documents, and the user's choice. */
export class Projects extends Workspace implements vscode.Disposable {
  private chosenId: string | undefined;
  private readonly typed = new Set<string>();
  private typing: NodeJS.Timeout | undefined;
  private readonly subscriptions: vscode.Disposable[];

  constructor(onError: (error: unknown) => void) {
    const options = {
      buffers,
      get trusted() {
        return vscode.workspace.isTrusted;
      },
    };
    super(options, onError);
    const markers = vscode.workspace.createFileSystemWatcher(PROJECT_MARKERS, false, true, false);
    const rediscover = (uri?: unknown) => {
      if (!(uri instanceof vscode.Uri && uri.path.includes('/node_modules/'))) void this.refresh(false);
    };
    this.subscriptions = [
      markers,
      markers.onDidCreate(rediscover),
      markers.onDidDelete(rediscover),
      vscode.workspace.onDidChangeWorkspaceFolders(rediscover),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration('files.encoding')) void this.refresh();
      }),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.refresh()),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => saveTimes.set(uri.fsPath, Date.now())),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.touched(document)),
      vscode.workspace.onDidOpenTextDocument(({ uri }) => this.lookAt(uri.fsPath)),
      vscode.workspace.onDidCloseTextDocument((document) => this.touched(document)),
    ];
  }

  /** The project last chosen, else the first with work left. */
  get current(): Project | undefined {
    return this.byId(this.chosenId) ?? this.projects.find(currentPhase) ?? this.projects[0];
  }

  get folders(): string[] {
    return (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  }

  byId(id: string | undefined | null): Project | undefined {
    return this.projects.find((project) => project.id === id);
  }

  choose(id: string): void {
    if (this.chosenId === id) return;
    this.chosenId = id;
    void this.wake(id);
  }

  /** Takes up a choice from before a reload, unless a newer one was made. */
  restoreChoice(id: string): void {
    if (this.chosenId === undefined) this.choose(id);
  }

  refresh(afresh = true): Promise<void> {
    return this.open(this.folders, afresh);
  }

  /** Resolves once all that has been typed is in `projects`. */
  caughtUp(): Promise<void> {
    const typed = [...this.typed];
    this.typed.clear();
    return typed.length ? this.changed(typed) : this.settled();
  }

  override dispose(): void {
    clearTimeout(this.typing);
    vscode.Disposable.from(...this.subscriptions).dispose();
    super.dispose();
  }

  private lookAt(path: string): void {
    const source = this.dormant.findLast(({ id }) => contains(id, path));
    if (source && source.id.length > (this.projectOf(path)?.id.length ?? 0)) void this.wake(source.id);
  }

  private touched({ uri }: vscode.TextDocument): void {
    if (uri.scheme !== 'file' || !this.isPlanningFile(uri.fsPath)) return;
    this.typed.add(uri.fsPath);
    clearTimeout(this.typing);
    this.typing = setTimeout(() => void this.caughtUp(), TYPING_PAUSE_MS);
  }
}

export function uriOf({ root }: Pick<Project, 'root'>, path: string): vscode.Uri {
  return vscode.Uri.file(join(root, path));
}

export function rangeOf({ line }: Pick<Place, 'line'>): vscode.Range {
  return new vscode.Range(Math.max(0, line - 1), 0, Math.max(0, line - 1), 0);
}

/** Replaces only the part that differs, so that the cursor and the undo history stay useful. */
function smallestEdit(document: vscode.TextDocument, text: string): vscode.WorkspaceEdit {
  const before = document.getText();
  const after = document.eol === vscode.EndOfLine.CRLF ? text.replaceAll('\n', '\r\n') : text;
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (end < shorter - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  const edit = new vscode.WorkspaceEdit();
  const range = new vscode.Range(document.positionAt(start), document.positionAt(before.length - end));
  edit.replace(document.uri, range, after.slice(start, after.length - end));
  return edit;
}

function unsavedDocument(path: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find(
    ({ isDirty, uri }) => isDirty && uri.scheme === 'file' && uri.fsPath === path,
  );
}
