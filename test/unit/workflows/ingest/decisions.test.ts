import { describe, expect, it } from 'vitest';
import { comparisons } from '../../../../extension/workflows/ingest/comparing';
import { decisionsIn, decisionPlace, textInForce } from '../../../../extension/workflows/ingest/decisions';
import { findDocuments } from '../../../../extension/workflows/ingest/findDocuments';
import { decisionStatusOf } from '../../../../extension/workflows/ingest/status';
import { followReplacements } from '../../../../extension/workflows/ingest/superseding';
import { folder } from '../../../support/files';

const adr = (status, body = '') =>
  `# Storage\n\n## Status\n\n${status}\n\n## Decision\n\nUse files. ${body}\n`;

describe('a status', () => {
  it.each([
    ['✅ Accepted', 'accepted'],
    ['Implemented in <https://example.com/pull/3>', 'accepted'],
    ['Accepted. Supersedes ADR-2', 'accepted'],
    ['Accepted, replaced the old cache', 'accepted'],
    ['Accepted; the old API is deprecated', 'accepted'],
    ['DRAFT', 'proposed'],
    ['Not accepted', 'proposed'],
    ['❌ Rejected', 'retired'],
    ['Superseded as part of the move', 'retired'],
    ['Implemented. Superseded by [ADR-13](13.md).', 'retired'],
    ['Accepted\n\nSuperceded by [5. Other](5.md)', 'retired'],
    ['Accepted (now deprecated)', 'retired'],
    ['Implemented. Parts of it were superseded by ADR-20.', 'amended'],
    ['Superseded in part by ADR-4', 'amended'],
    ['Accepted\n\nAmended by ADR-9', 'amended'],
    ['accepted | rejected | superseded', null],
    ['200 OK', null],
  ])('%j is %s', (written, status) => {
    expect(decisionStatusOf(written)).toBe(status);
  });

  it.each([
    '---\nstatus: rejected\n---\n# A\n',
    '# A\n\n- Status: rejected\n',
    '# A\n\n**Date:** 2024-05-01 · **Status:** Rejected · **Owner:** Ada\n',
    '# A\n\n> **Date**: 2024-05-01 | **Status**: Rejected\n',
    '# A\n\nDate: 2024-05-01, Status: Rejected\n',
    '# A\n\n| Field | Value |\n|---|---|\n| **Status** | Rejected |\n',
    '# A\n\n## Status: Rejected\n',
    '# ADR-1: A (rejected)\n\nText.\n',
    '# A\n\n- **Stato:** Rejected\n',
    '# A\n\n## Statut\n\nRejeté\n',
    '# A\n\n## Context\n\nText.\n\n## Status\n\nRejected\n',
    '# A\r\n\r\n## Status\r\n\r\nRejected\r\n',
  ])('is found in %j', (text) => {
    expect(decisionsIn('a.md', text).map(({ status }) => status)).toEqual(['retired']);
  });

  it('is not taken from an option, an endpoint or a code sample', () => {
    const text =
      '# A\n\n```\nStatus: Rejected\n```\n\n## Options\n\n### Files\n\nStatus: Rejected\n\n## GET /old\n\nStatus: Deprecated\n';
    expect(decisionsIn('adr/0001-a.md', text).map(({ status }) => status)).toEqual([null]);
  });
});

describe('a log of decisions', () => {
  it.each([
    [
      'DECISIONS.md',
      '# Log\n## Files\n**Date:** 2024 · **Status:** Rejected\n## SQLite\n**Date:** 2025 · **Status:** Accepted',
    ],
    [
      'design.md',
      '# Design\n### ADR-1: Files\n#### Status\nRejected\n### ADR-2: SQLite\n#### Status\nAccepted',
    ],
    ['design.md', '# Design\n## Decisions\n### Files (rejected)\nNo.\n### SQLite [Status: Accepted]\nYes.'],
    ['adr/log.md', '# ADR-1: Files\nStatus: Rejected\n# ADR-2: SQLite\nStatus: Accepted'],
    [
      'decision-log.md',
      '# Log\n\n| Decision | Status |\n|---|---|\n| Files | rejected |\n| SQLite | accepted |',
    ],
  ])('has a status for each entry: %s %j', (path, text) => {
    const decisions = decisionsIn(path, text);
    expect(decisions.map(({ status }) => status)).toEqual([null, 'retired', 'accepted']);
    expect(textInForce(text, decisions).match(/Files|SQLite/g)).toEqual(['SQLite']);
  });

  it('gives an entry without a status that of the whole log', () => {
    const statuses = (head) =>
      decisionsIn('DECISIONS.md', `# Log\n${head}\n## D-1 A\n## D-2 B\nStatus: Draft`).map(
        ({ status }) => status,
      );
    expect(statuses('Status: Accepted')).toEqual(['accepted', 'accepted', 'proposed']);
    expect(statuses('')).toEqual([null, null, 'proposed']);
  });

  it('is not what an index of ADRs is', () => {
    const index = '# Decisions\n\n| Title | Status |\n|---|---|\n| [Files](1.md) | Accepted |\n';
    expect(decisionsIn('adr/README.md', index)).toHaveLength(1);
  });
});

describe('superseding', () => {
  const follow = (files) =>
    followReplacements(Object.entries(files).flatMap(([path, text]) => decisionsIn(path, text)));

  it.each([
    [adr('Accepted\n\nSupersedes [1. Files](0001-a.md)'), 'retired'],
    [adr('Accepted', 'This decision replaces ADR-0001.'), 'retired'],
    ['---\nstatus: accepted\nsupersedes: [1]\n---\n# B\n', 'retired'],
    ['# B\n\n**Status:** Accepted · **Supersedes:** ADR-1\n', 'retired'],
    [adr('Accepted', "Supersedes ADR-1's cache."), 'amended'],
    [adr('Accepted', 'Supersedes the cache of ADR-1.'), 'amended'],
    [adr('Accepted', 'Partly supersedes ADR-1.'), 'amended'],
    [adr('Proposed', 'Supersedes ADR-1.'), 'accepted'],
    [adr('Rejected', 'Supersedes ADR-1.'), 'accepted'],
    [adr('Accepted', 'See ADR-1. Nothing here supersedes ADR-1.'), 'accepted'],
    [adr('Accepted', 'It replaces D1 as our database.'), 'accepted'],
  ])('%j leaves the older one %s', (newer, status) => {
    const { decisions } = follow({ 'adr/0001-a.md': adr('Accepted'), 'adr/0002-b.md': newer });
    expect(decisions[0].status).toBe(status);
  });

  it('takes a number to mean the ADR in the same folder', () => {
    const { decisions } = follow({
      'a/1.md': adr('Accepted'),
      'b/1.md': adr('Accepted'),
      'b/2.md': adr('Accepted', 'Supersedes ADR-1.'),
    });
    expect(decisions.filter(({ status }) => status === 'retired').map(decisionPlace)).toEqual(['b/1.md']);
  });

  it('finds a circle through files or entries, and none where two agree on which is newer', () => {
    const by = (number) => adr(`Superseded by ADR-${number}`);
    expect(follow({ '1.md': by(2), '2.md': by(3), '3.md': by(1) }).circles).toEqual([
      ['1.md', '2.md', '3.md', '1.md'],
    ]);
    const log = '# Log\n## D-1 A\nStatus: Superseded by D-2\n## D-2 B\nStatus: Superseded by [A](#d-1-a)';
    expect(follow({ 'log.md': log }).circles).toEqual([['log.md:2', 'log.md:4', 'log.md:2']]);
    expect(follow({ '1.md': by(2), '2.md': adr('Accepted', 'Supersedes ADR-1.') }).circles).toEqual([]);
  });
});

describe('finding documents', () => {
  const find = (root, path = undefined) => findDocuments(root, path, undefined, new AbortController().signal);

  it('takes 500, and refuses more', async () => {
    const many = Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`docs/${n}.md`, 'Text']));
    const root = folder({ ...many, 'adr/1.md': 'Text' });
    expect((await find(root, 'docs')).found).toHaveLength(500);
    await expect(find(root)).rejects.toMatchObject({ reason: 'sdk_fail_fast' });
  });

  it('leaves out templates, stubs and the fixtures of tests', async () => {
    const root = folder({
      'adr/0007-use-a-template.md': adr('Accepted'),
      'adr/template.md': adr('Accepted'),
      'docs/blank.md': '\n',
      'docs/stub.md': '# Soon\n',
      'integration-tests/docs/adr/0001-a.md': adr('Accepted'),
    });
    const { found, skipped } = await find(root);
    expect(found.map(({ path }) => path)).toEqual(['adr/0007-use-a-template.md']);
    expect(skipped.map(({ path }) => path)).toEqual(['adr/template.md', 'docs/blank.md', 'docs/stub.md']);
  });
});

describe('comparing many points', () => {
  it.each([2, 400, 401, 1000])('puts any two of %i into one request of at most 400', (amount) => {
    const points = Array.from({ length: amount }, (_, index) => index);
    const lists = comparisons(points);
    const partners = (point) => new Set(lists.filter((list) => list.includes(point)).flat()).size;
    expect(new Set(points.map(partners))).toEqual(new Set([amount]));
    expect(Math.max(...lists.map(({ length }) => length))).toBeLessThanOrEqual(400);
  });
});
