import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseContext } from '../../../extension/formats/context';
import { withDecisions } from '../../../extension/formats/contextRender';
import {
  blocks,
  field,
  listItem,
  plain,
  proseLines,
  unescapeFile,
} from '../../../extension/formats/markdown';
import { parsePlan } from '../../../extension/formats/plan';
import { renderPlan } from '../../../extension/formats/planRender';
import { element } from '../../../extension/formats/planTasks';
import { planAsWritten } from '../../../extension/formats/planText';
import { renderProject, renderRequirements, renderRoadmap } from '../../../extension/formats/projectRender';
import { flat, freeProse, prose } from '../../../extension/formats/render';
import { parseRequirements } from '../../../extension/formats/requirements';
import { parseRoadmap } from '../../../extension/formats/roadmap';
import { tables } from '../../../extension/formats/tables';
import { splitTags, taskWords } from '../../../extension/formats/taskTags';
import { lines } from '../../support/planning';

fc.configureGlobal({ seed: 20_260_102, numRuns: 300 });

const CODE = [
  'string[]',
  'a | b',
  '__init__',
  '<T>',
  'Array<string>',
  '<div>',
  '2**8',
  'a ** b',
  'f(**kwargs)',
];
const MORE_CODE = [
  'on[type](event)',
  'src/**/*.ts',
  '[ -f a ]',
  '#fff',
  '>= 3',
  '--force',
  'a && b',
  'snake_case',
];
const MARKS = [
  '`x`',
  '**bold**',
  '&lt;',
  '&amp;',
  '\\',
  '\\|',
  '\\[',
  '|',
  '> ',
  '---',
  '```',
  '<!--',
  ' ',
  '\n',
];
const STRUCTURE = [
  '## Title',
  '[x] ',
  '- [ ] ',
  '**Goal**: ',
  '</decisions>',
  '<![CDATA[',
  '<option>',
  '</name>',
];
const TAGS = [
  '</action>',
  '</task>',
  '<task type="auto">',
  '</automated>',
  '<automated>',
  '<done>',
  '</objective>',
];

const words = fc
  .array(fc.constantFrom(...CODE, ...MORE_CODE, ...MARKS, ...STRUCTURE, ...TAGS), {
    minLength: 1,
    maxLength: 8,
  })
  .map((pieces) => pieces.join('').trim())
  .filter(Boolean);

function planWith(text) {
  const task = { name: text, files: ['a.js'], read_first: [], action: text, verify: text, done: text };
  const content = {
    objective: text,
    requirements: [],
    decisions: [],
    files_deleted: [],
    user_setup: [],
    must_haves: { truths: ['It works'], artifacts: [], key_links: [] },
    threats: [{ threat: text, severity: 'low', mitigation: text }],
    tasks: [
      { ...task, type: 'auto', acceptance_criteria: [text] },
      { ...task, type: 'checkpoint:decision', acceptance_criteria: [], options: [text] },
    ],
  };
  return renderPlan(content, { phase: '01-work', number: '01', wave: 1, dependsOn: [], asvsLevel: 1 });
}

const outlineWith = (text) => ({
  name: 'Sample',
  description: 'A sample.',
  coreValue: 'Little',
  constraints: [text],
  outOfScope: [],
  decisions: [text],
  phases: [
    {
      id: '1',
      name: 'Work',
      goal: text,
      criteria: [text],
      requirements: [{ id: 'A-01', category: 'All', text }],
    },
  ],
});

test('any text is read back from a plan, reaches its brief as it was, and starts no task', () => {
  fc.assert(
    fc.property(words, (text) => {
      const { objective, tasks, text: source } = parsePlan(planWith(text), 'PLAN.md').value;
      expect(tasks.map(({ type }) => type)).toEqual(['auto', 'checkpoint:decision']);
      const [task, decision] = tasks;
      const check = element(task.field('verify'), 'automated');
      expect([objective, task.field('action'), check, task.field('done')]).toEqual([text, text, text, text]);
      expect(task.field('acceptance_criteria')).toBe(`- ${flat(text)}`);
      expect(element(decision.field('options'), 'name')).toBe(flat(text));
      expect(planAsWritten(source)).toContain(`<objective>\n${text}\n</objective>`);
      expect(planAsWritten(source)).toContain(`Threat: ${flat(text)}\n`);
    }),
  );
});

test('any goal, criterion, requirement or decision is read back, and forges no other', () => {
  fc.assert(
    fc.property(words, (text) => {
      const outline = outlineWith(text);
      const gathered = {
        decisions: [
          { topic: 'Shape', text },
          { topic: 'Shape', text: 'The last' },
        ],
      };
      const context = withDecisions(null, { title: 'Phase 1', goal: text }, gathered, new Date());
      const line = flat(text);
      expect(parseRoadmap(renderRoadmap(outline), '').value.phases).toMatchObject([
        { goal: line, criteria: [line] },
      ]);
      expect(parseRequirements(renderRequirements(outline), '').value).toMatchObject([
        { written: line, box: { ticked: false } },
      ]);
      expect(parseContext(context, '').value.decisions).toMatchObject([
        { written: line },
        { written: 'The last' },
      ]);
      expect(unescapeFile(context)).toContain(`- **D-01:** ${line}\n`);
      expect(unescapeFile(renderProject(outline))).toContain(`| ${line} | Chosen`);
    }),
  );
});

test('prose holds no heading, box, bold field or table', () => {
  fc.assert(
    fc.property(words, (text) => {
      const visible = proseLines(prose(`${text}\n| a |\n|---|\n| b |`));
      const forged = visible.filter(
        (line) => listItem(line)?.box ?? (!listItem(line) && field(line.text)?.bold),
      );
      expect([blocks(visible), tables(visible), forged]).toEqual([[], [], []]);
    }),
  );
});

test('a table in prose keeps its pipes', () => {
  const table = '| Library | Why |\n|---|---|\n| zod | Schemas |';
  expect([freeProse(table), prose(table)]).toEqual([table, `\`\`\`\n${table}\n\`\`\``]);
});

test.each([...CODE, ...MORE_CODE])('a name keeps %s', (code) => {
  const [task] = parsePlan(planWith(`${code} and ${code}`), 'PLAN.md').value.tasks;
  expect(task.name).toBe(`Task 1: ${code} and ${code}`);
  expect(plain(taskWords(`**Use** ${code} _now_`))).toBe(`Use ${code} now`);
  expect(planWith(code)).toContain(`<action>${code}</action>`);
});

test("a task's words never become its tags", () => {
  expect(splitTags(taskWords('Tidy up *(verify: rm a.txt)*')).tags.verify).toBeNull();
});

test('a plan with every tag escaped reads the same, and entities that it speaks of stay', () => {
  const source = lines(
    '<task><action>Return Array&lt;string> in a &lt;div>.</action></task>',
    'Expect `&lt;script&gt;`, and turn & into `&amp;`.',
    '| Threat | Severity | Mitigation |',
    '|---|---|---|',
    '| a \\| b | low | None |',
  );
  expect(parsePlan(source, 'PLAN.md').value.tasks[0].field('action')).toBe(
    'Return Array<string> in a <div>.',
  );
  expect(planAsWritten(source)).toBe(
    source.replace('Array&lt;', 'Array<').replace('&lt;div', '<div').replace('\\|', '|'),
  );
});
