/** Reads what one scope of a phase needs, and nothing else. */
import { join } from 'node:path';
import type { Datum } from '../../agents/agent';
import { criteriaIn } from '../../formats/featureSpec';
import { proseLines } from '../../formats/markdown';
import type { Section } from '../../model/documents';
import { GsdError } from '../../model/errors';
import { slug } from '../../model/ids';
import { listFolder } from '../../project/fileCache';
import { fileData } from '../background';
import { readReference } from '../brief';
import { SINGLE, specPath } from '../features/library';

/** One thing to build, and where it is described. */
interface Unit {
  text: string;
  see: string | null;
}

export interface Material {
  units: Unit[];
  data: Datum[];
  missing: string[];
}

export interface Scope {
  kind: string;
  value: string;
}

export function parseScope(text = 'full'): Scope {
  const [, kind = text === 'full' ? 'full' : '', value = ''] =
    /^(feature|user-story|ux-section)=(.+)$/.exec(text) ?? [];
  if (!kind) throw new GsdError('usage', '--scope is full, feature=SLUG, user-story=ID or ux-section=NAME.');
  return { kind, value };
}

const namesIn = (list = '') =>
  list
    .split(/[,;]/)
    .map((name) => name.trim())
    .filter((name) => !/^\W*(none|n\/a)?\W*$/i.test(name));

export async function gather(
  root: string,
  { title, fields }: Section,
  { kind, value }: Scope,
  ios: boolean,
): Promise<Material> {
  const whole = kind === 'full' || kind === 'user-story';
  const features =
    kind === 'feature' ? [value] : whole ? namesIn(fields['features capabilities covered']) : [];
  const pages = kind === 'ux-section' ? [value] : whole ? namesIn(fields['ux pages covered']) : [];
  const firstOf = async (references: string[]) => {
    for (const label of references) {
      const text = await readReference(root, label);
      if (text) return { label, text };
    }
    return { label: references[0] ?? '', text: '' };
  };
  const specs = await Promise.all(
    features.map((name) => firstOf([specPath(name.replace(/^.*\/|\.md$/g, '')), `${SINGLE}#${slug(name)}`])),
  );
  const screens = await Promise.all(pages.map((name) => firstOf([`docs/UX.md#${slug(name)}`])));

  const tells = ({ text }: { text: string }) =>
    kind !== 'user-story' ||
    new RegExp(`(^|-)${slug(value)}(-|$)`).test(text.toLowerCase().replace(/[^\p{L}\d]+/gu, '-'));
  const [usedSpecs, usedScreens] = [specs.filter(tells), screens.filter(tells)];
  const criteria = usedSpecs.flatMap(({ label, text }) =>
    criteriaIn(proseLines(text)).map((criterion) => ({ text: criterion, see: label })),
  );
  const goals =
    kind === 'full'
      ? (fields['goal']?.split(';') ?? []).map((goal) => ({ text: goal.trim(), see: null }))
      : [];
  const units =
    [
      criteria.filter(tells),
      criteria,
      usedScreens.map(({ label }) => ({ text: label, see: label })),
      goals,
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
    ...usedSpecs,
    ...usedScreens,
    ...(await fileData(root, guides)),
    ...(mockups ? [{ label: 'Names in docs/mockups', text: mockups }] : []),
  ];
  const unread = [...specs, ...screens].filter(({ text }) => !text).map(({ label }) => label);
  return {
    units,
    data,
    missing:
      unread.length || units.length
        ? unread
        : [kind === 'full' ? "the phase's Goal" : `anything about ${value}`],
  };
}
