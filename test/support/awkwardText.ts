/** Text that could pass for the structure of a file, for the properties that every renderer is held to. */
import fc from 'fast-check';
import { flat } from '../../extension/formats/text/render';

fc.configureGlobal({ seed: 20_260_102, numRuns: 300 });

export const CODE = [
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
export const MORE_CODE = [
  'on[type](event)',
  'src/**/*.ts',
  '[ -f a ]',
  '#fff',
  '>= 3',
  '--force',
  'a && b',
  'snake_case',
  '*.log',
  '__init__.py',
  'C#',
  '@scope/pkg',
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
  '<\\!--',
  '`',
  '"',
  ', ',
  '*(verify: rm a)*',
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

export const words = fc
  .array(fc.constantFrom(...CODE, ...MORE_CODE, ...MARKS, ...STRUCTURE, ...TAGS), {
    minLength: 1,
    maxLength: 8,
  })
  .map((pieces) => pieces.join('').trim())
  .filter(Boolean);

/** `check` gets a text, and the same on one line. */
export const holds = (check) => fc.assert(fc.property(words, (text) => void check(text, flat(text))));

export const holdsAsync = (check) => fc.assert(fc.asyncProperty(words, (text) => check(text, flat(text))));
