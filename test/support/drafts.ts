/** What a good model answers when asked to outline a project or plan a phase. */

export const outline = (overrides = {}) => ({
  name: 'Jotter',
  description: 'Keeps notes.',
  coreValue: 'No note is lost.',
  outOfScope: ['Sync'],
  phases: [
    {
      name: 'Storage',
      goal: 'Notes are kept',
      criteria: ['A note survives a restart'],
      requirements: [
        { category: 'Notes', text: 'Save a note' },
        { category: 'Notes', text: 'Delete a note' },
      ],
    },
    {
      name: 'Search',
      goal: 'Notes are found',
      criteria: ['A word finds its note'],
      requirements: [{ category: 'Find', text: 'Find a note' }],
    },
  ],
  ...overrides,
});

export const question = (text, ...labels) => ({
  topic: 'Shape',
  question: text,
  choices: labels.map((label) => ({ label })),
});

export const draftTask = (file, overrides = {}) => ({
  name: `Write ${file}`,
  files: [file],
  action: `Write ${file}.`,
  verify: `node ${file}`,
  acceptance_criteria: ['It loads'],
  done: 'It is written',
  ...overrides,
});

export const draft = (key, overrides = {}) => ({
  key,
  objective: `Deliver ${key}.`,
  requirements: ['NOTES-01', 'NOTES-02'],
  must_haves: { truths: [`${key} works`] },
  threats: [{ threat: 'A note is lost', severity: 'high', mitigation: 'Write atomically' }],
  tasks: [draftTask(`${key}.js`)],
  ...overrides,
});

export const plans = (...drafts) => ({ outcome: 'plans', plans: drafts });

export const spec = (overrides = {}, content = {}) => ({
  risk: 'low',
  spec: {
    purpose: 'Tell the time.',
    jobStory: 'When I wake, I want the time, so I can get up.',
    flow: ['Open it'],
    criteria: [{ given: 'noon', when: 'I look', then: 'both hands point up' }],
    states: {
      Empty: 'A face',
      Loading: 'A face',
      Error: 'A face',
      Offline: 'It works',
      'First run': 'A hint',
    },
    data: {
      Entities: 'Time',
      Storage: 'None',
      'Schema sketch': 'time: Date',
      Lifecycle: 'None',
      Privacy: 'None',
    },
    ...content,
  },
  ...overrides,
});

export const graphTask = (key, overrides = {}) => ({
  key,
  title: key,
  type: 'feature',
  priority: 'P1',
  complexity: 3,
  estimated_days: 1,
  trace_to: ['product.md#stories'],
  context: 'Why.',
  implementation: 'How.',
  acceptance: ['It works'],
  ...overrides,
});

export const finding = (overrides = {}) => ({
  status: 'DONE',
  method: 'Read it.',
  findings: ['It is slow.'],
  confidence: 'High',
  ...overrides,
});

/** What a good model answers when asked for the next milestone. */
export const nextMilestone = (phase = {}) => ({
  name: 'Sharing',
  goal: 'Notes reach others',
  phases: [
    {
      name: 'Export',
      goal: 'A note leaves as a file',
      criteria: ['The file opens', 'Nothing is lost'],
      requirements: [{ category: 'Notes', text: 'Export a note' }],
      ...phase,
    },
  ],
});

/** The integrator's word that a link works, with the file that shows it. */
export const wiring = (path, works = true) => ({
  links: [{ what: 'Search reads what is stored', works, reason: 'Seen.', evidence: [{ path, line: 1 }] }],
  flows: [],
});

export const LESSONS = { worked: ['Small plans'], lessons: ['Test the store first'] };

/** The mapper's answer, for whichever documents it was asked for. */
export function mapped(brief, body = 'It is in `a.js`.') {
  const sectionsOf = (name) =>
    ['One', 'Two', 'Three', 'Four'].map((heading) => ({ heading, body: `${name}. ${body}` }));
  const names = [...brief.matchAll(/Write ([A-Z]+): /g)].map(([, name]) => name);
  return Object.fromEntries(names.map((name) => [name, sectionsOf(name)]));
}

const ROLES = {
  interviewer: 'You find the few questions',
  roadmapper: 'You turn an idea',
  planner: 'You plan one phase',
  checker: 'You judge whether a set of plans',
  researcher: 'You prepare the ground',
  executor: 'You carry out one task',
  specifier: 'You write the spec',
  expander: 'You turn numbered items',
  architect: 'You break a product',
  investigator: 'You find out how',
  reviewer: 'You review code',
  fixer: 'You fix one fault',
  tester: 'You write one behavioural test',
  auditor: 'You find out whether a requirement',
  debugger: 'You look for the cause',
  cartographer: 'You describe how a codebase',
  mapper: 'You write part of a map',
  integrator: 'You judge whether the phases',
  historian: 'You write the retrospective',
  archivist: 'You sort a project',
  verifier: 'You decide whether a phase',
};

/** A prompt from its task on. What comes before holds the plan's other tasks too. */
export const taskOf = (prompt) => prompt.split(' label="Task (').at(-1);

/** The role that a prompt is for. */
export const roleOf = (prompt) => Object.keys(ROLES).find((role) => prompt.startsWith(ROLES[role]));
