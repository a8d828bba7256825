import { unique } from '../../model/lists';
import { baseName, slug } from '../../model/planning/ids';
import { readNamedFile } from '../../project/sourceFiles';
import { sectionOf } from '../shared/briefs/taskBrief';

/**
 * Points a task's traces at the PRD, however the model has named it: `prd.md#checkout`, `#Checkout` and
 * `product.md#checkout` all become `docs/prd.md#checkout`. A trace to another file that exists stays.
 */
export async function tracedToPrd(
  root: string,
  prd: { path: string; text: string },
  traces: readonly string[],
): Promise<string[]> {
  const traced = traces.map(async (trace) => {
    const [file = '', anchor] = trace.split(/\s?[#§]\s?/);
    const namesPrd = baseName(file).toLowerCase() === baseName(prd.path).toLowerCase();
    if (!namesPrd && (await readNamedFile(root, file)) !== null) return trace;
    // With no `#`, the model may have named only a heading.
    const section = anchor ?? (!namesPrd && sectionOf(prd.text, file) !== null ? file : '');
    return section ? `${prd.path}#${slug(section)}` : prd.path;
  });
  return unique(await Promise.all(traced));
}
