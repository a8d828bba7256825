/** Looks up every file and line that an investigator cites, and marks those that are not there. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Recommendation } from '../../formats/specs/investigation';
import { type Location, locationsIn, locationText, splitLocation } from '../../formats/text/locations';
import { count, unique } from '../../model/lists';
import { withinRoot } from '../../model/progress/conflicts';
import { lineCount, readNamedFile } from '../../project/sourceFiles';
import { staysInside } from '../../system/confine';

interface Cited {
  findings: string[];
  files: string[];
  recommendations: Recommendation[];
}

export async function checkCitations(root: string, cited: Cited): Promise<Cited & { isSound: boolean }> {
  const located = (written: string): Location => {
    const { path, lines } = splitLocation(written);
    return { path: withinRoot(path, root), lines };
  };
  const exists = (path: string) => path !== '' && staysInside(path) && existsSync(join(root, path));
  const listed = cited.files.map(located);
  const files = unique(listed.map(({ path }) => path)).filter(exists);

  let isSound = true;
  const faultsOf = async (locations: Location[]) => {
    const faults = await Promise.all(
      locations.map(async (location) => {
        if (!exists(location.path)) return `${location.path} was cited, and does not exist.`;
        return (await pastTheEnd(root, location)) ?? [];
      }),
    );
    isSound &&= faults.flat().length === 0;
    return unique(faults.flat());
  };
  // A bare `a.js:3` means the listed file of that name. Any other may be no file at all: `example.com:443`.
  const mentionedIn = (text: string) =>
    locationsIn(text).flatMap(({ path, lines }) => {
      const meant = exists(path) ? [path] : files.filter((file) => file.endsWith(`/${path}`));
      if (meant.length === 0) return path.includes('/') ? { path, lines } : [];
      return meant.length === 1 ? meant.map((file) => ({ path: file, lines })) : [];
    });
  const marked = (text: string, faults: string[]) =>
    faults.length ? `${text} (Unconfirmed: ${faults.join(' ')})` : text;

  const findings = cited.findings.map(async (text) => marked(text, await faultsOf(mentionedIn(text))));
  const recommendations = cited.recommendations.map(async (one) => {
    const place = located(one.file);
    const isNewFile = one.action === 'add' && !exists(place.path);
    const wrongPlace = !place.path || isNewFile ? [] : await faultsOf([place]);
    const faults = unique([...wrongPlace, ...(await faultsOf(mentionedIn(one.text)))]);
    return {
      ...one,
      file: wrongPlace.length ? place.path : locationText(place),
      text: marked(one.text, faults),
    };
  });
  const checked = {
    files,
    findings: [...(await faultsOf(listed)), ...(await Promise.all(findings))],
    recommendations: await Promise.all(recommendations),
  };
  return { ...checked, isSound };
}

async function pastTheEnd(root: string, location: Location): Promise<string | null> {
  const { path, lines } = location;
  const text = lines ? await readNamedFile(root, path) : null;
  if (!lines || text === null) return null;
  const length = lineCount(text);
  const isThere = lines.first >= 1 && Math.max(lines.first, lines.last) <= length;
  return isThere ? null : `${locationText(location)} was cited, and the file has ${count(length, 'line')}.`;
}
