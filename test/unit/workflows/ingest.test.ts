import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { classification, typeByCode } from '../../../extension/workflows/ingest/signals';
import { outline } from '../../support/drafts';
import { read, writeFiles } from '../../support/files';
import { commitAll } from '../../support/git';
import { answer } from '../../support/scriptedModel';
import { barrier, briefs, byRole, project } from '../../support/workflow';

const adr = (decision, status = 'Accepted', more = '') =>
  `# Storage\n\nStatus: ${status}\n\n## Decision\n\ndecision: ${decision}\n\n## Consequences\n\nFew. ${more}\n`;
const prd = (need) => `# Notes\n\n## User stories\n\nrequirement: ${need}\n`;

/** Takes down each `kind: text` line, and says that the first two points clash if asked to. */
const archivist =
  ({ clash = false, type = 'DOC', quote = undefined } = {}) =>
  ({ brief }) => {
    if (brief.includes('Say what type')) return answer({ type });
    if (brief.includes('Find the pairs'))
      return answer({ clashes: clash ? [{ first: 1, second: 2, why: 'They differ.' }] : [] });
    return answer({
      points: [...brief.matchAll(/^(decision|requirement): (.*)/gm)].map(([, kind, text]) => ({
        kind,
        text,
        quote: quote ?? text,
      })),
    });
  };
const model = (options = {}, roadmapper = outline()) => byRole({ archivist: archivist(options), roadmapper });
const started = (root) => existsSync(join(root, '.planning/ROADMAP.md'));

describe('classifying by code', () => {
  const BOTH = '## Decision\n## Consequences\nGET /notes';
  it.each([
    ['docs/adr/0001-a.md', adr('x'), 'SPEC', 'SPEC high'],
    ['docs/adr/0001-a.md', '---\ntype: prd\n---\nText', null, 'PRD high'],
    ['docs/a.md', '---\nstatus: proposed\n---\nText', null, 'ADR high'],
    ['docs/a.md', '---\nuser_stories: [a]\n---\nText', null, 'PRD high'],
    ['docs/0001-a.md', adr('x'), null, 'ADR high'],
    ['rfc/0001-a.md', '## Endpoints', null, 'SPEC high'],
    ['docs/a.md', 'As a cook, I want a list.', null, 'PRD medium'],
    ['prd/a.md', 'Soon.', null, 'PRD low'],
    ['docs/a.md', BOTH, null, 'ADR low'],
    ['prd/a.md', 'POST /notes', null, 'SPEC low'],
  ])('%s holding %j', (path, text, declared, expected) => {
    const { type, confidence } = typeByCode({ path, text, declared });
    expect(`${type} ${confidence}`).toBe(expected);
  });

  it('locks only an Accepted ADR, and keeps references as written', () => {
    const record = (text) => classification({ path: 'a.md', text, declared: null }, { type: 'ADR' });
    expect(
      ['Accepted', 'Proposed', 'Not accepted', 'Accepted, superseded by ADR-2'].map(
        (status) => record(adr('x', status)).locked,
      ),
    ).toEqual([true, false, false, false]);
    const { summary, cross_refs } = record(
      adr('word '.repeat(50), 'Accepted', 'See [it](../b.md#top) and ADR-0007.'),
    );
    expect([summary.split(' ').length, cross_refs]).toEqual([30, ['../b.md#top', 'ADR-0007']]);
  });
});

describe('ingest', () => {
  it('starts a project, asking the model only what code cannot tell, in parallel', async () => {
    const app = project({
      'docs/adr/0001-a.md': adr('Use SQLite'),
      'docs/prd/notes.md': prd('Search'),
      'docs/a.md': 'Words.',
      'docs/b.md': 'More.',
      'src/x.md': 'No.',
    });
    const both = barrier(2);
    const inParallel = async (request) => {
      if (request.brief.includes('Say what type')) await both();
      return archivist()(request);
    };
    const outcome = await app.run('ingest', byRole({ archivist: inParallel, roadmapper: outline() }));
    expect(outcome.status).toBe('done');
    expect(briefs(outcome, 'archivist').filter((brief) => brief.includes('Say what type'))).toHaveLength(2);
    const names = readdirSync(join(app.root, '.planning/intel/classifications')).sort();
    expect(names).toEqual(
      ['0001-a', 'a', 'b', 'notes'].map((name) => expect.stringMatching(`^${name}-[0-9a-f]{8}\\.json$`)),
    );
    expect(JSON.parse(read(app.root, `.planning/intel/classifications/${names[0]}`))).toMatchObject({
      type: 'ADR',
      locked: true,
      title: 'Storage',
      manifest_override: false,
    });
    expect(read(app.root, '.planning/PROJECT.md')).toContain('| Use SQLite |');
    expect(read(app.root, 'INGEST-CONFLICTS.md')).toContain('### BLOCKERS (0)');
  });

  it.each([
    ['Locked decisions clash', { 'adr/1.md': adr('A'), 'adr/2.md': adr('B') }, { clash: true }],
    [
      'Documents refer to each other',
      { 'adr/1.md': adr('A', 'Accepted', '[b](2.md)'), 'adr/2.md': adr('B', 'Accepted', 'ADR-1') },
      {},
    ],
    ['A document cannot be classified', { 'docs/a.md': 'Hm.' }, { type: 'UNKNOWN' }],
  ])('is blocked: %s', async (title, files, options) => {
    const app = project(files);
    expect([(await app.run('ingest', model(options))).status, started(app.root)]).toEqual(['failed', false]);
    expect(read(app.root, 'INGEST-CONFLICTS.md')).toMatch(
      new RegExp(`### BLOCKERS \\(1\\)\\n\\n\\[BLOCKER\\] ${title}.*\\n  Found: .*\\n  Expected: .*\\n  → `),
    );
  });

  it('lets a locked decision outrank the rest, and takes a superseded one for no circle', async () => {
    const app = project({
      'adr/1.md': adr('Use files', 'Superseded by ADR-2'),
      'adr/2.md': adr('Use SQLite', 'Accepted', 'Replaces ADR-1.'),
    });
    const outcome = await app.run('ingest', model({ clash: true }));
    expect(read(app.root, 'INGEST-CONFLICTS.md')).toContain('[INFO] adr/2.md outranks adr/1.md');
    expect(briefs(outcome, 'roadmapper')[0] + read(app.root, '.planning/intel/decisions.md')).not.toContain(
      'Use files',
    );
  });

  it('needs approval for competing criteria, unless a manifest ranks them', async () => {
    const app = project({
      'prd/a.md': prd('A'),
      'prd/b.md': prd('B'),
      'm.yml': 'docs:\n  - {path: prd/a.md, type: PRD}\n  - {path: prd/b.md, type: PRD, precedence: 0}\n',
    });
    expect([(await app.run('ingest', model({ clash: true }))).status, started(app.root)]).toEqual([
      'stopped',
      false,
    ]);
    expect((await app.run('ingest --manifest m.yml', model({ clash: true }))).status).toBe('done');
    expect(read(app.root, 'INGEST-CONFLICTS.md')).toContain('prd/b.md outranks prd/a.md');
  });

  it('merges after a preview, and keeps what was there', async () => {
    const app = project({ 'adr/1.md': adr('Use SQLite') });
    await app.run('ingest', model());
    const before = await app.store.read();
    writeFiles(app.root, { 'later/2.md': adr('Export as CSV') });
    commitAll(app.root);
    const more = {
      phases: [
        {
          name: 'Export',
          goal: 'Get data out',
          criteria: ['A file appears'],
          requirements: [{ category: 'Export', text: 'Notes can be exported' }],
        },
      ],
    };
    const declined = await app.run('ingest later', model({}, more), { answers: [[/^Add/, false]] });
    expect(declined.shown).toContain('EXPORT-01');
    expect((await app.store.read()).phases).toHaveLength(before.phases.length);
    await app.run('ingest later', model({}, more));
    const after = await app.store.read();
    expect(after.phases.map(({ name }) => name)).toEqual([
      ...before.phases.map(({ name }) => name),
      'Export',
    ]);
    expect(after.requirements.map(({ id }) => id)).toEqual([
      ...before.requirements.map(({ id }) => id),
      'EXPORT-01',
    ]);
    expect(read(app.root, '.planning/intel/decisions.md')).toMatch(/Use SQLite[^]*Export as CSV/);
  });

  it('takes no point whose quote is not in the document', async () => {
    const app = project({ 'adr/1.md': adr('A') });
    await expect(app.run('ingest', model({ quote: 'Made up' }))).rejects.toMatchObject({
      reason: 'model_failed',
    });
    expect(started(app.root)).toBe(false);
  });

  it('refuses a path that leaves the project, a bad manifest, and too many documents', async () => {
    const many = Object.fromEntries(Array.from({ length: 51 }, (_, n) => [`docs/${n}.md`, 'Text']));
    const { run } = project({
      ...many,
      'out.yml': 'docs:\n  - path: ../x.md\n',
      'type.yml': 'docs:\n  - path: docs/1.md\n    type: MEMO\n',
    });
    await expect(run('ingest ..')).rejects.toThrow();
    await expect(run('ingest --manifest out.yml')).rejects.toThrow('out.yml:2');
    await expect(run('ingest --manifest type.yml')).rejects.toThrow('MEMO');
    await expect(run('ingest')).rejects.toMatchObject({ reason: 'sdk_fail_fast' });
  });
});
