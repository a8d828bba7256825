import type { PromptSection } from '../../agents/agent';
import { blocks, plain, proseLines } from '../../formats/text/markdown';
import { baseName, slug } from '../../model/planning/ids';
import { FileCache } from '../../project/fileCache';
import { featureFiles } from '../../project/notes';
import { fileSections } from '../shared/briefs/projectSections';
import { sectionOf } from '../shared/briefs/taskBrief';
import { SINGLE } from './library';

export function specFiles(root: string): Promise<PromptSection[]> {
  return fileSections(root, featureFiles(new FileCache(root), 'planning'), Infinity);
}

/** A feature's spec: by its file's name, by a heading of that name, or by a title that holds the name. */
export function findSpec(files: readonly PromptSection[], name: string): PromptSection | null {
  const fileSlug = (path: string) => slug(baseName(path).replace(/\.md$/i, ''));
  const isShared = ({ label }: PromptSection) => label.toLowerCase() === SINGLE.toLowerCase();
  const named = files.find((file) => !isShared(file) && fileSlug(file.label) === fileSlug(name));
  if (named) return named;

  const wanted = slug(name);
  const headings = files.flatMap((file) =>
    blocks(proseLines(file.text)).map(({ text }, index) => ({
      file,
      title: slug(plain(text)),
      isTitle: index === 0 && !isShared(file),
    })),
  );
  const found =
    headings.find(({ title, isTitle }) => isTitle && title === wanted) ??
    headings.find(({ title }) => title === wanted) ??
    headings.find(
      ({ file, title, isTitle }) => (isTitle || isShared(file)) && `-${title}-`.includes(`-${wanted}-`),
    );
  if (!found) return null;
  const { file, title, isTitle } = found;
  return isTitle ? file : { label: `${file.label}#${title}`, text: sectionOf(file.text, title) ?? '' };
}
