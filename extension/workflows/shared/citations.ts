import { z } from 'zod';
import { cleanPath } from '../../formats/text/references';
import type { Place } from '../../model/planning/basics';
import { withinRoot } from '../../model/progress/conflicts';
import { lineCount, readNamedFile } from '../../project/sourceFiles';

export const Citation = z.object({ path: z.string(), line: z.int() });

/** Those of the places that a model cites whose file and line really exist. */
export async function existingPlaces(root: string, cited: readonly Place[]): Promise<Place[]> {
  const checked = await Promise.all(
    cited.map(async ({ path: written, line }) => {
      const path = withinRoot(cleanPath(written), root);
      const text = await readNamedFile(root, path);
      return text !== null && line >= 1 && line <= lineCount(text) ? [{ path, line }] : [];
    }),
  );
  return checked.flat();
}
