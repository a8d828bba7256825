import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder } from './files';
import { standInScript } from './standInScript';

/** An executable that runs `body`, in a folder of its own. */
export function standIn(name, body) {
  const path = join(folder(), name);
  writeFileSync(path, standInScript(body), { mode: 0o755 });
  return path;
}

/** A Claude Code that writes the file that a task of the `plan` builder names, and verifies by citing the first. */
export const diligentClaude = () =>
  standIn(
    'claude',
    `const prompt = input();
    const file = /<files>(.*?)</.exec(prompt.split(' label="Task (').at(-1))?.[1];
    if (file) fs.writeFileSync(file, '// built\\n');
    const truths = [{ number: 1, verdict: 'verified', reason: 'Seen', evidence: [{ path: '01-01.js', line: 1 }] }];
    print({ type: 'result', structured_output: file ? { status: 'done', summary: 'Built' } : { truths } });`,
  );
