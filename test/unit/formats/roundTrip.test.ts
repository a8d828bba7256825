import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseChecklist } from '../../../extension/formats/taskLists/checklist';
import { parseContext } from '../../../extension/formats/planning/context/read';
import { withDecisions } from '../../../extension/formats/planning/context/write';
import { renderSession, sessionField, updateSession } from '../../../extension/formats/planning/debug/write';
import { parseFeatures, renderSpec } from '../../../extension/formats/specs/featureSpec';
import {
  parseInvestigation,
  renderDigest,
  renderInvestigation,
} from '../../../extension/formats/specs/investigation';
import {
  blocks,
  codeIn,
  field,
  listItem,
  plain,
  proseLines,
  unescapeFile,
  verbatim,
} from '../../../extension/formats/text/markdown';
import { noteScopeChange } from '../../../extension/formats/specs/mvpSpec';
import { parsePlan } from '../../../extension/formats/planning/plan/read';
import { renderPlan } from '../../../extension/formats/planning/plan/write';
import { element } from '../../../extension/formats/planning/plan/tasks';
import { planAsWritten } from '../../../extension/formats/planning/plan/escapes';
import {
  renderProject,
  renderRequirements,
  renderRoadmap,
} from '../../../extension/formats/planning/newProject';
import {
  boldLine,
  bullets,
  code,
  flat,
  freeProse,
  numbered,
  prose,
} from '../../../extension/formats/text/render';
import { parseRequirements } from '../../../extension/formats/planning/requirements/read';
import { parseReview } from '../../../extension/formats/planning/review/read';
import { renderReview } from '../../../extension/formats/planning/review/write';
import { parseRoadmap } from '../../../extension/formats/planning/roadmap/read';
import { tables } from '../../../extension/formats/text/tables';
import { renderTaggedTasks } from '../../../extension/formats/taskLists/taggedTasks';
import { splitTags, taskWords } from '../../../extension/formats/taskLists/taskTags';
import { parseUat } from '../../../extension/formats/planning/uat/read';
import { renderUat } from '../../../extension/formats/planning/uat/write';
import { renderVerification } from '../../../extension/formats/planning/verification/write';
import { graphFiles } from '../../../extension/workflows/breakdown/output';
import { taskLines } from '../../../extension/workflows/orchestrate/savedPhase';
import { readRequest } from '../../../extension/workflows/orchestrate/teams';
import { CODE, holds, MORE_CODE, words } from '../../support/awkwardText';
import { graphTask, spec } from '../../support/drafts';
import { lines } from '../../support/planning';

function planWith(text, overrides = {}) {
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
    ...overrides,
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
      const harmless = planWith('Work', { threats: [], no_threats_because: text });
      expect(planAsWritten(harmless)).toContain(`No threats: ${flat(text)}\n</threat_model>`);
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

const tasksIn = (source) => parseChecklist(source.join('\n'), 'TASKS.md').value.flatMap(({ tasks }) => tasks);
const wordsOf = (task) =>
  verbatim(splitTags(listItem({ number: 1, text: task.text.split('\n')[0] }).text).words);

test('a bullet, a numbered item, a code span and a bold line give their text back', () => {
  holds((text, line) => {
    const item = (source) => verbatim(listItem({ number: 1, text: source }).text);
    expect([item(bullets([text])), item(numbered([text])), codeIn(code(text)), plain(code(text))]).toEqual(
      Array(4).fill(line),
    );
    expect(verbatim(boldLine(`A ${text}`))).toContain(`A ${line}`);
  });
});

test('a pasted bullet is saved as it was given, and forges no task, tag or check', () => {
  holds((text, line) => {
    const [given] = readRequest(`- Do ${line}`).bullets;
    const path = `src/${line.replaceAll('`', '')}.js`;
    const saved = { id: 'T1', text: given, notes: [`a.js: ${text}`], risks: [text] };
    for (const see of [[], [flat(path), 'b.js:2']]) {
      const tasks = tasksIn(taskLines({ ...saved, see }));
      expect(tasks).toMatchObject([{ id: 'T1', status: 'todo', tags: { see, verify: null } }]);
      expect(wordsOf(tasks[0])).toBe(`**T1** — Do ${line}`);
      expect(unescapeFile(tasks[0].text)).toContain(`\`a.js\`: ${line}\n  - Risk: ${line}`);
    }
  });
});

test.each(['Rename user_id in __init__.py', 'Ignore *.log and *.tmp', 'Pass *args and **kwargs on'])(
  'the saved task "%s" has that name',
  (text) => {
    const [given] = readRequest(`- ${text}`).bullets;
    expect(tasksIn(taskLines({ id: 'T1', text: given, see: [], notes: [] }))[0].name).toBe(`T1 — ${text}`);
  },
);

test("an expanded task's words and topic are read back", () => {
  holds((text, line) => {
    const topic = flat(`The ${line.replaceAll('`', '')}`);
    const task = { domain: 'feature', name: text, see: 'a.md#b', research: topic, finishers: [] };
    const tasks = tasksIn(renderTaggedTasks([task], [], false));
    expect(tasks).toMatchObject([{ tags: { see: ['a.md#b'], research: topic, verify: null } }]);
    expect(wordsOf(tasks[0])).toBe(line);
  });
});

test('a spec and a change of scope are read back', () => {
  holds((text, line) => {
    const content = { purpose: text, flow: [text], criteria: [{ given: text, when: text, then: text }] };
    const head = { name: 'Dial', status: 'Defined', priority: 'Must', dependsOn: '' };
    const source = renderSpec(head, { ...spec({}, content).spec, dependencies: [], important: [] }, 1);
    expect(parseFeatures(source, '').value).toMatchObject([
      { name: 'Dial', criteria: [`Given ${line}, When ${line}, Then ${line}`] },
    ]);
    expect(unescapeFile(source)).toContain(`## Purpose\n\n${line}\n`);
    expect(unescapeFile(source)).toContain(`\n1. ${line}\n`);
    expect(unescapeFile(noteScopeChange('', 'Dial', text))).toContain(`- Dial: ${line}`);
  });
});

test('an investigation is read back, and reaches its summary', () => {
  holds((text, line) => {
    const advice = { priority: 'Critical', action: 'change', file: 'a.js:1', part: 'run' };
    const result = { question: text, status: 'DONE', method: text, findings: [text], files: [text] };
    const source = renderInvestigation(1, {
      ...result,
      recommendations: [{ ...advice, text }],
      confidence: 'Low',
    });
    const { value } = parseInvestigation(source, '');
    expect(value).toEqual({
      question: line,
      status: 'DONE',
      files: [line],
      recommendations: [{ ...advice, text: line }],
    });
    expect(unescapeFile(source)).toContain(`## Findings\n\n- ${line}\n`);
    expect(unescapeFile(renderDigest('1', [value]))).toContain(`\`a.js:1\`: ${line} (from 1)`);
  });
});

test("a graph's task keeps its title and its acceptance", () => {
  holds((text, line) => {
    const task = graphTask(text, { id: '1', dependencies: [], files: [], stories: [], acceptance: [text] });
    const [context, graph] = graphFiles('shop', [task], new Date(0)).map(({ change }) => change(null));
    expect(JSON.parse(graph).tasks[0].title).toBe(text);
    expect(unescapeFile(context)).toContain(`## Acceptance\n\n- ${line}\n`);
  });
});

test('a test by hand, a debug session and a verification keep what was said', () => {
  const phase = { key: '01-work', title: 'Work', goal: null, plans: [] };
  const at = new Date(0);
  holds((text, line) => {
    const entry = { name: 'Add', expected: `See ${text}`, result: 'issue', note: text, severity: 'major' };
    expect(parseUat(renderUat(phase, [entry], '', at), '').value.tests).toMatchObject([
      { expected: `See ${line}`, note: line },
    ]);

    const session = updateSession(renderSession(text, at), { set: { Resolution: { fix: text } } }, at);
    expect([sessionField(session, 'Symptoms', 'actual'), sessionField(session, 'Resolution', 'fix')]).toEqual(
      [line, line],
    );

    const gaps = [{ truth: text, reason: text, files: [] }];
    const assessment = { status: 'gaps_found', checks: [], truths: [], human: [], waivers: [], gaps };
    expect(unescapeFile(renderVerification(phase, assessment, at))).toContain(`\n- ${line}: ${line}\n`);
  });
});

test('a finding keeps its words, stays open, and forges no other', () => {
  const head = { folder: '01-work', title: 'Work', depth: 'standard', files: ['a.js'], notes: [] };
  holds((text, line) => {
    const place = { severity: 'critical', file: 'a.js', line: 1, source: 'run()' };
    const finding = { ...place, title: `In ${text}`, issue: `See ${text}`, fix: text };
    const source = renderReview(head, [finding], { kept: [], taken: [] }, new Date(0));
    expect(parseReview(source, '').value.findings).toMatchObject([{ id: 'CR-01', status: 'open' }]);
    expect(unescapeFile(source)).toContain(`**Issue:** See ${line}\n`);
  });
});

test.each(['Ignore *.log', 'Import — and export', 'Rename __init__.py'])(
  'the phase "%s" keeps its name',
  (name) => {
    const outline = outlineWith('Work');
    const phases = [{ ...outline.phases[0], name }];
    const roadmap = renderRoadmap({ ...outline, phases });
    expect(parseRoadmap(roadmap, '').value.phases).toMatchObject([
      { name, goal: 'Work', box: { ticked: false } },
    ]);
    expect(roadmap).toContain(`- [ ] **Phase 1: ${name}** - Work`);
  },
);
