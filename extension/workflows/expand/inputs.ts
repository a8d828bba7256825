/** Reads what one scope of a phase needs, and nothing else. */
import { join } from 'node:path';
import type { PromptSection } from '../../agents/agent';
import { criteriaIn } from '../../formats/specs/featureSpec';
import { proseLines, unescapeFile } from '../../formats/text/markdown';
import { GsdError } from '../../model/errors';
import type { Section } from '../../model/planning/documents';
import { slug } from '../../model/planning/ids';
import { listFolder } from '../../project/fileCache';
import { findSpec, specFiles } from '../features/findSpec';
import { fileSections } from '../shared/briefs/projectSections';
import { readReference } from '../shared/briefs/taskBrief';

/** One thing to build, and where it is described. */
interface Unit {
  text: string;
  see: string | null;
}

export interface ExpandInputs {
  units: Unit[];
  data: PromptSection[];
  /** What the phase names, and could not be found. */
  missing: string[];
}

export interface ExpandScope {
  kind: string;
  value: string;
}

export function parseScope(text = 'full'): ExpandScope {
  const [, kind = text === 'full' ? 'full' : '', value = ''] =
    /^(feature|user-story|ux-section)=(.+)$/.exec(text) ?? [];
  if (!kind) throw new GsdError('usage', '--scope is full, feature=SLUG, user-story=ID or ux-section=NAME.');
  return { kind, value };
}

const namesIn = (list = '', separator = /[,;]/) =>
  list
    .split(separator)
    .map((name) => name.trim())
    .filter((name) => !/^\W*(none|n\/a)?\W*$/i.test(name));

export async function gather(
  root: string,
  { title, fields }: Section,
  { kind, value }: ExpandScope,
  ios: boolean,
): Promise<ExpandInputs> {
  const whole = kind === 'full' || kind === 'user-story';
  const covered = (name: string) => (whole ? namesIn(fields[name]) : []);
  const features = kind === 'feature' ? [value] : covered('features capabilities covered');
  const pages = kind === 'ux-section' ? [value] : covered('ux pages covered');
  const files = await specFiles(root);
  const specs = features.map((name) => {
    const { label, text } = findSpec(files, name) ?? { label: `a spec of "${name}" in planning/`, text: '' };
    return { name, label, text };
  });
  const screens = await Promise.all(
    pages.map(async (name) => {
      const label = `docs/UX.md#${slug(name)}`;
      return { label, text: (await readReference(root, label)) ?? '' };
    }),
  );

  const tells = ({ text }: { text: string }) =>
    kind !== 'user-story' ||
    new RegExp(`(^|-)${slug(value)}(-|$)`).test(text.toLowerCase().replace(/[^\p{L}\d]+/gu, '-'));
  const isUsed = (one: PromptSection) => one.text !== '' && tells(one);
  const [usedSpecs, usedScreens] = [specs.filter(isUsed), screens.filter(isUsed)];
  const criteriaOf = ({ label, text }: PromptSection) =>
    criteriaIn(proseLines(text)).map((criterion) => ({ text: criterion, see: label }));
  const criteria = usedSpecs.flatMap(criteriaOf);
  // A feature without criteria is still one thing to build.
  const byName = (kind === 'full' ? specs : usedSpecs)
    .filter((spec) => criteriaOf(spec).length === 0)
    .map(({ name, label, text }) => ({ text: name, see: text ? label : null }));
  const goals = (kind === 'full' ? namesIn(fields['goal'], /;/) : []).map((goal) => ({
    text: goal,
    see: usedSpecs[0]?.label ?? null,
  }));
  const units =
    [
      kind === 'user-story' ? criteria.filter(tells) : [],
      criteria.length ? [...criteria, ...byName] : [],
      usedScreens.map(({ label }) => ({ text: label, see: label })),
      goals,
      byName.filter(({ see }) => see),
    ].find((list) => list.length) ?? [];

  const guides = ['ARCHITECTURE', 'CONVENTIONS'].flatMap((name) =>
    ['', 'docs/', 'planning/'].map((folder) => `${folder}${name}.md`),
  );
  const mockups = ios ? listFolder(join(root, 'docs/mockups')).files.join('\n') : '';
  const data = [
    {
      label: 'The phase',
      text: [title, ...Object.entries(fields).map(([name, text]) => `${name}: ${text}`)].join('\n'),
    },
    ...usedSpecs.map(({ label, text }) => ({ label, text: unescapeFile(text) })),
    ...usedScreens,
    ...(await fileSections(root, guides)),
    ...(mockups ? [{ label: 'Names in docs/mockups', text: mockups }] : []),
  ];
  const unread = [...specs, ...screens].filter(({ text }) => !text).map(({ label }) => label);
  if (units.length) return { units, data, missing: unread };
  const lastResort = kind === 'full' ? "the phase's Goal" : `anything about ${value}`;
  return { units, data, missing: kind === 'full' || unread.length === 0 ? [...unread, lastResort] : unread };
}
