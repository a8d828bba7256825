import { networkInterfaces } from 'node:os';

const isOffline = Object.values(networkInterfaces())
  .flat()
  .every(({ internal }) => internal);
if (!process.env.GSD_TEST_PROGRAMS || !isOffline) {
  throw new Error('Start this suite with `npm run test:agents`, which cuts it off from the network.');
}

/** The words that start each pinned program that this run was asked for, by its name. */
export const PROGRAMS = JSON.parse(process.env.GSD_TEST_PROGRAMS);
