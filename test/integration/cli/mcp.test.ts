import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { build } from 'esbuild';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { MAX_ANSWER } from '../../../extension/workflows/shared/tools/tool';
import { TOOLS } from '../../../extension/workflows/shared/tools/tools';
import { node } from '../../../scripts/lib/bundling.mjs';
import { folder, read, writeFiles } from '../../support/files';
import { KIRO } from '../../support/otherTools';
import { config, lines, phaseFile, plan, requirements, roadmap } from '../../support/planning';

const LIST = lines(
  '## Phase 1: Start',
  '- [ ] Make it',
  '  - Verify: `test -f made.txt`',
  '',
  '## Phase 2: Later',
  '- [ ] Polish',
);

describe('the MCP server', () => {
  let client;
  const call = async (name, input = {}) => {
    const { content, isError } = await client.callTool({ name: `gsd_workbench_${name}`, arguments: input });
    expect(content[0].text.length).toBeLessThanOrEqual(MAX_ANSWER);
    return { isError, ...JSON.parse(content[0].text) };
  };
  let root;

  beforeEach(async () => {
    const outdir = folder();
    await build({ ...node, outdir, entryPoints: ['extension/cli/main.ts'] });
    root = folder({
      ...roadmap('### Phase 1: Work', '**Requirements**: FIND-01'),
      ...requirements('- [ ] **FIND-01**: Find'),
      ...plan('01-01', { must_haves: { artifacts: [{ path: 'absent.js' }] } }),
      ...phaseFile(
        '01-REVIEW.md',
        lines('## Warnings', ...Array.from({ length: 500 }, (_, n) => `### WR-${n + 1}: Fault ${n}\n`)),
      ),
      ...config({ intel: { enabled: true } }),
      '.planning/intel/files.json': '{"entries":{"a.js":{"exports":["find"]}}}',
      'TASKS.md': LIST,
    });
    client = new Client({ name: 'test', version: '1' });
    await client.connect(
      new StdioClientTransport({
        command: process.execPath,
        args: [join(outdir, 'main.js'), '--cwd', root, 'mcp'],
      }),
    );
  });
  afterEach(() => client.close());

  it('lists the tools that the editor has, and marks those that write', async () => {
    const { tools } = await client.listTools();
    const declared = JSON.parse(readFileSync('package.json', 'utf8')).contributes.languageModelTools;
    expect(declared.map(({ name, modelDescription }) => [name, modelDescription])).toEqual(
      tools.map(({ name, description }) => [name, description]),
    );
    expect(declared.map(({ inputSchema }) => inputSchema)).toEqual(
      TOOLS.map(({ input }) => ({ ...z.toJSONSchema(input), $schema: undefined })),
    );
    expect(tools.filter(({ annotations }) => !annotations.readOnlyHint).map(({ name }) => name)).toEqual([
      'gsd_workbench_complete_task',
      'gsd_workbench_create_task',
    ]);
  });

  it('answers each question', async () => {
    expect((await call('status', { project: 'TASKS.md' })).projects[0].openTasks).toEqual([
      { task: 'TASKS.md:2', name: 'Make it' },
    ]);
    expect((await call('next')).title).toMatch(/\S/);
    expect((await call('task_brief', { task: 'TASKS.md:2' })).brief).toContain('test -f made.txt');
    expect((await call('check')).diagnostics[0].code).toBe('requirement-uncovered');
    expect((await call('waves', { phase: '1' })).waves).toEqual([['01-01']]);
    expect((await call('coverage')).requirements).toMatchObject([{ id: 'FIND-01', state: 'unplanned' }]);
    expect((await call('must_haves', { phase: '1' })).checks).toMatchObject([{ passed: false }]);
    expect((await call('intel_query', { term: 'find' })).total).toBe(1);
    expect(await call('waves', { phase: '9' })).toMatchObject({ isError: true, reason: 'phase_not_found' });
  });

  it('caps a long answer, and says what is left out', async () => {
    const { truncated, findings } = await call('findings');
    expect([truncated, findings.at(-1)]).toEqual([true, `${501 - findings.length} more`]);
  });

  it('ticks a task only once its check passes', async () => {
    expect((await call('complete_task', { task: 'TASKS.md:2' })).done).toBe(false);
    expect(read(root, 'TASKS.md')).toBe(LIST);
    writeFiles(root, { 'made.txt': '' });
    expect((await call('complete_task', { task: 'TASKS.md:2' })).done).toBe(true);
    expect(read(root, 'TASKS.md')).toBe(LIST.replace('[ ]', '[x]'));
  });

  it("serves another tool's tasks", async () => {
    writeFiles(root, KIRO);
    const [project, task] = ['.kiro/specs', '.kiro/specs/tides/tasks.md:4'];
    expect((await call('waves', { project, phase: 'tides' })).waves[1]).toEqual(['2.1', '2.2']);
    expect((await call('task_brief', { task })).brief).toContain('1.1: The table MUST be sorted');
    await call('complete_task', { task });
    expect(read(root, '.kiro/specs/tides/tasks.md')).toContain('- [x] 2.1');
  });

  it('creates a task that is only a name', async () => {
    expect((await call('create_task', { name: 'Paint\n## Phase 9', phase: '1' })).task).toBe('TASKS.md:4');
    expect(read(root, 'TASKS.md')).toBe(LIST.replace('\n\n', '\n- [ ] Paint ## Phase 9\n\n'));
    expect(await call('create_task', { name: 'Sly *(verify: `touch x`)*' })).toMatchObject({
      isError: true,
      reason: 'usage',
    });
  });
});
