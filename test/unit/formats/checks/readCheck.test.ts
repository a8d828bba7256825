import { expect, test } from 'vitest';
import { canFail, readCheck, readVerification } from '../../../../extension/formats/checks/readCheck';
import { parsePlan } from '../../../../extension/formats/planning/plan/read';

const commandsOf = (text) => readCheck(text).commands.map(({ command }) => command);

test.each([
  'npm test',
  'npm run build && npm test',
  'test -f a || exit 1',
  'grep -q x f || { echo missing; exit 1; }',
  'npm test 2>&1 | grep -q passed',
  'set -o pipefail; npm test | tail -5',
  'set -e\nnpm run lint\nnpm test',
  '! grep -rn TODO src',
  'source .venv/bin/activate && pytest -k "a and not b"',
  '[[ -f a && -f b ]]',
  'cd /tmp && /usr/bin/env node $HOME/.config/tool/check.js',
  'npx vite build',
  'node --check server.js',
  'grep -q "npm run dev" README.md',
  'grep -q -- --watch package.json',
  'git show HEAD:a.ts | grep -q x',
  'node -e "\nconsole.log(1)\n\nprocess.exit(0)"',
])('the sound check %j stays as written', (command) => {
  const expected = { commands: [{ command, canFail: true }], prose: null };
  expect(readCheck(`<automated>${command}</automated>`)).toEqual(expected);
  expect(readCheck(command)).toEqual(expected);
});

test.each([
  'npm test || true',
  'wc -l a.ts',
  'grep x f | wc -l',
  'yes | head',
  'bash -c "npm test | tail -3"',
  'git status --short',
  'cd web && echo ok',
  'grep x f && echo found || echo "not found"',
  'npx tsc 2>&1 | grep error | head',
])('%j is run as written, and proves nothing', (command) => {
  expect(readCheck(`<automated>${command}</automated>`).commands).toEqual([{ command, canFail: false }]);
});

test.each([
  ['', false],
  ['true', false],
  ['echo ok', false],
  ['exit 0', false],
  ['jest || true', false],
  ['jest || exit 0', false],
  ['jest; exit 0', false],
  ['exit 0; jest', false],
  ['true || jest', false],
  ['jest | cat', false],
  ['jest &', false],
  ['# jest', false],
  ['jest', true],
  ['jest; exit $?', true],
  ['echo "no test" && exit 1', true],
  ['set -e; jest; echo done', true],
  ['tsc && (jest || true)', true],
])('the script %j can fail: %s', (script, expected) => {
  expect(canFail(script)).toBe(expected);
});

test('every automated block is a command, and the rest is prose', () => {
  const check =
    '<automated>a1 --x</automated>\n<manual>Run `npm start`</manual>\n<automated>b &amp;&amp; c</automated>';
  expect(commandsOf(check)).toEqual(['a1 --x', 'b && c']);
  expect(readCheck(check).prose).toBe('Run `npm start`');
});

test.each([
  ['Run `npm test` and see it pass', ['npm test'], false],
  ['1. `npm run lint` exits 0\n2. `npm test` passes without errors', ['npm run lint', 'npm test'], false],
  ['npm run lint exits 0; npm test passes', ['npm run lint', 'npm test'], false],
  ['Run `npm test`, then see that `Dial` in `src/dial.ts` serves `GET /dial`', ['npm test'], true],
  ['`npm run build` succeeds in web/', ['cd web && npm run build'], true],
  ['`npm run build` creates a bundle in dist/', ['npm run build'], true],
  ['`grep -rn TODO src` returns no matches', ['! grep -rn TODO src'], true],
  ['`grep -c TODO a.ts` should show 0', ['! grep -c TODO a.ts'], true],
  ['Run: `grep TODO a.ts`\nExpected: no output', ['! grep TODO a.ts'], true],
  ['`grep -c case a.ts` returns 4', ['grep -c case a.ts'], true],
  ['```\n$ npm test\n12 passed\n```', ['npm test'], false],
  [
    '```bash\nnpm run build\nnpm start &\nsleep 2\ncurl localhost:3000\nkill $!\n```',
    ['npm run build'],
    true,
  ],
  ['Run `npx jest --watchAll`', ['npx jest'], false],
])('%j gives deciding commands', (text, commands, hasProse) => {
  const check = readCheck(text);
  expect(check.commands).toEqual(commands.map((command) => ({ command, canFail: true })));
  expect(check.prose !== null).toBe(hasProse);
});

test.each([
  '`npm test` should fail',
  '`npm test` may fail until Task 2',
  'pytest -q shows failing tests',
  '`node cli.js --bad` exits 2',
  '`npx tsc` reports no new errors',
  '`npm run lint` and `npm test` both fail',
  '`ls old.ts` says that it is gone',
  '`grep -rn legacy src` returns nothing except comments',
  'No imports are left: `grep -rn legacy src`',
  '`git status --short` is empty',
  'If Docker is installed, run `docker build .`',
])('in %j, exit code 0 is not what is asked', (text) => {
  const { commands, prose } = readCheck(text);
  expect(commands).not.toEqual([]);
  expect(commands.filter((command) => command.canFail)).toEqual([]);
  expect(prose).toBe(text);
});

test.each([
  '`src/app.ts` exports `run()` and `go.mod` is there',
  '`./src/app.ts` exists, and `DEBUG=true` is the default',
  'Do not run `npm test` yet',
  'README mentions `npm install dial`',
  'Run `node cli.js <name>`',
  'Compare them with `diff -r`',
  'test passes for empty input',
  'find the button and press it',
  'npm run dev, open the page',
  'Run `npm run dev`, then `curl localhost:3000/health`',
  'Run `npm publish`, `git push origin main` or `npx vercel deploy`',
  '```ts\nrun(1)\n```',
])('nothing is run for %j', (text) => {
  expect(readCheck(text)).toEqual({ commands: [], prose: text });
});

test.each([
  'npm run dev',
  'npm start',
  'pnpm --filter web dev',
  'npm --prefix web run dev',
  'yarn test:watch',
  'npx vite --port 4000',
  'dotnet run --project Web',
  'docker compose -f dev.yml up -d',
  'npx tsc --watch',
  'uv run uvicorn app:app',
  'python -m http.server',
  'python manage.py runserver',
  'timeout 5 npx next dev',
  'tail -f app.log',
  'npm run dev &\nnpx playwright test',
  'npm run dev & sleep 3 && curl localhost:3000',
])('the server in %j is not started', (command) => {
  expect(readCheck(`<automated>${command}</automated>`)).toEqual({ commands: [], prose: command });
});

test('a verification never publishes or calls a server, even as a bare script', () => {
  const text = 'npm test\ncurl localhost:3000\nnpm publish';
  expect(readVerification(text)).toEqual({ commands: [{ command: 'npm test', canFail: true }], prose: text });
});

test.each([
  '`',
  '`a` ',
  '`npm test` and ',
  'npm test, ',
  'npm x is, ',
  '(',
  '$(',
  '"',
  ' ',
  '\n',
  'ls "\n',
  'ls a;',
  'ls a # no\n',
  'ls a && ',
  'ls a | ',
  'npx ',
  '```\n',
  '<automated>',
  '<!--',
  '/Users/a/b ',
  'cd /home/a/b;',
  '/a',
  'no ',
])('a check of many %j is read in time', (piece) => {
  for (const size of [15_000, 150_000]) {
    const text = `ls ${piece.repeat(size / piece.length)}x`;
    const started = process.cpuUsage();
    readCheck(text);
    parsePlan(`<task>\n<verify>${text}</verify>\n</task>`, 'PLAN.md').value.checkFaults('/work/shop');
    // The clock on the wall would also count what other programs do meanwhile.
    const { user, system } = process.cpuUsage(started);
    expect((user + system) / 1000, `${size} characters`).toBeLessThan(10_000);
  }
});
