/** What the tests of executing share. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { read } from './files';
import { git, leftovers } from './git';
import { config, plan, task } from './planning';
import { call } from './scriptedModel';
import { done, fileOf, project, write } from './workflow';

export const ISOLATIONS = ['worktree', 'in-place'];
export const ALLOW = { answers: [[/wants to run/, true]] };
export const UNVERIFIED = config({ workflow: { verifier: false } });

export const shell = (command) => call('run_command', { command });
export const remove = (path) => call('delete_file', { path });

/** A project whose phase is not verified afterwards. */
export const phase = (...parts) => project(Object.assign({}, UNVERIFIED, ...parts));

/** Plan `id`, with a task for each of `tasks`. It lists their files and no others. */
export function planOf(id, tasks, keys = {}) {
  const named = [tasks].flat().map((one, index) => ({ name: `Step ${index + 1}`, ...one }));
  const files_modified = named.flatMap(({ files = 'a.js' }) => files.split(', ')).filter(Boolean);
  return plan(id, { files_modified, tasks: named.map(task), ...keys });
}

/** A model that writes these files, whatever it is asked. */
export const writing = (files) => () => [
  ...Object.entries(files).map(([path, text]) => write(path, text)),
  done(),
];

/** A model that follows the script of its task's first file. `other` serves work that is no task's. */
export const byFile = (scripts) => (request) =>
  (request.brief.includes(' label="Task (') ? scripts[fileOf(request.brief)] : scripts.other)(request);

export const summaryOf = ({ root }, id = '01-01') => {
  const path = `.planning/phases/${id.split('-')[0]}-work/${id}-SUMMARY.md`;
  return existsSync(join(root, path)) ? read(root, path) : null;
};

/** Runs a command as the user would, and throws with its output if it fails. */
export function inShell(cwd, command) {
  const { status, stdout, stderr } = spawnSync('bash', ['--norc', '-c', command], { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} failed:\n${stdout}${stderr}`);
  return stdout.trim();
}

/** Whether nothing is uncommitted, and no worktree or working branch is left. */
export const isTidy = (root) => git(root, 'status', '--short') === '' && String(leftovers(root)) === '0,0';
