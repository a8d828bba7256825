import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The licence of every package that has a file in one of the bundles. */
export function notices(metafiles) {
  const inputs = metafiles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const entries = [...folders].sort().map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map((file) => readFileSync(join(folder, file), 'utf8').trim());
    if (!license && texts.length === 0) throw new Error(`${name} is bundled, and states no licence.`);
    return [
      `== ${name} ${version} (${license})`,
      ...(texts.length ? texts : [`By ${author?.name ?? author ?? 'its authors'}.`]),
    ].join('\n\n');
  });
  return `GSD Workbench bundles these packages.\n\n${entries.join('\n\n')}\n`;
}
