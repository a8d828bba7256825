/** Copilot CLI, started as any other command, stands for an agent that brings tools of its own. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { UNVERIFIED } from '../support/executing';
import { folder, read } from '../support/files';
import { repository } from '../support/git';
import { plan } from '../support/planning';
import { PROGRAMS } from './support/programs';
import { runCli } from './support/session';
import { done, inOrder, run, shownTo, write } from './support/steps';

/** Copilot CLI passes over the servers of a session. This relay is started in its place, and hands them on. */
const RELAY = `
const { spawn } = require('node:child_process');
const [copilot, ...args] = process.argv.slice(2);
const send = (message) => JSON.stringify({ jsonrpc: '2.0', ...message }) + '\\n';
let agent, greeting;
require('node:readline').createInterface({ input: process.stdin }).on('line', (line) => {
  const { id, method, params } = JSON.parse(line);
  if (method === 'initialize') {
    greeting = params;
    return process.stdout.write(send({ id, result: { protocolVersion: 1 } }));
  }
  if (method !== 'session/new') return agent.stdin.write(line + '\\n');
  const [{ name, command, args: serverArgs }] = params.mcpServers;
  const config = JSON.stringify({ mcpServers: { [name]: { command, args: serverArgs, tools: ['*'] } } });
  agent = spawn(copilot, [...args, '--additional-mcp-config', config]);
  agent.stdin.write(send({ id: 'greeting', method: 'initialize', params: greeting }));
  agent.stdout.once('data', () => {
    agent.stdout.pipe(process.stdout);
    agent.stdin.write(line + '\\n');
  });
});`;

const agent = 'copilot';

describe.runIf(agent in PROGRAMS)('copilot with its own tools', () => {
  test("what it asks goes through the role's policy and the user, and it hears why it was refused", async () => {
    const root = repository({ ...UNVERIFIED, ...plan('01-01') });
    const script = inOrder(
      root,
      write('.env.development', 'TOKEN=1\n'),
      run('touch declined.txt'),
      write('01-01.js', '// built\n'),
      run('echo "// checked" >> 01-01.js'),
      done(),
    );
    const relay = join(folder({ 'relay.cjs': RELAY }), 'relay.cjs');

    const { code, out, err, requests } = await runCli(agent, root, ['execute', '1'], script, {
      asOther: (words) => [process.execPath, relay, ...words, '--acp'],
      typed: ['y', 'n', 'y'],
    });

    expect(code, out + err).toBe(0);
    expect(requests[0].tools).toEqual(expect.arrayContaining(['create', 'bash']));
    expect(read(root, '01-01.js')).toBe('// built\n// checked\n');
    expect(['.env.development', 'declined.txt'].filter((path) => existsSync(join(root, path)))).toEqual([]);
    expect(shownTo(requests)).toMatch(/may hold secrets[^]*The user declined this command/);
  });
});
