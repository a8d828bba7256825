/** What every kind of task list offers. No view or workflow needs to know which kind it has. */
import type { ListKind } from '../../model/planning/basics';
import type { ListTask, Section } from '../../model/planning/documents';
import type { ParsedFile } from '../../model/planning/project';
import type { Parser } from '../text/parser';

/** A project's files, by paths from its root. */
export interface ListFiles {
  list(folder: string): { files: string[]; folders: string[] };
  /** The path of a folder's file, whatever its letter case. */
  find(folder: string, name: string): string | undefined;
  read<T>(path: string, parser: Parser<T>): Promise<ParsedFile<T>>;
}

/** A folder that may be a project's root. */
export interface Root {
  /** The path that these names lead to, whatever their letter case. */
  locate: (...names: string[]) => string | undefined;
  namesIn: (folder: string) => string[];
}

export type PlacedSection = Section & { path: string };

export interface TaskLists {
  /** Each becomes a phase. */
  sections: PlacedSection[];
  /** Those whose problems the checker reports. */
  files: ParsedFile<unknown>[];
  /** Closed work, which is read only when it is asked for. */
  history?: { path: string; ids: string[]; read: () => Promise<PlacedSection[]> };
}

export interface TaskFormat {
  kind: ListKind;
  /** As in "run needs a TASKS.md". */
  name: string;
  /** What to write, for a project in which nothing could be read. */
  expectedForm: string;
  /** The file or folder of each such project at this root. */
  locate(root: Root): (string | undefined)[];
  /** The paths of its `tasks.md` files, none of which is a project of its own. */
  owns?: RegExp;
  /** What else it reads that can change the phases. */
  alsoWatches?: string[];
  /** Reads one task file. A tick finds its task by this. */
  parse: Parser<Section[]>;
  read(files: ListFiles, path: string): Promise<TaskLists>;
}

/** `read`, for a format whose project is one file. */
export function readOneFile(parse: Parser<Section[]>): TaskFormat['read'] {
  return async (files, path) => {
    const file = await files.read(path, parse);
    return { sections: file.value.map((section) => ({ ...section, path })), files: [file] };
  };
}

/** A section that is nothing but its tasks. */
export function sectionOf(id: string, title: string, tasks: ListTask[], line = 1): Section {
  const endLine = tasks.at(-1)?.endLine ?? line;
  return {
    id,
    name: title,
    title,
    line,
    endLine,
    claimed: null,
    fields: {},
    tagged: false,
    placeholderLine: null,
    tasks,
  };
}
