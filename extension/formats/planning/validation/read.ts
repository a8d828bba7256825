import type { TestStatus } from '../../../model/planning/basics';
import type { Validation, ValidationRow } from '../../../model/planning/documents';
import { lazy } from '../../../model/lists';
import { FrontMatter } from '../../text/frontMatter';
import { plain, proseLines } from '../../text/markdown';
import type { Parser } from '../../text/parser';
import { requirementIds } from '../../text/references';
import { cellValue, column, tables } from '../../text/tables';

const MARKS: [TestStatus, RegExp][] = [
  ['pending', /⬜|^\W*pending/i],
  ['failing', /❌|^\W*(red|fail)/i],
  ['flaky', /⚠|^\W*flaky/i],
  ['passing', /[✅✓]|^\W*(green|pass|covered|verified|done|complete|ok\b)/i],
];

export const parseValidation: Parser<Validation> = (text) => {
  const front = new FrontMatter(text);
  const rows = lazy(() =>
    tables(proseLines(text, front.bodyLine)).flatMap((table): ValidationRow[] => {
      const [requirement, status] = [column(table, /^req/), column(table, /^status/, /status|result/)];
      const command = column(table, /command/, /^test$|automated/);
      if (requirement < 0 || status < 0) return [];
      // A row with a stray pipe is shifted, so what stands right of the command is counted from the end.
      const fromEnd = status - table.headers.length;
      return table.rows.map((row) => ({
        line: row[0]?.line ?? 1,
        requirements: requirementIds(plain(row[requirement]?.text ?? '')),
        command: cellValue(row[command]),
        status:
          MARKS.find(([, mark]) => mark.test(row.at(status > command ? fromEnd : status)?.text ?? ''))?.[0] ??
          'pending',
      }));
    }),
  );
  const value: Validation = {
    get compliant() {
      return front.flag('nyquist_compliant') ?? false;
    },
    get leftGaps() {
      return front.word('status') === 'validated' && front.flag('nyquist_compliant') === false;
    },
    get rows() {
      return rows();
    },
  };
  return { value, problems: front.problems };
};
