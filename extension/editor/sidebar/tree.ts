import * as vscode from 'vscode';
import type { TaskProof } from '../../model/journal/runs';
import type { Place } from '../../model/planning/basics';
import type { Action, ChangesTarget } from '../../protocol';

/** A row of a sidebar view. Menu commands receive it, so it carries what they need. */
export interface Row {
  /** Unique among its siblings, and stable, so that the row stays open across changes. */
  key: string;
  label: string;
  description?: string;
  tooltip?: string;
  icon?: vscode.ThemeIcon;
  /** Words that the menus in package.json look for. */
  traits?: (string | false | null)[];
  projectId?: string;
  phaseKey?: string;
  place?: Place;
  /** Where it is written down, when that is not the place that a click opens. */
  origin?: Place;
  action?: Action | null;
  todo?: { doNow: Action; close: Action };
  /** The name under which a run reports on it. */
  lane?: string;
  /** Of a task. */
  isDone?: boolean;
  proof?: TaskProof | null;
  /** What `See Changes` opens, and where that is held work, what the choices are about. */
  changes?: ChangesTarget;
  expanded?: boolean;
  children?: () => Row[] | Promise<Row[]>;
}

/** Shows rows as a tree. */
export class RowTree implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly view: vscode.TreeView<Row>;

  constructor(
    id: string,
    private readonly roots: () => Row[],
    private readonly decorate: (row: Row) => Row = (row) => row,
  ) {
    this.view = vscode.window.createTreeView(id, { treeDataProvider: this, showCollapseAll: true });
  }

  refresh(): void {
    this.changed.fire();
  }

  async getChildren(parent?: Row): Promise<Row[]> {
    const rows = parent ? ((await parent.children?.()) ?? []) : this.roots();
    const seen = new Map<string, number>();
    return rows.map((row) => {
      seen.set(row.key, (seen.get(row.key) ?? 0) + 1);
      return this.decorate({
        projectId: parent?.projectId,
        ...row,
        key: `${parent?.key ?? ''}\n${row.key}#${seen.get(row.key) ?? 0}`,
      });
    });
  }

  getTreeItem(row: Row): vscode.TreeItem {
    const { Expanded, Collapsed, None } = vscode.TreeItemCollapsibleState;
    const { label, description, projectId, place, origin } = row;
    const item = new vscode.TreeItem(label);
    const asParent = row.expanded ? Expanded : Collapsed;
    return Object.assign(item, {
      id: row.key,
      description,
      tooltip: row.tooltip ?? label,
      iconPath: row.icon,
      collapsibleState: row.children ? asParent : None,
      contextValue: row.traits?.filter(Boolean).join(' '),
      accessibilityInformation: { label: [label, description].filter(Boolean).join(', ') },
      command: place
        ? {
            title: 'Open',
            command: 'gsdWorkbench.open',
            arguments: [{ projectId, place, origin }],
          }
        : undefined,
    });
  }

  dispose(): void {
    this.view.dispose();
    this.changed.dispose();
  }
}
