import * as vscode from 'vscode';
import { describeId } from '../../model/display/describeId';
import { relativePath } from '../../system/paths';
import { forMarkdown } from '../shared/plainText';
import { PLANNING_DOCUMENTS, type Projects, rangeOf, uriOf } from '../shared/projects';

const ID = /[A-Za-z\d]+(?:[.-][A-Za-z\d]+)*/;

/** Hover and go-to-definition on requirement, plan and decision ids. */
export function createIdLinks(projects: Projects): vscode.Disposable {
  const lookUp = (document: vscode.TextDocument, position: vscode.Position) => {
    const project = projects.projectOf(document.uri.fsPath);
    const range = document.getWordRangeAtPosition(position, ID);
    if (!project || !range) return undefined;
    const word = document.getText(range);
    // A bare number names a plan only where dependencies are listed.
    if (/^\d+$/.test(word) && !/^depends_on:|^\s+- "?\d+"?$/.test(document.lineAt(position).text))
      return undefined;
    const description = /\d/.test(word)
      ? describeId(word, project, relativePath(project.root, document.uri.fsPath))
      : undefined;
    return (
      description && {
        ...description,
        range,
        location: new vscode.Location(uriOf(project, description.place.path), rangeOf(description.place)),
      }
    );
  };
  return vscode.Disposable.from(
    vscode.languages.registerDefinitionProvider(PLANNING_DOCUMENTS, {
      provideDefinition: (document, position) => lookUp(document, position)?.location,
    }),
    vscode.languages.registerHoverProvider(PLANNING_DOCUMENTS, {
      provideHover(document, position) {
        const found = lookUp(document, position);
        const markdown = found
          ? [`**${forMarkdown(found.title)}**`, ...found.lines.map(forMarkdown)].join('\n\n')
          : undefined;
        return found ? new vscode.Hover(new vscode.MarkdownString(markdown), found.range) : undefined;
      },
    }),
  );
}
