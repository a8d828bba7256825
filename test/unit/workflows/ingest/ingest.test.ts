import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { classification, typeByCode } from '../../../../extension/workflows/ingest/classification';
import { decisionsIn } from '../../../../extension/workflows/ingest/decisions';
import { withTraceRows } from '../../../../extension/workflows/ingest/traceability';
import { cli } from '../../../support/cli';
import { outline } from '../../../support/drafts';
import { folder, read, writeFiles } from '../../../support/files';
import { commitAll, git } from '../../../support/git';
import { roadmap } from '../../../support/planning';
import { answer } from '../../../support/scriptedModel';
import { barrier, briefs, byRole, project } from '../../../support/workflow';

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
      points: [...brief.matchAll(/^(decision|requirement|context): (.*)/gm)].map(([, kind, text]) => ({
        kind,
        text,
        quote: quote ?? text,
      })),
    });
  };
const model = (options = {}, roadmapper = outline()) => byRole({ archivist: archivist(options), roadmapper });
const started = (root) => existsSync(join(root, '.planning/ROADMAP.md'));
const history = (root) => git(root, 'log', '--format=%s');
const changed = (root) => git(root, 'status', '--short');
const entry = (number, decision, status) =>
  `## D-${number}: Storage\n\n**Date:** 2024-05-0${number} · **Status:** ${status}\n\ndecision: ${decision}\n\n`;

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
    ['docs/adr/README.md', 'The list.', null, 'DOC low'],
    ['DECISIONS.md', 'Soon.', null, 'ADR low'],
    ['planning/features/labels.md', 'Soon.', null, 'PRD low'],
    ['prd/a.md', 'Soon.', null, 'PRD low'],
    ['docs/a.md', BOTH, null, 'ADR low'],
    ['prd/a.md', 'POST /notes', null, 'SPEC low'],
  ])('%s holding %j', (path, text, declared, expected) => {
    const { type, confidence } = typeByCode({ path, text, declared });
    expect(`${type} ${confidence}`).toBe(expected);
  });

  it('locks only an Accepted ADR, and keeps references as written', () => {
    const record = (text) =>
      classification(
        { path: 'a.md', text, declared: null, decisions: decisionsIn('a.md', text) },
        { type: 'ADR' },
      );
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

describe('the traceability table', () => {
  it('gets its new rows inside it, in its own columns, and its totals follow', () => {
    const file = (rows, total) =>
      `## Traceability\n\n| ID | Status | Phase | Note |\n|---|---|---|---|\n${rows}\n- v1 requirements: ${total} total\n- Unmapped: 0\n`;
    const phases = [{ id: '2', requirements: [{ id: 'B-01' }] }];
    const [old, added] = ['| A-01 | Complete | Phase 1 | x |\n', '| B-01 | Pending | Phase 2 |  |\n'];
    expect(withTraceRows(file(old, 1), phases)).toBe(file(old + added, 2));
    expect(withTraceRows(file('', 0), phases)).toBe(file(added, 1));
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
    ['Locked decisions clash', 3, { 'adr/1.md': adr('A'), 'adr/2.md': adr('B') }, { clash: true }],
    [
      'Locked decisions clash',
      2,
      { 'DECISIONS.md': entry(1, 'Files', 'Accepted') + entry(2, 'SQLite', 'Accepted') },
      { clash: true },
    ],
    [
      'Decisions supersede each other',
      0,
      {
        'adr/1.md': adr('A', 'Accepted', 'Supersedes [b](2.md)'),
        'adr/2.md': adr('B', 'Accepted', 'Supersedes ADR-1'),
      },
      {},
    ],
    ['A document cannot be classified', 1, { 'docs/a.md': 'Hm.', 'adr/1.md': adr('A') }, { type: 'UNKNOWN' }],
  ])('is blocked, and commits nothing: %s, after %i requests', async (title, requests, files, options) => {
    const app = project(files);
    const before = history(app.root);
    const outcome = await app.run('ingest', model(options));
    expect([outcome.status, outcome.requests.length]).toEqual(['failed', requests]);
    expect([history(app.root), changed(app.root)]).toEqual([before, '?? INGEST-CONFLICTS.md']);
    expect(read(app.root, 'INGEST-CONFLICTS.md')).toMatch(
      new RegExp(`### BLOCKERS \\(1\\)\\n\\n\\[BLOCKER\\] ${title}.*\\n  Found: .*\\n  Expected: .*\\n  → `),
    );
  });

  it('takes documents that link to each other, and says the cost before their names', async () => {
    const app = project({
      'docs/guides/a.md': '# A\n\nSee [b](b.md).\n',
      'docs/guides/b.md': '# B\n\nSee [a](a.md).\n',
      'adr/1.md': adr('A', 'Accepted', 'See ADR-2.'),
      'adr/2.md': adr('B', 'Accepted', 'See ADR-1.'),
    });
    const { status, asked } = await app.run('ingest', model());
    expect(status).toBe('done');
    expect(asked[0].detail).toMatch(/^About \d+ requests.*\n.* tokens\.\nadr\/1\.md/);
  });

  it('lets a locked decision outrank a proposed one', async () => {
    const app = project({ 'adr/1.md': adr('Use files', 'Proposed'), 'adr/2.md': adr('Use SQLite') });
    const outcome = await app.run('ingest', model({ clash: true }));
    expect(read(app.root, 'INGEST-CONFLICTS.md')).toContain('[INFO] adr/2.md outranks adr/1.md');
    expect(briefs(outcome, 'roadmapper')[0] + read(app.root, '.planning/intel/decisions.md')).not.toContain(
      'Use files',
    );
  });

  it('shows no model a rejected or superseded decision, and locks the accepted entries of a log', async () => {
    const app = project({
      'adr/1.md': adr('Gone as superseded', 'Superseded by ADR-3'),
      'adr/2.md': adr('Gone as rejected', 'Rejected'),
      'adr/3.md': adr('Use SQLite', 'Accepted', 'Replaces ADR-1 and ADR-4.'),
      'adr/4.md': adr('Gone unawares'),
      'DECISIONS.md': `# Log\n\n${entry(1, 'Gone from the log', 'Superseded by D-2')}${entry(2, 'Use UTC', 'Accepted')}${entry(3, 'Use tabs', 'Proposed')}`,
    });
    const outcome = await app.run('ingest', model());
    expect(outcome.requests.map(({ brief }) => brief).join()).not.toContain('Gone');
    expect(briefs(outcome, 'roadmapper')[0]).toContain('only proposed decision: Use tabs');
    expect(read(app.root, '.planning/PROJECT.md').match(/Use (UTC|SQLite|tabs)/g)).toEqual([
      'Use UTC',
      'Use SQLite',
    ]);
    expect(outcome.text).toContain('2 decisions locked.\n- 4 decisions left out');
    expect(read(app.root, 'INGEST-CONFLICTS.md')).toContain('adr/4.md (Superseded by adr/3.md)');
    expect(changed(app.root)).toBe('');
  });

  it('is not stopped by what two accepted ADRs say of the past, and tells where it found no decision', async () => {
    const past = (words) => `# Storage\n\nStatus: Accepted\n\ncontext: ${words}\n`;
    const app = project({ 'adr/1.md': past('We have one server'), 'adr/2.md': past('We have ten servers') });
    expect((await app.run('ingest', model({ clash: true }))).status).toBe('done');
    expect(read(app.root, 'INGEST-CONFLICTS.md')).toMatch(
      /Not locked\n {2}Found: adr\/1.md\n.*took down no decision/,
    );
  });

  it('has written nothing at the preview, or after it is dropped', async () => {
    const app = project({ 'adr/1.md': adr('Use SQLite') });
    const before = history(app.root);
    const outcome = await app.run('ingest', model(), { answers: [[/^Write this/, 'drop']] });
    expect([outcome.status, history(app.root), changed(app.root)]).toEqual(['stopped', before, '']);
  });

  it('takes a decision of an earlier merge out again once its ADR is superseded', async () => {
    const app = project({ ...roadmap('### Phase 1: Notes'), 'adr/1.md': adr('Use files') });
    await app.run('ingest', model({}, { phases: [] }));
    expect(read(app.root, '.planning/PROJECT.md')).toContain('- Use files (adr/1.md, locked)');
    writeFiles(app.root, { 'adr/2.md': adr('Use SQLite', 'Accepted', 'Supersedes ADR-1.') });
    commitAll(app.root);
    const { shown } = await app.run('ingest', model({}, { phases: [] }));
    expect(shown).toMatch(/To be taken out.*\n- Use files/);
    const written = read(app.root, '.planning/PROJECT.md') + read(app.root, '.planning/intel/decisions.md');
    expect(written.match(/Use \w+/g)).toEqual(['Use SQLite', 'Use SQLite']);
  });

  it('works at the top although a folder further down has a project, and names a missing path plainly', async () => {
    const root = folder({
      'sub/.planning/ROADMAP.md': '### Phase 1: Other\n',
      'adr/1.md': adr('A', 'Superseded by ADR-2'),
      'adr/2.md': adr('B', 'Superseded by ADR-1'),
    });
    const ingest = (path) => cli(root, ['run', 'ingest', path, '--yes', '--agent-command', process.execPath]);
    expect((await ingest('adr')).out).toContain('supersede each other');
    expect(existsSync(join(root, 'INGEST-CONFLICTS.md'))).toBe(true);
    expect((await ingest('absent')).err).toMatch(/^There is no absent in .* Give a path/);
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
    const commits = history(app.root);
    const declined = await app.run('ingest later', model({}, more), { answers: [[/^Add/, false]] });
    expect([history(app.root), changed(app.root)]).toEqual([commits, '']);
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

  it('refuses a path that leaves the project, and a bad manifest', async () => {
    const { run } = project({
      'docs/1.md': 'Text',
      'out.yml': 'docs:\n  - path: ../x.md\n',
      'type.yml': 'docs:\n  - path: docs/1.md\n    type: MEMO\n',
    });
    await expect(run('ingest ..')).rejects.toThrow();
    await expect(run('ingest --manifest out.yml')).rejects.toThrow('out.yml:2');
    await expect(run('ingest --manifest type.yml')).rejects.toThrow('MEMO');
  });
});
