import type { Problem } from '../../model/planning/documents';

/** A parser never throws: it returns what it understood, and finds its problems on demand. */
interface Parsed<T> {
  value: T;
  problems: () => Problem[];
}

/** `text` has LF line ends. `path` is only for the places in the result. */
export interface Parser<T> {
  (text: string, path: string): Parsed<T>;
  isOfFrontMatter?: boolean;
}

export const noProblems = (): Problem[] => [];

/** A parser that asks nothing of what follows the front matter, so that the rest need not be decoded. */
export function ofFrontMatter<T>(parser: Parser<T>): Parser<T> {
  return Object.assign((text: string, path: string) => parser(text, path), { isOfFrontMatter: true });
}
