/** Each check is read, and then really run in bash. */
import { expect, test } from 'vitest';
import { readCheck } from '../../../../extension/formats/checks/readCheck';
import { runCommand } from '../../../../extension/system/shell';
import { folder } from '../../../support/files';

const FILES = {
  'good.txt': 'all fine\n',
  'bad.txt': 'a TODO is left\n',
  'web/page.txt': 'page\n',
  'pass.js': 'console.log("1 passed")',
  'fail.js': 'console.log("1 failed"); process.exitCode = 3',
  'long.js':
    'for (let i = 0; i < 50000; i++) console.log("line", i); process.exitCode = Number(process.argv[2])',
};

async function run(script) {
  const { commands } = readCheck(`<automated>${script}</automated>`);
  expect(commands).toEqual([{ command: expect.any(String), canFail: true }]);
  const [{ command }] = commands;
  expect(readCheck(`<automated>${command}</automated>`).commands, 'a second reading').toEqual(commands);
  return runCommand(command, { cwd: folder(FILES), signal: new AbortController().signal, timeoutMs: 30_000 });
}

test.each([
  ['node fail.js 2>&1 | tail -5', 3],
  ['node pass.js 2>&1 | tail -5', 0],
  ['node fail.js | tee log | tail -1', 3],
  ['node pass.js | tee log && grep -q passed log', 0],
  ['cd web && node ../fail.js | cat && echo done', 3],
  ['node pass.js | tail -1 && node fail.js | tail -1', 3],
  ['(cd web && node ../fail.js) | tail -1', 3],
  ['node long.js 0 | head -2', 0],
  ['node long.js 4 | head -2', 4],
  ['cat good.txt /dev/zero | head -c 3', 0],
  ['cat absent.txt | head -3', 1],
  [`sh -c 'while :; do echo y; done' | head -1 && node pass.js`, 0],
  ['yes | head -1 && node pass.js', 0],
  ['grep TODO good.txt | wc -l && node pass.js', 0],
  ['grep TODO good.txt | head -1', 1],
  ['node fail.js | tail -1; test ${PIPESTATUS[0]} -eq 3', 0],
  ['node fail.js | tail -1; echo "exit ${PIPESTATUS[0]}"', 3],
  ['test -f good.txt && echo ok || echo missing', 0],
  ['test -f absent && echo ok || echo missing', 1],
  ['test -f absent && echo exists || echo missing', 1],
  ['test -f absent || echo "FAIL: no file"', 1],
  ['node fail.js | tail -1 && echo PASS || echo FAIL', 1],
  ['test -f absent && echo OK || echo FAIL && test -f good.txt && echo OK || echo FAIL', 1],
  ['grep TODO bad.txt && echo FAIL || echo PASS', 1],
  ['grep TODO good.txt && echo FAIL || echo PASS', 0],
  ['node fail.js && grep TODO good.txt && echo FAIL || echo PASS', 3],
  ['node pass.js && grep TODO good.txt && echo FAIL || echo PASS', 0],
  ['node pass.js && grep TODO bad.txt && echo FAIL || echo PASS', 1],
  ['test -f absent && grep TODO absent && echo FAIL || echo PASS', 0],
  ['grep TODO good.txt && echo "FAIL: left over"', 0],
  ['grep TODO bad.txt && echo "FAIL: left over"', 1],
  ['node fail.js && grep TODO good.txt && echo FAIL', 3],
  ['grep TODO good.txt || echo "OK: none"', 0],
  ['grep TODO bad.txt || echo "OK: none"', 1],
  ['grep TODO good.txt && exit 1\nnode pass.js', 0],
  ['grep TODO bad.txt && exit 1\nnode pass.js', 1],
  ['grep fine good.txt && echo "error handling added"', 0],
  ['if test -f absent; then echo ok; else echo missing; fi', 1],
  ['if test -f good.txt; then echo ok; else echo missing; fi', 0],
  ['if grep -q TODO bad.txt; then\n  echo FAIL\nelse\n  echo PASS\nfi', 1],
  ['if grep -q TODO good.txt; then echo FAIL; fi', 0],
  ['if test -f absent; then echo OK; fi', 1],
  ['if node fail.js | tail -1; then echo OK; else echo FAIL; fi', 1],
  ['node fail.js; echo "exit $?"', 3],
  ['node pass.js; echo "exit $?"', 0],
  ['node pass.js; echo "exit $?"; node fail.js', 3],
  ['node fail.js; test $? -eq 3', 0],
  ['node fail.js > log 2>&1; grep -q "1 failed" log', 0],
  ['node fail.js > log 2>&1; tail log', 3],
  ['node fail.js; node pass.js', 3],
  ['node fail.js # first\nnode pass.js', 3],
  ['node fail.js\nnode pass.js || true', 3],
  ['node fail.js || true\nnode pass.js', 0],
  ['node fail.js; echo done', 3],
  ['cd web\ntest -f page.txt', 0],
  ['count=$(grep -c TODO good.txt); test "$count" -eq 0', 0],
  ['for f in absent good.txt; do test -f $f; done', 1],
  ['for f in absent good.txt; do test -f $f && echo ok || echo missing; done', 1],
  ['node - <<EOF\nprocess.exit(5)\nEOF\nnode pass.js', 5],
  ['node - <<EOF | tail -1\nprocess.exit(5)\nEOF', 5],
  ['grep -c TODO good.txt # should be 0\nnode pass.js', 0],
  ['grep -c TODO bad.txt # should be 0\nnode pass.js', 1],
  ['# No leftovers\ngrep TODO good.txt\n# Tests\nnode pass.js', 0],
  ['source /dev/null && [[ -f good.txt ]]', 0],
  ['cd /Users/ann/shop && cd web && cat /Users/ann/shop/good.txt', 0],
  ['cd /Users/ann/shop && cd /tmp && cat "/Users/ann/shop/good.txt" \'/Users/ann/shop/bad.txt\'', 0],
  ['cd /Users/ann/shop && top=/Users/ann/shop && cd web && cat "$top/good.txt"', 0],
  ['cd /Users/ann/shop && (cd web && ls page.txt) && cat /Users/ann/shop/good.txt', 0],
  [`cd /Users/ann/shop && node -e "require('/Users/ann/shop/fail.js')"`, 3],
])('%j exits with %i', async (script, code) => {
  expect((await run(script)).code).toBe(code);
});

test('a rewritten check still prints what its author asked for', async () => {
  expect((await run('node long.js 0 | head -2')).output).toBe('line 0\nline 1\n');
  expect((await run('node fail.js; echo "exit $?"')).output).toBe('1 failed\nexit 3\n');
});
