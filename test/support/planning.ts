/** Builders for planning files. Each gives a sound file, and a test overrides what it is about. */
import { sourceOf } from '../../extension/project/discover';
import { ProjectReader } from '../../extension/project/reader';
import { folder } from './files';
import { lines } from './lines';

export { lines };

export function frontMatter(keys, body = '') {
  const entries = Object.entries(keys).filter(([, value]) => value !== undefined);
  const yaml = entries.map(
    ([key, value]) => `${key}: ${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
  return lines('---', ...yaml, '---', '') + body;
}

export function task({ type = 'auto', attributes = '', ...overrides } = {}) {
  const children = {
    name: 'Write it',
    files: 'a.js',
    read_first: 'README.md',
    action: 'Write the file.',
    // It starts no process, where Node would take a quarter of a test's time.
    verify: '<automated>test -d .</automated>',
    acceptance_criteria: '- The file exists',
    done: 'It is written',
    ...overrides,
  };
  const present = Object.entries(children).filter(([, text]) => text !== undefined);
  return [
    `<task type="${type}"${attributes}>`,
    ...present.map(([tag, text]) => `  <${tag}>${text}</${tag}>`),
    '</task>',
  ].join('\n');
}

/** `{ path: text }` for plan `id` of the phase folder `NN-work`. By default it writes `<id>.js`. */
export function plan(id, { tasks = undefined, body = '', ...keys } = {}) {
  const [phase, number] = id.split('-');
  const files = keys.files_modified ?? [`${id}.js`];
  const defaults = {
    phase: `${phase}-work`,
    plan: number,
    type: 'execute',
    wave: 1,
    depends_on: [],
    files_modified: files,
  };
  const rest = { autonomous: true, requirements: [], must_haves: { truths: ['It works'] } };
  const elements = tasks ?? [task({ name: `Build ${id}`, files: files.join(', ') })];
  const text = lines(`<objective>\nDeliver ${id}.\n</objective>`, body, '<tasks>', ...elements, '</tasks>');
  return phaseFile(`${id}-PLAN.md`, frontMatter({ ...defaults, ...rest, ...keys }, text));
}

export const phaseFile = (name, text) => ({ [`.planning/phases/${name.split('-')[0]}-work/${name}`]: text });

export const summary = (id, keys = {}) =>
  phaseFile(`${id}-SUMMARY.md`, frontMatter({ plan: id, ...keys }, '# Summary\n'));

export const verification = (phase, status, keys = {}) =>
  phaseFile(`${phase}-VERIFICATION.md`, frontMatter({ status, ...keys }));

export const roadmap = (...parts) => ({ '.planning/ROADMAP.md': lines('# Roadmap: Sample', ...parts) });

export const requirements = (...parts) => ({
  '.planning/REQUIREMENTS.md': lines('# Requirements', '## v1 Requirements', ...parts),
});

export const config = (values) => ({ '.planning/config.json': JSON.stringify(values, null, 2) });

const OTHER_TOOLS = {
  speckit: 'specs',
  kiro: '.kiro/specs',
  openspec: 'openspec/changes',
  taskmaster: '.taskmaster/tasks/tasks.json',
};

function toolSourceIn(root, files) {
  const taskFiles = Object.keys(files).filter((path) => /\/tasks\.(md|json)$/.test(path));
  const found = Object.entries(OTHER_TOOLS).find(([, source]) =>
    taskFiles.some((path) => path.startsWith(source)),
  );
  return found && sourceOf(root, ...found);
}

export function sourceIn(root, files) {
  const list = ['TASKS.md', '.ultra/tasks/tasks.json'].find((path) => path in files);
  if (!list) return toolSourceIn(root, files) ?? sourceOf(root, 'planning', '.planning');
  return sourceOf(root, list === 'TASKS.md' ? 'checklist' : 'ultra', list);
}

/** Writes the files to a real folder, and reads the project in it. */
export function load(...parts) {
  const files = Object.assign({}, ...parts);
  return new ProjectReader(sourceIn(folder(files), files), { trusted: true }).read();
}
