import type { Requirement } from '../../../model/planning/documents';
import { afterLabel, heading, listItem, plain, proseLines, unwrap, verbatim } from '../../text/markdown';
import { noProblems, type Parser } from '../../text/parser';
import { phaseIds, REQUIREMENT_ID, requirementIds } from '../../text/references';
import { boxOf } from '../roadmap/read';
import { alignedRow, column, tables } from '../../text/tables';

const DEFINITION = new RegExp(
  String.raw`^(~~)?(\*\*|\`)?(~~)?(${REQUIREMENT_ID}(?:\.\.[\w-]+)?)(?![\w-])(.*)`,
);
// What stands between an id and its text: the `**: ` of `**AUTH-01**: Sign in`.
const AFTER_ID = /^(?:`|~~|\*\*)*\s*(?:[:：—–]|-+(?=\s))?(?:\*\*(?=\s|$))?\s*/;
const LATER = /future|deferred|out of scope|backlog|later|post-/i;

export const parseRequirements: Parser<Requirement[]> = (text, path) => {
  const lines = proseLines(text);
  const requirements = new Map<string, Requirement>();
  /** The heading in force at each level. */
  const titles = Array<string>(7).fill('');
  let firstVersion: string | undefined;

  for (const [index, line] of lines.entries()) {
    const title = heading(line.text);
    const item = listItem(line);
    const [, struck, marked, struckInside, written, rest = ''] =
      DEFINITION.exec(title?.text ?? item?.text ?? '') ?? [];
    if (title && !written) titles.fill('', title.level)[title.level] = title.text;
    if (!written || !(marked ?? item?.box ?? /^(~~)?\s?[:：—–-]/.exec(rest))) continue;

    // The first version that has requirements is this milestone's. Any other is for later.
    const version = /^v(\d[\d.]*)\+? /i.exec(titles[2] ?? '')?.[1];
    firstVersion ??= version;
    const later =
      titles.slice(2).some((name) => LATER.test(name)) ||
      (version !== undefined && version !== firstVersion && !item?.box);
    const whole = title ? rest : unwrap(lines, index, rest).text;
    const lead = AFTER_ID.exec(whole)?.[0] ?? '';
    const source = afterLabel(`${marked ?? ''}${lead}`, whole.slice(lead.length));
    const said = { text: plain(source), written: verbatim(source) };
    for (const id of requirementIds(written).filter((one) => !requirements.has(one))) {
      const deferred = later || Boolean(struck ?? struckInside) || item?.box?.status === 'skipped';
      const box = item?.box ? boxOf(item.box) : null;
      requirements.set(id, { id, path, line: line.number, ...said, box, deferred, phases: [], row: null });
    }
  }

  for (const table of tables(lines)) {
    const [ids, phase, status] = [
      column(table, /^(req.*id|id)$/, /^req|需求/),
      column(table, /phase|阶段/),
      column(table, /status|状态/),
    ];
    const description = column(table, /description|^requirement$/);
    for (const written of table.rows) {
      const aligned = alignedRow(table, written, status);
      const row = aligned ?? written;
      for (const id of requirementIds(plain(row[ids]?.text ?? '').split(/[:(]/)[0] ?? '')) {
        const source = description === ids ? '' : (row[description]?.text ?? '');
        const known = requirements.get(id) ?? {
          id,
          path,
          line: row[0]?.line ?? 1,
          text: plain(source),
          written: verbatim(source),
          box: null,
          deferred: false,
          phases: [],
          row: null,
        };
        const cell = aligned?.[status];
        requirements.set(id, {
          ...known,
          phases: [...known.phases, ...phaseIds(plain(row[phase]?.text ?? ''))],
          deferred: known.deferred || /^\W*(deferred|dropped|descoped)/i.test(cell?.text ?? ''),
          row: cell
            ? { line: cell.line, column: cell.column, length: cell.length, status: cell.text }
            : known.row,
        });
      }
    }
  }
  return { value: [...requirements.values()], problems: noProblems };
};
