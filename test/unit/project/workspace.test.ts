import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Workspace } from '../../../extension/project/workspace';
import { folder, read, writeFiles } from '../../support/files';
import { plan, summary } from '../../support/planning';

async function open(roots, buffers = undefined) {
  const workspace = new Workspace({ trusted: true, buffers }, expect.unreachable);
  onTestFinished(() => workspace.dispose());
  await workspace.open(roots);
  return workspace;
}

const eventually = (check) => vi.waitFor(check, { timeout: 20_000 });

test('each project of a monorepo or of several folders is found, and dependencies are not searched', async () => {
  const first = folder({
    ...plan('01-01'),
    'TASKS.md': '',
    'docs/TASKS.md': '',
    'apps/web/TASKS.md': '',
    'node_modules/x/TASKS.md': '',
  });
  const second = folder({ 'TASKS.md': '' });
  const { projects } = await open([first, second]);
  expect(projects.map(({ root, path }) => [root, path])).toEqual([
    [first, '.planning'],
    [first, 'TASKS.md'],
    [first, 'docs/TASKS.md'],
    [join(first, 'apps/web'), 'TASKS.md'],
    [second, 'TASKS.md'],
  ]);
});

test('a change on disk is picked up, and only its file is read again', async () => {
  const root = folder({ ...plan('01-01'), ...plan('01-02') });
  const workspace = await open([root]);
  const plans = () => workspace.projects[0].phases[0].plans;
  const [first, second] = plans();

  writeFiles(root, plan('01-02', { wave: 3 }));
  await eventually(() => expect(plans()[1].wave).toBe(3));
  expect(plans()[0].document).toBe(first.document);
  expect(plans()[1].document).not.toBe(second.document);

  writeFiles(root, { ...summary('01-01'), ...plan('02-01') });
  await eventually(() =>
    expect(workspace.projects[0].phases.map(({ status }) => status)).toEqual(['in-progress', 'planned']),
  );

  writeFiles(root, summary('02-01'));
  await eventually(() => expect(workspace.projects[0].phases[1].status).toBe('executed'));

  rmSync(join(root, '.planning/phases/02-work'), { recursive: true });
  await eventually(() => expect(workspace.projects[0].phases).toHaveLength(1));
});

test('unsaved edits count, and a tick goes to the buffer and not under it', async () => {
  const root = folder({ 'TASKS.md': '- [ ] Saved\n' });
  const unsaved = new Map();
  const workspace = await open([root], {
    unsaved: (path) => unsaved.get(path),
    replace: async (path, text) => void unsaved.set(path, text),
  });
  const path = join(root, 'TASKS.md');

  unsaved.set(path, '- [ ] Typed\n- [ ] Saved\n');
  await workspace.changed([path]);
  const [project] = workspace.projects;
  expect(project.phases[0].tasks.map(({ name }) => name)).toEqual(['Typed', 'Saved']);

  const store = workspace.store(project);
  await store.edit(store.taskEdit(project.phases[0].tasks[1], 'done'));
  expect([unsaved.get(path), read(root, 'TASKS.md')]).toEqual([
    '- [ ] Typed\n- [x] Saved\n',
    '- [ ] Saved\n',
  ]);
});
