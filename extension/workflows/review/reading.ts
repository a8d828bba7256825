/** A model's reading of source files, in batches, with every line in one of them. */
import { extname } from 'node:path';
import { z } from 'zod';
import type { PromptSection } from '../../agents/agent';
import { ROLES } from '../../agents/roles';
import { clip } from '../../agents/text';
import { resolveImport } from '../../formats/code/imports';
import { symbolsOf } from '../../formats/code/symbols';
import { maskLeaks } from '../../model/files/leaks';
import { unique } from '../../model/lists';
import type { Phase, Project } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import { showForecast, times } from '../../runs/forecast';
import { mapInParallel } from '../../runs/graph';
import { runAgentOnce } from '../../runs/runAgent';
import { relevantIntel } from '../intel/relevant';
import { mapForReviewer } from '../shared/briefs/codebaseMap';
import { phaseDecisions } from '../shared/briefs/decisions';
import { projectInstructions } from '../shared/briefs/projectSections';
import { NonEmptyText } from '../shared/interview';
import type { SourceFile } from './scope';
import { FixedClaim, knownSections, knownIn } from './verdicts';

const BATCH_CHARS = 48_000;
const BATCH_FILES = 10;

const TRAPS: [RegExp, string][] = [
  [
    /^\.[cm]?[jt]sx?$/,
    'JavaScript and TypeScript: promises that nobody awaits, loose equality, null and undefined, casts that hide a wrong type, mutation of shared objects.',
  ],
  [/^\.py$/, 'Python: mutable default arguments, bare except, files left open, late binding in closures.'],
  [/^\.go$/, 'Go: ignored errors, leaked goroutines, data races, defer in loops, nil maps.'],
  [/^\.(c|cc|cpp|h)$/, 'C and C++: bounds, use after free, overflow, unchecked results.'],
  [/^\.(sh|bash)$/, 'Shell: unquoted variables, failures that go unnoticed.'],
];
const DEEP =
  ' Also follow calls across files, by the import graph: check that callers and callees agree, and that every error reaches someone who handles it.';

const Reading = z.object({
  findings: z.array(
    z.object({
      severity: z.enum(['critical', 'warning', 'info']),
      file: NonEmptyText,
      line: z.int(),
      title: NonEmptyText.max(200),
      issue: NonEmptyText,
      fix: NonEmptyText,
    }),
  ),
  fixed: z.array(FixedClaim).optional().describe('The earlier open findings that the code no longer has.'),
});

export async function readByModel(
  context: RunContext,
  project: Project,
  phase: Phase,
  key: string,
  files: readonly SourceFile[],
  deep: boolean,
) {
  const goal = { label: 'Goal', text: [phase.title, phase.goal].filter(Boolean).join('\n') };
  const shared = [
    ...(await mapForReviewer(
      project,
      files.map(({ path }) => path),
    )),
    ...(await projectInstructions(project)),
    goal,
    ...(await phaseDecisions(project, phase)),
    ...(deep ? [importGraph(files)] : []),
  ];
  const all = batches(files);
  const unread = all.filter((_, index) => !context.journal.has(`${key}/${index + 1}`));
  await showForecast(context, times(unread.length, ROLES.reviewer));
  const results = await mapInParallel(all, 3, async (batch, index) => {
    const lane = `Batch ${index + 1}`;
    const traps = unique(
      batch.flatMap(({ label }) => TRAPS.find(([ending]) => ending.test(extname(label)))?.[1] ?? []),
    );
    const instruction = [`Review these files.${deep ? DEEP : ''}`, ...traps].join('\n');
    const paths = batch.map(({ label }) => label);
    const known = knownIn(phase.findings, paths);
    const { findings, fixed = [] } = await runAgentOnce(
      context,
      `${key}/${index + 1}`,
      ROLES.reviewer,
      {
        lane,
        instruction,
        data: [...shared, ...(await relevantIntel(project, paths)), ...knownSections(known), ...batch],
      },
      Reading,
    );
    context.journal.lane(lane, 'done');
    return { findings, fixed: fixed.filter(({ id }) => known.some((one) => one.id === id)) };
  });
  return {
    findings: results.flatMap(({ findings }) => findings),
    fixed: results.flatMap(({ fixed }) => fixed),
  };
}

function batches(files: readonly SourceFile[]): PromptSection[][] {
  const all: PromptSection[][] = [];
  let size = Infinity;
  for (const { path, text } of files) {
    let piece: PromptSection | undefined;
    for (const [index, source] of maskLeaks(text).split('\n').entries()) {
      const line = `${index + 1} ${clip(source, 2000)}\n`;
      if (size + line.length > BATCH_CHARS || (!piece && all.at(-1)?.length === BATCH_FILES)) {
        all.push([]);
        [size, piece] = [0, undefined];
      }
      if (!piece) all.at(-1)?.push((piece = { label: path, text: '' }));
      if (piece) piece.text += line;
      size += line.length;
    }
  }
  return all;
}

function importGraph(files: readonly SourceFile[]): PromptSection {
  const paths = new Set(files.map(({ path }) => path));
  const edges = files.map(
    ({ path, text }) =>
      `${path} → ${
        symbolsOf(text, path)
          ?.imports.map((name) => resolveImport(path, name, paths) ?? name)
          .join(', ') ?? ''
      }`,
  );
  return { label: 'The import graph', text: clip(edges.join('\n'), 12_000) };
}
