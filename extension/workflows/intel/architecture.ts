import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import { withRule } from '../../agents/rule';
import { clip } from '../../agents/text';
import type { Entries } from '../../formats/planning/intel';
import { GsdError, isUsageLimit } from '../../model/errors';
import { count, groupBy } from '../../model/lists';
import type { RunContext } from '../../runs/context';
import { showForecast } from '../../runs/forecast';
import { runAgentOnce } from '../../runs/runAgent';
import { NonEmptyText } from '../shared/interview';
import type { IndexedFile } from './survey';

/** What stands in for a summary where no model has written one. */
export function layout(files: readonly IndexedFile[]): Entries {
  const folders = groupBy(files, ({ path }) => (path.includes('/') ? path.slice(0, path.indexOf('/')) : '.'));
  const sizes = [...folders].map(([folder, members]) => `${folder} (${count(members.length, 'file')})`);
  return {
    overview: {
      description: clip(`No model has summarised this project. Its folders: ${sizes.join(', ')}.`, 2000),
    },
  };
}

/** A model's summary, or why there is none. */
export async function summarise(
  context: RunContext,
  files: readonly IndexedFile[],
): Promise<Entries | string> {
  const exists = (wanted: string) =>
    files.some(({ path }) => `${path}/`.startsWith(wanted.replace(/\/?$/, '/')));
  const schema = z.object({
    overview: NonEmptyText.max(1500),
    components: z
      .array(
        z.object({
          name: NonEmptyText.max(60),
          path: withRule(NonEmptyText, 'A listed file must be at or under this path.', exists),
          description: NonEmptyText.max(400),
        }),
      )
      .max(20),
  });
  const text = clip(
    files.map(({ path, type, exports }) => `${path} (${type}) ${exports.slice(0, 8).join(' ')}`).join('\n'),
    20_000,
  );
  const request = {
    instruction: 'Summarise this codebase.',
    data: [{ label: 'Its files, the most imported first', text }],
  };
  await showForecast(context, [ROLES.cartographer]);
  try {
    const { overview, components } = await runAgentOnce(
      context,
      'architecture',
      ROLES.cartographer,
      request,
      schema,
    );
    return {
      overview: { description: overview },
      ...Object.fromEntries(components.map(({ name, ...rest }) => [`component:${name}`, rest])),
    };
  } catch (error) {
    if (isUsageLimit(error)) throw error;
    if (!(error instanceof GsdError && error.reason.startsWith('model_'))) throw error;
    return `The architecture was not summarised. ${error.message}`;
  }
}
