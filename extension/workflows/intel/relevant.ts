import type { PromptSection } from '../../agents/agent';
import { clip } from '../../agents/text';
import { setting } from '../../model/config/config';
import { ageLabel } from '../../model/display/labels';
import type { Project } from '../../model/planning/project';
import { matchingEntries, readIntel } from '../../project/intel';

/** The stack, the overview, and the entries that mention any of the terms. Nothing where intel is off. */
export async function relevantIntel(project: Project, terms: readonly string[]): Promise<PromptSection[]> {
  if (!setting(project.config, 'intel.enabled') || !project.intel) return [];
  const intel = await readIntel(project);
  const entries = matchingEntries(intel, ['overview', ...terms]).flatMap((match) => match.entries);
  const lines = [{ key: 'stack', value: intel.files.stack.content?.entries }, ...entries].map(
    ({ key, value }) => `${key}: ${JSON.stringify(value)}`,
  );
  return [
    {
      label: `Codebase intel, from ${ageLabel(project.intel.updatedAt, new Date())}`,
      text: clip(lines.join('\n'), 6000),
    },
  ];
}
