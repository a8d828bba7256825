import { createHash } from 'node:crypto';
import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { GsdError } from '../../../extension/model/errors';
import { survey } from '../../../extension/workflows/intel/survey';
import { cli, json } from '../../support/cli';
import { draft, plans } from '../../support/drafts';
import { read, writeFiles } from '../../support/files';
import { git, subjects } from '../../support/git';
import { peer } from '../../support/peer';
import { config, roadmap } from '../../support/planning';
import { briefs, byRole, project } from '../../support/workflow';

const APP = {
  ...roadmap('### Phase 1: Work', '**Goal**: Search the notes'),
  '.gitignore': 'ignored/\n',
  'package.json': JSON.stringify({
    dependencies: { express: '^5.0.0' },
    devDependencies: { vitest: '4.0.0' },
    scripts: { test: 'vitest run' },
  }),
  'src/index.ts':
    "import express from 'express';\nimport { find } from './all';\nconst app = express();\napp.get('/notes/:id', find);\n",
  'src/all.ts': "export * from './notes.js';\nexport const own = 1; // export const ghost\n",
  'src/notes.ts': 'export function find() {}\nexport default 1;\n',
  'tool/run.py': 'import os\ndef go(): pass\ndef _hidden(): pass\n',
  'src/secrets.ts': 'export const HIDDEN = 1;',
  'ignored/a.ts': 'export const HIDDEN = 1;',
  'dist/a.js': 'export const HIDDEN = 1;',
  '.claude/hooks/a.js': 'export const HIDDEN = 1;',
  'credentials.json': '{}',
};
const SUMMARY = {
  overview: 'It serves notes.',
  components: [{ name: 'Server', path: 'src', description: 'Routes.' }],
};
const stored = (root, name) => JSON.parse(read(root, `.planning/intel/${name}`));

async function indexed(files = {}) {
  const app = project({ ...APP, ...files });
  const outcome = await app.run('intel', byRole({ cartographer: SUMMARY }));
  return { ...app, outcome };
}

describe('intel', () => {
  it('indexes the code, commits it, and GSD Core accepts the files', async () => {
    const { root } = await indexed();
    const files = stored(root, 'file-roles.json').entries;
    expect(Object.keys(files).sort()).toEqual([
      'package.json',
      'src/all.ts',
      'src/index.ts',
      'src/notes.ts',
      'tool/run.py',
    ]);
    expect(files['src/all.ts']).toEqual({
      exports: ['own', 'find'],
      imports: ['./notes.js'],
      type: 'module',
    });
    expect(files['tool/run.py'].exports).toEqual(['go']);
    expect(files['src/index.ts'].type).toBe('entry-point');
    expect(stored(root, 'api-map.json').entries['GET /notes/:id']).toMatchObject({
      params: ['id'],
      file: 'src/index.ts',
    });
    expect(stored(root, 'dependency-graph.json').entries).toEqual({
      express: { version: '^5.0.0', type: 'production', used_by: ['src/index.ts'], invocation: 'import' },
      vitest: {
        version: '4.0.0',
        type: 'development',
        used_by: ['npm run test'],
        invocation: 'npm run test',
      },
    });
    expect(stored(root, 'stack.json')).toMatchObject({ frameworks: ['express'], test_framework: 'vitest' });
    expect(stored(root, '.last-refresh.json').hashes['stack.json']).toBe(
      createHash('sha256').update(read(root, '.planning/intel/stack.json')).digest('hex'),
    );
    expect([subjects(root)[0], git(root, 'status', '--porcelain').trim()]).toEqual([
      'docs: update codebase intel',
      '',
    ]);
    expect(peer(root, 'intel', 'validate')).toMatchObject({ valid: true, errors: [], warnings: [] });
    expect(peer(root, 'intel', 'diff')).toMatchObject({ changed: [], added: [], removed: [] });
  });

  it('stays off if the user says so', async () => {
    const app = project(APP);
    expect((await app.run('intel', [], { answers: [[/Turn it on/, false]] })).status).toBe('stopped');
    expect(existsSync(join(app.root, '.planning/intel'))).toBe(false);
    expect(await json(app.root, 'intel', 'status')).toMatchObject({ disabled: true });
  });

  it.each([
    ['is not there', () => new GsdError('model_unavailable', 'No model.')],
    [
      'invents a folder',
      byRole({
        cartographer: { ...SUMMARY, components: [{ name: 'X', path: 'nowhere', description: 'X' }] },
      }),
    ],
  ])('does the rest where the model %s', async (_how, script) => {
    const app = project(APP);
    expect(await app.run('intel', script)).toMatchObject({
      status: 'done',
      text: expect.stringContaining('not summarised'),
    });
    expect(Object.keys(stored(app.root, 'arch-decisions.json').entries)).toEqual(['overview']);
    expect((await json(app.root, 'intel', 'validate')).valid).toBe(true);
  });

  it('changes only the named entries with --files, and raises the version', async () => {
    const { root, run } = await indexed();
    const stack = read(root, '.planning/intel/stack.json');
    writeFiles(root, {
      'src/notes.ts': "import 'express';\nexport const other = 1;",
      'tool/run.py': 'def changed(): pass',
    });
    rmSync(join(root, 'src/index.ts'));
    await run('intel --files src/notes.ts src/index.ts');
    const { _meta, entries } = stored(root, 'file-roles.json');
    expect([
      _meta.version,
      entries['src/notes.ts'].exports,
      entries['tool/run.py'].exports,
      entries['src/index.ts'],
    ]).toEqual([2, ['other'], ['go'], undefined]);
    expect(stored(root, 'api-map.json').entries).toEqual({});
    expect(stored(root, 'dependency-graph.json').entries.express.used_by).toEqual(['src/notes.ts']);
    expect(read(root, '.planning/intel/stack.json')).toBe(stack);
    await expect(run('intel --files ../outside.ts')).rejects.toThrow();
  });

  it('keeps the most imported files within the limit, and says how many are left out', async () => {
    const many = Object.fromEntries(
      Array.from({ length: 300 }, (_, n) => [`lib/m${n}.ts`, `import './zz';\nexport const value${n} = 1;`]),
    );
    const { root, outcome } = await indexed({ ...many, 'lib/zz.ts': 'export {};' });
    const { _meta, entries } = stored(root, 'file-roles.json');
    expect(read(root, '.planning/intel/file-roles.json').length).toBeLessThanOrEqual(12_000);
    expect([Object.keys(entries)[0], Object.keys(entries).length + _meta.omitted]).toEqual([
      'lib/zz.ts',
      306,
    ]);
    expect(outcome.text).toContain(`${_meta.omitted} left out`);
  });

  it('keeps to the older names where a project has them', async () => {
    const { root } = await indexed({ '.planning/intel/files.json': '{"_meta":{"version":4},"entries":{}}' });
    expect(stored(root, 'files.json')._meta.version).toBe(5);
    expect(existsSync(join(root, '.planning/intel/file-roles.json'))).toBe(false);
    expect((await json(root, 'intel', 'query', 'SERVES')).matches).toEqual([
      { source: 'arch.md', entries: [{ key: 'overview', value: 'It serves notes.' }] },
    ]);
  });

  it.each(['.kilo/command/plan.md', 'commands/plan.md'])('finds agent tooling at %s', async (path) => {
    const app = project({ [path]: '# Plan' });
    await app.run('intel --no-model');
    expect(stored(app.root, 'api-map.json').entries['command /plan'].file).toBe(path);
  });

  it('answers its subcommands', async () => {
    const { root } = await indexed();
    expect((await json(root, 'intel', 'status')).overall_stale).toBe(false);
    expect((await json(root, 'intel', 'extract-exports', 'src/notes.ts')).exports).toEqual([
      'find',
      'default',
    ]);
    writeFiles(root, { '.planning/intel/api-map.json': '{' });
    expect((await json(root, 'intel', 'diff')).changed).toEqual(['api-map.json']);
    expect(await cli(root, ['intel', 'validate'])).toMatchObject({
      code: 2,
      out: expect.stringContaining('api-map.json: not JSON'),
    });
    expect(await cli(root, ['intel', 'query', 'notes'])).toMatchObject({
      code: 2,
      out: expect.stringContaining('api-map.json: not JSON'),
    });
    await json(root, 'intel', 'snapshot');
    expect((await json(root, 'intel', 'diff')).changed).toEqual([]);
    const reason = async (...args) =>
      JSON.parse((await cli(root, ['--json-errors', 'intel', ...args])).err).reason;
    expect([
      await reason('nope'),
      await reason('query'),
      await reason('extract-exports', 'credentials.json'),
    ]).toEqual(['sdk_unknown_command', 'sdk_missing_arg', 'usage']);
  });

  it('gives the planner and the reviewer what concerns them', async () => {
    const { run } = await indexed(
      config({
        workflow: {
          research: false,
          plan_check: false,
          security_enforcement: false,
          nyquist_validation: false,
        },
      }),
    );
    const reviewed = await run('review 1 --files tool/run.py', byRole({ reviewer: { findings: [] } }));
    expect(briefs(reviewed, 'reviewer')[0]).toContain('tool/run.py: {"exports":["go"]');
    expect(briefs(reviewed, 'reviewer')[0]).not.toContain('src/all.ts');
    const planned = await run('plan 1', byRole({ planner: plans(draft('a')) }));
    expect(briefs(planned, 'planner')[0]).toContain('src/notes.ts: {"exports"');
  });

  it('moves the routes that a file named with --files mounts, and says what it did not index', async () => {
    const server = (prefix) => `app.use('${prefix}', require('./users'));`;
    const { root, run, outcome } = await indexed({
      'src/server.js': server('/v1'),
      'src/users.js': "module.exports = require('express').Router().get('/users', list);",
      'jvm/App.kt': 'fun main() {}',
      'jvm/pom.xml': '<project>\n<dependencies>\n</project>',
    });
    expect(outcome.text).toContain('Source files: TypeScript 3, JavaScript 2, Kotlin 1, Python 1');
    expect(outcome.text).toContain('Not indexed: Routes, if any, in Kotlin');
    expect(outcome.text).toContain('Not indexed: jvm/pom.xml:3: Missing end tag for element dependencies');
    writeFiles(root, { 'src/server.js': server('/v2') });
    const again = await run('intel --files src/server.js src/secrets.ts');
    expect(Object.keys(stored(root, 'api-map.json').entries)).toEqual(['GET /notes/:id', 'GET /v2/users']);
    expect(again.text).toContain('Not indexed: src/secrets.ts');
  });

  it("gives the compiler's exports for this project's own source", { timeout: 120_000 }, async () => {
    const { root, run } = project(config({ intel: { enabled: true } }));
    for (const name of ['extension', 'webview']) cpSync(name, join(root, name), { recursive: true });
    await run('intel --no-model');
    const { signal } = new AbortController();
    const surveyed = (await survey(root, signal)).files.filter(({ path }) => /(?<!\.d)\.tsx?$/.test(path));
    const paths = surveyed.map(({ path }) => path);
    const program = ts.createProgram(
      paths.map((path) => join(root, path)),
      { noLib: true, types: [], jsx: ts.JsxEmit.Preserve },
    );
    const checker = program.getTypeChecker();
    const compilers = (path) =>
      checker
        .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(join(root, path))))
        .map(({ name }) => name)
        .sort();
    const written = Object.entries(stored(root, 'file-roles.json').entries).filter(([path]) =>
      paths.includes(path),
    );
    expect(written.length).toBeGreaterThan(20);
    const all = [...written.map(([path, entry]) => ({ path, ...entry })), ...surveyed];
    for (const { path, exports } of all) expect(exports.toSorted(), path).toEqual(compilers(path));
  });
});
