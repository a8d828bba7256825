import { describe, expect, it } from 'vitest';
import { withoutMentions, shorten } from '../../../../extension/workflows/ship/wording';
import { cli } from '../../../support/cli';
import { folder } from '../../../support/files';
import { config } from '../../../support/planning';

const body = async (files) => (await cli(folder(files), ['pr-body', '1'])).out;
const under = (text, heading) => text.split(`## ${heading}\n\n`)[1].split('\n\n## ')[0].trim();
const phaseIn = (place, { title = 'Search', summary = '# Summary\n', more = {} } = {}) =>
  Object.fromEntries(
    Object.entries({
      '01-01-PLAN.md': `---\ntitle: ${title}\n---\n`,
      '01-01-SUMMARY.md': summary,
      ...more,
    }).map(([name, text]) => [`.planning/${place}/01-search/${name}`, text]),
  );

describe('the pull request of a shipped phase', () => {
  const KEPT = {
    '.planning/ROADMAP.md': '## Milestones\n\n- ✅ **v1.0 First** - Phases 1-1 (shipped 2024-05-01)\n',
    '.planning/REQUIREMENTS.md': '- [ ] **FIND-01**: An id that was used again\n',
    '.planning/milestones/v0.9-ROADMAP.md': '### Phase 1: Login\n**Goal**: Another phase\n',
    '.planning/milestones/v1.0-ROADMAP.md':
      '### Phase 1: Search\n**Goal**: Find notes\n**Requirements**: FIND-01, GONE-01\n',
    '.planning/milestones/v1.0-REQUIREMENTS.md':
      '- [x] **FIND-01**: `find <word>` lists notes\n\n## Done\n\nAll found.\n',
    ...config({ ship: { pr_body_sections: [{ heading: 'Done', source: 'REQUIREMENTS.md ## Done' }] } }),
  };

  it.each(['milestones/v1.0-phases', 'phases'])(
    "has its milestone's goal and requirements, from %s",
    async (place) => {
      const text = await body({ ...KEPT, ...phaseIn(place) });
      expect(under(text, 'Summary')).toBe('**Phase 1: Search**\n\nFind notes');
      expect(under(text, 'Requirements Addressed')).toBe('- FIND-01: `find <word>` lists notes\n- GONE-01');
      expect(under(text, 'Done')).toBe('All found.');
    },
  );

  it('takes no goal from another phase of its number, and falls back to its context', async () => {
    const text = await body({
      '.planning/milestones/v0.9-ROADMAP.md': KEPT['.planning/milestones/v0.9-ROADMAP.md'],
      ...phaseIn('milestones/v1.0-phases', {
        more: { '01-CONTEXT.md': '## Phase Boundary\n\nSearch by\nword.\n\nNo more.\n' },
      }),
    });
    expect(under(text, 'Summary')).toMatch(/\*\*\n\nSearch by word\.$/);
  });
});

describe('a pull request for a reviewer', () => {
  it('names a plan as its summary does, says what was built, and lists a few files of the product', async () => {
    const files = ['.planning/STATE.md', ...'abcdefgh'.split('').map((name) => `${name}.js`)];
    const summary = `---\nkey-files: [${files}]\n---\n# Phase 1 Plan 01: 2FA Search Summary\n\n**An index in \`a.js\`,\nkept warm**\n`;
    expect(under(await body(phaseIn('phases', { summary })), 'Changes')).toBe(
      '### 01-01: 2FA Search\n\nAn index in `a.js`, kept warm\n\nFiles: `a.js`, `b.js`, `c.js`, `d.js`, `e.js`, `f.js`, and 2 more',
    );
  });

  it('cuts a long title, and goes on with it under the heading', async () => {
    const text = await body(phaseIn('phases', { title: 'Index every word '.repeat(25) }));
    const [heading, account] = under(text, 'Changes').split('\n\n');
    expect(heading).toMatch(/^### 01-01: Index.{60,75}…$/);
    expect(account.length).toBeGreaterThan(300);
  });

  it('names eight decisions from every source, and counts the others', async () => {
    const agreed = Array.from({ length: 44 }, (_, n) => `- **D-${n + 2}:** Rule ${n}`);
    const context = ['- **D-01:** Look in:', '  - titles', '  - tags', ...agreed].join('\n');
    const summary = '---\nkey-decisions:\n  - { decision: Use an index, rationale: Speed }\n  - None\n---\n';
    const text = under(
      await body(phaseIn('phases', { summary, more: { '01-CONTEXT.md': context } })),
      'Key Decisions',
    );
    const listed = text.match(/^- .*/gm);
    expect([listed.length, listed[0], listed.at(-1)]).toEqual([
      8,
      '- Look in: titles; tags',
      '- Use an index',
    ]);
    expect(text).toContain('`.planning/phases/01-search` record 38 more decisions.');
  });

  it('says what speaks against the work', async () => {
    const more = {
      '01-02-PLAN.md': '---\ntitle: Ranking\n---\n',
      '01-VERIFICATION.md': '---\nstatus: gaps_found\ngaps:\n  - truth: Tags are found\n---\n',
      '01-REVIEW.md': '## Critical Issues\n\n### CR-01: The query is not escaped\n\n**File:** `a.js:1`\n',
    };
    const text = await body(phaseIn('phases', { more }));
    expect(text).toContain('### 01-02: Ranking\n\n**No finished summary**');
    expect(text).toContain(
      '- Gap: Tags are found\n- Open finding CR-01 (critical): The query is not escaped',
    );
  });

  it.each([
    ['It is fast, e.g. here. It is also very small and neat.', 'It is fast, e.g. here.'],
    ['It reads all notes at once, and then it sorts them', 'It reads all notes at once…'],
    ['It is started with `run --all. --fast, --now` only', 'It is started with…'],
    ['**It reads all notes at once, and then sorts** them', '**It reads all notes at once**…'],
  ])('shortens %j', (text, short) => {
    expect(shorten(text, 40)).toBe(short);
  });

  it('notifies nobody, closes no issue and loses no tag', () => {
    expect(withoutMentions('Ask @ada or a@b.c; fixes #12, see #13, <epic> and `@x <y>`')).toBe(
      'Ask `@ada` or a@b.c; fixes `#12`, see #13, `<epic>` and `@x <y>`',
    );
  });
});
