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

const ROLES = {
  interviewer: 'You find the few questions',
  roadmapper: 'You turn an idea',
  planner: 'You plan one phase',
  checker: 'You judge whether a set of plans',
  researcher: 'You prepare the ground',
  executor: 'You carry out one task',
  verifier: 'You decide whether a phase',
};

/** The role that a prompt is for. */
export const roleOf = (prompt) => Object.keys(ROLES).find((role) => prompt.startsWith(ROLES[role]));
