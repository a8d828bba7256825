import type { Problem } from '../../model/planning/documents';

/** A parser never throws: it returns what it understood, and finds its problems on demand. */
interface Parsed<T> {
  value: T;
  problems: () => Problem[];
}

/** `text` has LF line ends. `path` is only for the places in the result. */
export type Parser<T> = (text: string, path: string) => Parsed<T>;

export const noProblems = (): Problem[] => [];
