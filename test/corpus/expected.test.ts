import { join } from 'node:path';
import { expect, test } from 'vitest';
import { json } from '../support/cli';
import { CORPUS, EXPECTED } from './corpus';

/** A line count takes these two lines of a legend for tasks. */
const LEGEND_LINES = { 'anvil-go': [14, 16] };

test.each(Object.entries(EXPECTED))('%s holds all that a plain line count finds', async (name, expected) => {
  const { projects } = await json(join(CORPUS, name), 'status', '--all');
  const phases = projects.flatMap((project) => project.phases);
  expect(projects).not.toEqual([]);

  const plans = new Map(phases.flatMap((phase) => phase.plans).map((plan) => [plan.path, plan]));
  for (const [path, counted] of Object.entries(expected.plans)) {
    const plan = plans.get(path);
    const found = {
      tasks: plan?.tasks.length,
      declaredWave: plan?.declaredWave,
      requirements: plan?.requirements.toSorted(),
    };
    expect.soft(plan, path).toBeDefined();
    expect
      .soft(found, path)
      .toMatchObject(Object.fromEntries(Object.entries(counted).filter(([, value]) => value !== null)));
  }

  for (const [path, ids] of Object.entries(expected.reviews)) {
    const findings = phases.flatMap((phase) => phase.findings).filter((finding) => finding.path === path);
    expect
      .soft(
        findings.map(({ id }) => id),
        path,
      )
      .toEqual(expect.arrayContaining(ids));
  }

  for (const [path, boxes] of Object.entries(expected.checklists)) {
    const tasks = phases.flatMap((phase) => phase.tasks).filter((task) => task.path === path);
    const statuses = new Map(tasks.map(({ line, status }) => [line, status]));
    const missed = boxes.filter(([line, status]) => statuses.get(line) !== status).map(([line]) => line);
    expect.soft(missed, path).toEqual(LEGEND_LINES[name] ?? []);
  }
});
