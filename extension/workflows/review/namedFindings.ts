import { GsdError } from '../../model/errors';
import type { ReviewFinding } from '../../model/planning/documents';
import type { Phase } from '../../model/planning/project';

export function namedFindings({ findings, title }: Phase, ids: readonly string[]): ReviewFinding[] {
  return ids.map((id) => {
    const finding = findings.find((one) => one.id.toUpperCase() === id.toUpperCase());
    if (!finding)
      throw new GsdError(
        'usage',
        `${title} has no finding ${id}. It has ${findings.map((one) => one.id).join(', ') || 'none'}.`,
      );
    return finding;
  });
}
