/** A document that a model writes as headings with prose under them. */
import { z } from 'zod';
import { freeProse, inline, section } from '../../formats/text/render';
import { NonEmptyText } from './interview';

export const ProseDocument = z.object({
  sections: z.array(z.object({ heading: NonEmptyText, body: NonEmptyText })).min(1),
});

export function sectionTexts(sections: z.infer<typeof ProseDocument>['sections']): string[] {
  return sections.map(({ heading, body }) =>
    section(`## ${inline(heading.replace(/^#+/, ''))}`, freeProse(body)),
  );
}
