import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parsePlan } from '../formats/planning/plan/read';
import { formatOf } from '../formats/taskLists/formats';
import { markTask } from '../formats/text/edits';
import { decode, encodeLike } from '../formats/text/encoding';
import { GsdError } from '../model/errors';
import { groupBy } from '../model/lists';
import type { Task } from '../model/planning/documents';
import { placeText } from '../model/planning/lookup';
import type { Project, ProjectSource } from '../model/planning/project';
import { codePageOf } from './fileEncoding';
import { ProjectReader, type ReadOptions } from './reader';
import { type FileStep, rearrange } from './rearrange';
import { editFiles, type FileEdit, readBytes } from './writer';

/** One project, for code that changes it. Nothing is cached: every read tells what is there now. */
export class ProjectStore {
  constructor(
    readonly source: ProjectSource,
    private readonly options: ReadOptions & { onEdit?: (absolutePaths: string[]) => void },
  ) {}

  get root(): string {
    return this.source.root;
  }

  async read({ withArchives = false } = {}): Promise<Project> {
    const reader = new ProjectReader(this.source, this.options);
    return (withArchives ? reader.includeArchive() : reader).read();
  }

  /** A file's text, unsaved edits included; null where there is none. */
  async text(path: string): Promise<string | null> {
    const unsaved = this.options.buffers?.unsaved(join(this.root, path));
    if (unsaved !== undefined) return unsaved;
    const absolute = join(this.root, path);
    const bytes = await readBytes(absolute);
    return bytes ? decode(bytes, codePageOf(absolute, bytes, this.options.buffers)).text : null;
  }

  isUnsaved(path: string): boolean {
    return this.options.buffers?.unsaved(join(this.root, path)) !== undefined;
  }

  /** Whether the user has saved this file in the editor since `time`. */
  wasSavedSince(path: string, time: number): boolean {
    return (this.options.buffers?.savedAt?.(join(this.root, path)) ?? 0) >= time;
  }

  /** Where `.ultra/state.db` exists, another tool makes the task graph from it, and would overwrite ours. */
  requireOwnership(): void {
    if (this.source.kind !== 'ultra' || !existsSync(join(this.root, '.ultra/state.db'))) return;
    throw new GsdError(
      'sdk_fail_fast',
      '.ultra/state.db shows that another tool owns the task graph, so it is only read here.',
    );
  }

  async edit(...edits: FileEdit[]): Promise<string[]> {
    if (edits.some(({ path }) => path.startsWith('.ultra/'))) this.requireOwnership();
    const changed = await editFiles(this.root, edits, this.options.buffers);
    this.options.onEdit?.(changed.map((path) => join(this.root, path)));
    return changed;
  }

  /** Edits as steps for `rearrange`, in each file's own encoding. Those that change nothing are left out. */
  async stepsFor(edits: readonly FileEdit[]): Promise<FileStep[]> {
    const steps = [...groupBy(edits, ({ path }) => path)].map(
      async ([path, changes]): Promise<FileStep[]> => {
        const absolute = join(this.root, path);
        const before = await readBytes(absolute);
        const codePage = before ? codePageOf(absolute, before, this.options.buffers) : undefined;
        const old = before ? decode(before, codePage).text : null;
        const text = changes.reduce((edited, { change }) => change(edited), old);
        if (text === old) return [];
        const after = before && text !== null ? encodeLike(before, text, codePage) : text;
        return [
          {
            path,
            before: before?.toString('base64') ?? null,
            after: after === null ? null : Buffer.from(after).toString('base64'),
          },
        ];
      },
    );
    return (await Promise.all(steps)).flat();
  }

  /** All of them or none, even under a kill. `files` are those that they touch, in a moved folder too. */
  async rearrange(steps: readonly FileStep[], files: readonly string[]): Promise<void> {
    const unsaved = files.find((path) => this.isUnsaved(path));
    if (unsaved)
      throw new GsdError('sdk_fail_fast', `${unsaved} has unsaved changes. Save or revert it first.`);
    await rearrange(this.root, this.source.path, steps);
    const moved = steps.flatMap((step) => ('from' in step ? [step.from, step.to] : []));
    this.options.onEdit?.([...moved, ...files].map((path) => join(this.root, path)));
  }

  /** The edit that ticks or reopens a task. It finds the task again by name, since lines may have moved. */
  taskEdit(task: Pick<Task, 'path' | 'line' | 'name'>, status: 'done' | 'todo'): FileEdit {
    const change = (text: string | null) => {
      const tasks = this.tasksIn(text ?? '', task.path);
      const namesakes = tasks.filter(({ name }) => name === task.name);
      const found = namesakes.length === 1 ? namesakes[0] : namesakes.find(({ line }) => line === task.line);
      if (text === null || !found)
        throw new GsdError('file_changed', `${placeText(task)} no longer holds the task "${task.name}".`);
      if (found.status === status) return text;
      if (!found.mark)
        throw new GsdError(
          'sdk_fail_fast',
          `${placeText(task)}: this task has no checkbox, or no one status, to change.`,
        );
      return markTask(
        text,
        found.mark,
        status,
        tasks.flatMap(({ mark }) => mark ?? []),
      );
    };
    return { path: task.path, change };
  }

  private tasksIn(text: string, path: string): Task[] {
    const format = formatOf(this.source.kind);
    return format
      ? format.parse(text, path).value.flatMap(({ tasks }) => tasks)
      : parsePlan(text, path).value.tasks;
  }
}
