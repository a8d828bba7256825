/** Types and tests pass on a schema that the database has never seen, so plans that change one also apply it. */
import { either } from '../../model/patterns';
import type { PlanDraft } from './schemas';

const TOOLS = [
  { name: 'Prisma', files: /(^|\/)prisma\/schema/, command: 'npx prisma db push' },
  {
    name: 'Drizzle',
    files: /(^|\/)(drizzle\/[^/]+\.ts|src\/db\/schema\.ts)$/,
    command: 'npx drizzle-kit push',
  },
  { name: 'Payload', files: /(^|\/)src\/(collections|globals)\//, command: 'npx payload migrate' },
  { name: 'Supabase', files: /(^|\/)supabase\/migrations\//, command: 'supabase db push' },
  { name: 'TypeORM', files: /(^|\/)src\/(entities|migrations)\//, command: 'npx typeorm migration:run' },
];

export const DATA_LOSS_FLAG = either([
  // prisma db push --accept-data-loss
  /--accept-data-loss|--force-reset|--force-accept-warning/,
  // drizzle-kit push --force
  /(?:drizzle-kit|db) push[^\n&;|]*--force/,
  // prisma migrate reset   artisan migrate:fresh
  /migrate[ :](?:reset|fresh)|db reset|schema:drop/,
]);

/** `drafts` come in an order in which they can run. The last to touch a schema gets the task, and waits for the others. */
export function withSchemaPush(drafts: readonly PlanDraft[]): PlanDraft[] {
  return TOOLS.reduce<PlanDraft[]>(
    (all, { name, files, command }) => {
      const touching = all.filter(({ tasks }) =>
        tasks.some((task) => task.files.some((file) => files.test(file))),
      );
      const last = touching.at(-1);
      if (!last) return all;
      const push: PlanDraft['tasks'][number] = {
        type: 'auto',
        name: `[BLOCKING] Apply the ${name} schema`,
        files: [],
        read_first: [],
        action: `Run \`${command}\`. If it warns of data loss, stop and say so: only the user may accept that.`,
        verify: command,
        acceptance_criteria: [`\`${command}\` exits 0`],
        done: 'The database has the new schema',
      };
      const work = last.tasks.filter(
        (task) => !(task.name.includes('[BLOCKING]') && task.verify.includes(command)),
      );
      const after = work.findLastIndex((task) => task.files.some((file) => files.test(file))) + 1;
      const applying = {
        ...last,
        tasks: work.toSpliced(after, 0, push),
        depends_on: [...last.depends_on, ...touching.slice(0, -1).map(({ key }) => key)],
      };
      return all.map((draft) => (draft === last ? applying : draft));
    },
    [...drafts],
  );
}
