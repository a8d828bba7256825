import { z } from 'zod';
import { ROLES } from '../../agents/roles';
import { withRule } from '../../agents/rule';
import { clip } from '../../agents/text';
import type { Entries } from '../../formats/planning/intel';
import { GsdError, isUsageLimit } from '../../model/errors';
import { count, groupBy } from '../../model/lists';
import { showForecast } from '../../runs/forecast';
import { consultOnce } from '../../runs/runAgent';
import { Words } from '../shared/interview';
import type { Context } from '../shared/workflow';
import type { Surveyed } from './survey';

/** What stands in for a summary where no model has written one. */
export function layout(files: readonly Surveyed[]): Entries {
  const folders = groupBy(files, ({ path }) => (path.includes('/') ? path.slice(0, path.indexOf('/')) : '.'));
  const sizes = [...folders].map(([folder, members]) => `${folder} (${count(members.length, 'file')})`);
  return {
    overview: {
      description: clip(`No model has summarised this project. Its folders: ${sizes.join(', ')}.`, 2000),
    },
  };
}

/** A model's summary, or why there is none. */
export async function summarise(context: Context, files: readonly Surveyed[]): Promise<Entries | string> {
  const exists = (wanted: string) =>
    files.some(({ path }) => `${path}/`.startsWith(wanted.replace(/\/?$/, '/')));
  const schema = z.object({
    overview: Words.max(1500),
    components: z
      .array(
        z.object({
          name: Words.max(60),
          path: withRule(Words, 'A listed file must be at or under this path.', exists),
          description: Words.max(400),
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
    const { overview, components } = await consultOnce(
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
