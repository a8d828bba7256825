import * as vscode from 'vscode';
import { fenced } from '../../formats/text/render';
import type { Place } from '../../model/planning/basics';
import type { Project } from '../../model/planning/project';
import type { HeldView } from '../../protocol';
import type { Block } from '../../runs/user';
import type { Suggestion } from '../../workflows/shared/workflow';
import { HELD_COMMANDS } from '../needsYou/heldChoices';
import { forMarkdown, withoutLinks } from '../shared/plainText';
import { rangeOf, uriOf } from '../shared/projects';

export function renderBlocks(
  stream: vscode.ChatResponseStream,
  project: Pick<Project, 'root'>,
  blocks: readonly Block[],
): void {
  const placed = (lead: string, { text, place }: { text: string; place?: Place }) => {
    stream.markdown(`${lead}${forMarkdown(text)} `);
    if (place) stream.anchor(new vscode.Location(uriOf(project, place.path), rangeOf(place)));
    stream.markdown('\n');
  };
  for (const block of blocks) {
    switch (block.kind) {
      case 'heading':
        stream.markdown(`**${forMarkdown(block.text)}**\n`);
        break;
      case 'text':
        placed('', block);
        break;
      case 'list':
        for (const item of block.items) placed('- ', item);
        break;
      case 'table':
        stream.markdown(
          [row(block.headers), `${'|---'.repeat(block.headers.length)}|\n`, ...block.rows.map(row)].join(''),
        );
        break;
      case 'code':
        stream.markdown(`${fenced(block.text)}\n`);
        break;
      case 'prose':
        stream.markdown(`${withoutLinks(block.text)}\n`);
    }
    stream.markdown('\n');
  }
}

function row(cells: string[]): string {
  return `| ${cells.map((cell) => forMarkdown(cell.replaceAll('\n', ' '))).join(' | ')} |\n`;
}

export function renderSuggestions(
  stream: vscode.ChatResponseStream,
  next: readonly Suggestion[],
  projectId: string,
): void {
  for (const { label, workflow, args } of next)
    stream.button({ title: label, command: `gsdWorkbench.${workflow}`, arguments: [{ args, projectId }] });
}

/** The choices are links, because chat folds away whatever comes before a button that more text follows. */
export function renderHeld(stream: vscode.ChatResponseStream, held: HeldView): void {
  const { lane, title, question, why, projectId, runId, ref } = held;
  const query = encodeURIComponent(JSON.stringify([{ projectId, changes: { runId, ref } }]));
  const choices = HELD_COMMANDS.map(({ command, title }) => ({ id: `gsdWorkbench.${command}`, title }));
  const links = choices.map(({ id, title }) => `[${title}](<command:${id}?${query}>)`);
  const lead = `**${forMarkdown(`${lane} ${title}`.trim())} is held.** ${forMarkdown(question ?? why)}`;
  const markdown = new vscode.MarkdownString(`\n\n${lead}\n\n${links.join(' · ')}\n\n`);
  markdown.isTrusted = { enabledCommands: choices.map(({ id }) => id) };
  stream.markdown(markdown);
}
