/** What a chat request brings besides its words. */
import * as vscode from 'vscode';
import type { PromptSection } from '../../agents/agent';
import { clip } from '../../agents/text';
import { maskLeaks } from '../../model/files/leaks';
import { isGitPath, isSecretFile } from '../../system/secrets';

const MAX_FILE = 40_000;
const MAX_HISTORY = 12_000;

/** Chat adds the open file by itself, under such an id. The user did not choose that for the work. */
const isImplicit = ({ id }: vscode.ChatPromptReference) => id.startsWith('vscode.');

export async function attachedFiles({ references }: vscode.ChatRequest): Promise<PromptSection[]> {
  const read = await Promise.all(
    references.filter((one) => !isImplicit(one)).map(({ value }) => readReference(value)),
  );
  return read.flat();
}

/** The earlier turns, and what is selected in the editor. */
export function conversationSoFar({ history }: vscode.ChatContext): PromptSection[] {
  const turns = history.map((turn) =>
    turn instanceof vscode.ChatRequestTurn
      ? `User: ${turn.command ? `/${turn.command} ` : ''}${turn.prompt}`
      : `You: ${turn.response.map(proseOf).join('').trim()}`,
  );
  const earlier = turns.length
    ? [
        {
          label: 'The conversation so far',
          text: turns
            .join('\n\n')
            .slice(-MAX_HISTORY)
            .replace(/^[\udc00-\udfff]/, ''),
        },
      ]
    : [];
  const editor = vscode.window.activeTextEditor;
  const selection =
    editor && !editor.selection.isEmpty ? excerpt('Selected', editor.document, editor.selection) : [];
  return [...earlier, ...selection];
}

/** Our own replies were escaped to stay plain in chat. */
function proseOf(part: vscode.ChatResponseTurn['response'][number]): string {
  return part instanceof vscode.ChatResponseMarkdownPart
    ? part.value.value.replace(/\\([!-/:-@[-`{-~])/g, '$1')
    : '';
}

async function readReference(value: unknown): Promise<PromptSection[]> {
  if (typeof value === 'string') return [{ label: 'Attached', text: maskLeaks(clip(value, MAX_FILE)) }];
  const [uri, range] = value instanceof vscode.Location ? [value.uri, value.range] : [value, undefined];
  if (!(uri instanceof vscode.Uri)) return [];
  // A folder or a binary file is only named.
  const named = [{ label: 'Attached, and not included', text: vscode.workspace.asRelativePath(uri) }];
  return vscode.workspace.openTextDocument(uri).then(
    (document) => excerpt('Attached', document, range),
    () => named,
  );
}

function excerpt(how: string, document: vscode.TextDocument, range?: vscode.Range): PromptSection[] {
  const path = vscode.workspace.asRelativePath(document.uri);
  if (isSecretFile(path) || isGitPath(path))
    return [{ label: `${how}, and withheld because it may hold secrets`, text: path }];
  const lines = range ? `:${range.start.line + 1}-${range.end.line + 1}` : '';
  return [{ label: `${how}: ${path}${lines}`, text: maskLeaks(clip(document.getText(range), MAX_FILE)) }];
}
