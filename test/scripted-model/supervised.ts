/** A phase in which each plan needs the user in another way, and the model that makes it so. */
import { taskOf } from '../support/drafts';
import { answer, call } from './script';

function planFile(number, title, { wave = 1, checks = [`node ${number}.js`] } = {}) {
  const tasks = checks.map(
    (check) =>
      `<task type="auto"><name>${title}</name><files>${number}.js</files><action>Write it.</action>` +
      `<verify>${check}</verify><done>It runs</done></task>`,
  );
  const text = [
    '---',
    'phase: 01-shop',
    `plan: ${number}`,
    'type: execute',
    `wave: ${wave}`,
    `depends_on: [${wave > 1 ? '01-01' : ''}]`,
    `files_modified: [${number}.js]`,
    'autonomous: true',
    'requirements: []',
    'must_haves: { truths: [It runs] }',
    '---',
    `<objective>${title}</objective>`,
    '<tasks>',
    ...tasks,
    '</tasks>',
  ];
  return { [`.planning/phases/01-shop/01-${number}-PLAN.md`]: `${text.join('\n')}\n` };
}

const ROADMAP = {
  '.planning/ROADMAP.md': '# Roadmap: Shop\n\n### Phase 1: Shop\n**Goal**: A list to shop by\n',
};

export const SUPERVISED = {
  ...ROADMAP,
  ...planFile('01', 'Sort the list'),
  ...planFile('02', 'Add up the prices'),
  ...planFile('03', 'Count the aisles'),
  ...planFile('04', 'Print the list', { wave: 2 }),
  'notes.txt': '',
};

/** Fifteen plans in three waves, with forty commands. */
export const LARGE = Object.assign(
  { ...ROADMAP },
  ...Array.from({ length: 15 }, (_, index) => {
    const number = String(index + 1).padStart(2, '0');
    const parts = ['prices', 'aisles', 'labels'].slice(0, index < 10 ? 3 : 2);
    const checks = parts.map((part) => `node --test test/shopping/part-${number}/${part}.test.js`);
    return planFile(number, `Build part ${index + 1} of the list`, {
      wave: Math.floor(index / 5) + 1,
      checks,
    });
  }),
);

function writing(path, content, status = 'done', summary = 'Written.') {
  return { calls: [...call('write_file', { path, content }).calls, ...answer({ status, summary }).calls] };
}

export function needyModel({ prompt, round }) {
  const file = /<files>(.*?)</.exec(taskOf(prompt))?.[1];
  if (!file) {
    const evidence = [{ path: '01.js', line: 1 }];
    const truths = [1, 2, 3, 4].map((number) => ({ number, verdict: 'verified', reason: 'Seen.', evidence }));
    return answer({ truths });
  }
  const hint = /label="The user's answer">\n(.*)/.exec(prompt)?.[1];
  if (hint) return writing(file, `// ${hint}\n`);
  if (file === '01.js') return writing(file, '// half\n', 'blocked', 'By name or by shop order?');
  if (file === '02.js') return writing(file, "throw new Error('The total is 41, and should be 42');\n");
  if (file === '03.js' && round === 0) return call('run_command', { command: 'node -p "6 * 7"' });
  return writing(file, '// done\n');
}
