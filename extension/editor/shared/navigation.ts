import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import * as vscode from 'vscode';
import type { Place } from '../../model/planning/basics';
import { GsdError } from '../../model/errors';
import type { Project } from '../../model/planning/project';
import { contains } from '../../system/paths';
import { rangeOf } from './projects';

/** Opens the first of `places` that exists. A review may name any path, so only the project's own open. */
export async function openPlace(
  project: Project,
  places: [Place, ...Place[]],
  beside: boolean,
): Promise<void> {
  const found = places
    .map((place) => ({ place, absolute: resolve(project.root, place.path) }))
    .find(({ absolute }) => contains(project.root, absolute) && existsSync(absolute));
  if (!found)
    throw new GsdError(
      'unknown',
      `${places[0].path} is not in this project. It may have been moved or deleted.`,
    );
  const viewColumn = beside ? vscode.ViewColumn.Beside : undefined;
  await vscode.commands.executeCommand('vscode.open', vscode.Uri.file(found.absolute), {
    selection: rangeOf(found.place),
    viewColumn,
  });
}
