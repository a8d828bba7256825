/** The files that an ingest leaves in `intel/`. */
import { createHash } from 'node:crypto';
import { replaceLines } from '../../formats/text/edits';
import { blocks, proseLines } from '../../formats/text/markdown';
import { bullets, code, page, section } from '../../formats/text/render';
import { maskLeaks } from '../../model/files/leaks';
import { baseName, slug } from '../../model/planning/ids';
import type { FileEdit } from '../../project/writer';
import { put } from '../../runs/records';
import type { Classified } from './classification';
import type { IngestConflict } from './conflicts';
import { REPORT_PATH } from './findDocuments';
import { bindingLabel, type Point, POINT_KINDS, pointText } from './reading';

const FILES = {
  decision: 'decisions',
  requirement: 'requirements',
  constraint: 'constraints',
  context: 'context',
};

export function synthesisFiles(
  folder: string,
  documents: readonly Classified[],
  points: readonly Point[],
  conflicts: readonly IngestConflict[],
): FileEdit[] {
  const records = documents.map((document) => {
    const path = document.source_path;
    const name = `${slug(baseName(path).replace(/\.\w+$/, '')) || 'document'}-${createHash('sha256').update(path).digest('hex').slice(0, 8)}`;
    return put(
      `${folder}/classifications/${name}.json`,
      `${JSON.stringify({ ...document, found: undefined }, null, 2)}\n`,
    );
  });
  const lists = POINT_KINDS.map((kind): FileEdit => ({
    path: `${folder}/${FILES[kind]}.md`,
    change: (before) =>
      documents.reduce(
        (text, { source_path }) => {
          const own = points.filter((point) => point.kind === kind && point.from.source_path === source_path);
          return withSection(text, code(source_path), maskLeaks(bullets(own.map(markedText))));
        },
        before ?? `# Ingested ${FILES[kind]}\n`,
      ),
  }));
  const amount = (level: IngestConflict['level']) =>
    conflicts.filter((conflict) => conflict.level === level).length;
  const overview = page(
    '# Synthesis',
    section('## Documents', bullets(documents.map(documentLine))),
    section(
      '## Points',
      bullets(
        POINT_KINDS.map(
          (kind) => `${FILES[kind]}.md: ${points.filter((point) => point.kind === kind).length}`,
        ),
      ),
    ),
    section(
      '## Conflicts',
      `Blockers ${amount('BLOCKER')}, warnings ${amount('WARNING')}, notes ${amount('INFO')}. See ${REPORT_PATH}.`,
    ),
  );
  return [...records, ...lists, put(`${folder}/SYNTHESIS.md`, overview)];
}

function markedText(point: Point): string {
  const force = bindingLabel(point);
  return force ? `${pointText(point)} (${force})` : pointText(point);
}

function documentLine({ source_path, type, locked, title, summary, found }: Classified): string {
  const isRetired = found.decisions[0]?.status === 'retired';
  const marks = [type, locked && !isRetired && 'locked', isRetired && 'left out'].filter(Boolean);
  // A summary may quote a decision that no longer holds.
  const about = found.decisions.some(({ status }) => status === 'retired') ? title : summary;
  return `${code(source_path)} (${marks.join(', ')}): ${about}`;
}

/** Each document has a section, so that a later ingest replaces its points and no others. */
function withSection(text: string, title: string, content: string): string {
  const old = blocks(proseLines(text)).find((block) => block.level === 2 && block.text === title);
  const without = old ? replaceLines(text, old.line, old.line + old.lines.length, '') : text;
  return page(without.trimEnd(), section(`## ${title}`, content));
}
