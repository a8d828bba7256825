import type { Place, Severity } from '../planning/basics';
import type { Problem, Span } from '../planning/documents';
import { count } from '../lists';

export interface Diagnostic extends Problem, Place {
  /** Only where the mend is certain. It changes the diagnostic's own file. */
  fix?: Span & { title: string; text: string };
}

export function diagnostic(
  severity: Severity,
  code: string,
  { path, line }: Place,
  message: string,
  fix?: Diagnostic['fix'],
): Diagnostic {
  return { code, severity, path, line, message, ...(fix && { fix }) };
}

/** "1 error, 2 warnings." */
export function tally(diagnostics: readonly Diagnostic[]): string {
  const nouns = { error: 'error', warning: 'warning', info: 'note' };
  const parts = Object.entries(nouns).flatMap(([severity, noun]) => {
    const amount = diagnostics.filter((found) => found.severity === severity).length;
    return amount ? count(amount, noun) : [];
  });
  return parts.length ? `${parts.join(', ')}.` : 'No problems.';
}
