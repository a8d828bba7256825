/** The files that a plan leads to, read for its brief. */
import type { PromptSection } from '../../agents/agent';
import { element } from '../../formats/planning/plan/tasks';
import { cleanPath } from '../../formats/text/references';
import { unique } from '../../model/lists';
import { livePhases } from '../../model/planning/lookup';
import type { Plan, Project } from '../../model/planning/project';
import { withinRoot } from '../../model/progress/conflicts';
import { firstRead } from '../shared/briefs/taskBrief';

// `@src/store.ts` or `@./CLAUDE.md`, but not `me@example.com`.
const AT_REFERENCE = /(?<=^|[\s(`])@([^\s`,;]+)/g;
// A line that starts with a path: "- `src/store.ts` (the pattern to follow)".
const LISTED_PATH = /^[ \t]*(?:[-*] )?`?([^\s`@]+\.\w{1,8})(?=[\s`:]|$)/gm;
// The `:12-30` of `src/store.ts:12-30`, or the full stop after a path.
const AFTER_PATH = /(?::\d+(?:-\d+)?)?[.:)]*$/;
// The `/Users/me/app/` of `/Users/me/app/.planning/PROJECT.md`, written on another machine.
const AUTHORS_CHECKOUT = /^(?:[A-Za-z]:)?\/.*\/(?=\.planning\/)/;

/** Paths as a plan writes them, from the project's root and once each. */
export function localPaths({ root }: Project, written: readonly string[]): string[] {
  const local = (path: string) => withinRoot(cleanPath(path.replace(/^@/, '')), root);
  return unique(written.map((path) => local(path).replace(AUTHORS_CHECKOUT, '').replace(AFTER_PATH, '')));
}

/** The paths in a plan's `<context>`. */
export function contextPaths(project: Project, { document }: Plan): string[] {
  const context = element(document.text.replace(/<task[\s>][^]*<\/task>/i, ''), 'context') ?? '';
  const found = [...context.matchAll(AT_REFERENCE), ...context.matchAll(LISTED_PATH)];
  return localPaths(
    project,
    found.map(([, path = '']) => path),
  );
}

/** The summaries of the plans that it depends on, by their ids or by their whole phase. */
export function summaryPaths(project: Project, { dependsOn, dependsOnPhases }: Plan): string[] {
  return livePhases(project).flatMap((phase) =>
    phase.plans
      .filter(({ id }) => dependsOn.includes(id) || dependsOnPhases.includes(phase.id))
      .flatMap(({ summary }) => summary?.path ?? []),
  );
}

/** Those that exist, each from the first folder that has it. A secret or a path that leads outside is never read. */
export async function readFiles(
  folders: readonly string[],
  paths: readonly string[],
): Promise<PromptSection[]> {
  const files: PromptSection[] = [];
  for (const label of unique(paths)) {
    const text = await firstRead(folders, label);
    if (text) files.push({ label, text });
  }
  return files;
}
