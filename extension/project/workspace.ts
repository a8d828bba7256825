import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { formatOf } from '../formats/taskLists/formats';
import { checkSteps } from '../model/checks/check';
import type { Diagnostic } from '../model/checks/diagnostic';
import type { Project, ProjectSource } from '../model/planning/project';
import { currentPhase } from '../model/progress/next';
import { yieldToEventLoop } from '../system/eventLoop';
import { contains, relativePath } from '../system/paths';
import { activeSources, discover } from './discover';
import { ProjectReader, type ReadOptions, sharedFolder } from './reader';
import { ProjectStore } from './store';
import { reviewsFolder } from './taskLists';
import { Watcher } from './watcher';

/** The projects of some folders, kept current as their files change. */
export class Workspace {
  /** Empty until the first load has finished. */
  projects: Project[] = [];
  /** Other workstreams, which are read when they are first looked at. */
  dormant: ProjectSource[] = [];
  private readonly checked = new WeakMap<Project, Diagnostic[]>();
  private readonly woken = new Set<string>();
  private readers: ProjectReader[] = [];
  private readonly listeners = new Set<() => void>();
  private readonly watcher = new Watcher((paths) => void this.changed(paths));
  private queue = Promise.resolve();

  constructor(
    private readonly options: ReadOptions,
    private readonly onError: (error: unknown) => void,
  ) {}

  onChange(listener: () => void): { dispose(): void } {
    this.listeners.add(listener);
    return { dispose: () => this.listeners.delete(listener) };
  }

  /** Finds the projects of `folders`. Those already known keep what was read, unless `afresh`. */
  open(folders: readonly string[], afresh = false): Promise<void> {
    return this.update(async () => {
      const found = (await Promise.all(folders.map(discover))).flat();
      const sources = [...new Map(found.map((source) => [source.id, source])).values()];
      const known = new Map(afresh ? [] : this.readers.map((reader) => [reader.source.id, reader]));
      for (const { id } of activeSources(sources)) this.woken.add(id);
      this.readers = sources.map((source) => known.get(source.id) ?? new ProjectReader(source, this.options));
      // Watching starts before reading, so that no change falls between the two.
      await this.watcher.watch(sources.flatMap(watchedPaths).filter((path) => existsSync(path)));
      return this.readers;
    });
  }

  /** Reads these files again, and nothing else. */
  changed(absolutePaths: readonly string[]): Promise<void> {
    return this.update(() =>
      this.readers.filter((reader) => {
        const own = absolutePaths.filter((path) => isReadBy(reader.source, path));
        for (const path of own) reader.forget(relativePath(reader.source.root, path));
        return own.length > 0;
      }),
    );
  }

  wake(sourceId: string): Promise<void> {
    return this.update(() => {
      const asleep = this.readers.filter(({ source }) => source.id === sourceId && !this.woken.has(sourceId));
      this.woken.add(sourceId);
      return asleep;
    });
  }

  diagnostics(project: Project): Diagnostic[] {
    return this.checked.get(project) ?? [];
  }

  loadArchive(projectId: string, name?: string): Promise<void> {
    return this.update(() =>
      this.readers
        .filter(({ source }) => source.id === projectId)
        .map((reader) => reader.includeArchive(name)),
    );
  }

  /** Resolves once all that was asked for so far is in `projects`. */
  settled(): Promise<void> {
    return this.queue;
  }

  isPlanningFile(absolutePath: string): boolean {
    return this.readers.some(({ source }) => isReadBy(source, absolutePath));
  }

  /** The innermost project that holds a planning file. */
  projectOf(absolutePath: string): Project | undefined {
    return this.projects.findLast(({ id }) => contains(id, absolutePath));
  }

  store(source: ProjectSource): ProjectStore {
    return new ProjectStore(source, { ...this.options, onEdit: (paths) => void this.changed(paths) });
  }

  dispose(): void {
    this.listeners.clear();
    this.queue = this.queue.then(() => this.watcher.watch([]));
  }

  private async check(project: Project): Promise<Project> {
    const diagnostics: Diagnostic[] = [];
    for (const step of checkSteps(project)) {
      diagnostics.push(...step);
      await yieldToEventLoop();
    }
    this.checked.set(project, diagnostics);
    return project;
  }

  /** Updates run one after another, so that a slow one never overwrites a newer one. */
  private update(affected: () => ProjectReader[] | Promise<ProjectReader[]>): Promise<void> {
    const run = async () => {
      const readers = await affected();
      const projects = new Map(this.projects.map((project) => [project.id, project]));
      const read = async (reader: ProjectReader) =>
        projects.set(reader.source.id, await this.check(await reader.read()));
      for (const reader of readers.filter(({ source }) => this.woken.has(source.id))) await read(reader);
      // Where nothing is left to do in those at hand, the other workstreams are read until one has work.
      for (const reader of this.readers.filter(({ source }) => !this.woken.has(source.id))) {
        const { id, root } = reader.source;
        if (
          [...projects.values()].some(
            (other) => other.root === root && other.kind === 'planning' && currentPhase(other),
          )
        )
          continue;
        this.woken.add(id);
        await read(reader);
      }
      const sources = this.readers.map(({ source }) => source);
      this.projects = sources
        .flatMap(({ id }) => projects.get(id) ?? [])
        .filter(({ kind, phases }) => kind !== 'notes' || phases.length > 0);
      this.dormant = sources.filter(({ id }) => !this.woken.has(id));
      for (const listener of this.listeners) listener();
    };
    return (this.queue = this.queue.then(run).catch(this.onError));
  }
}

function watchedPaths(source: ProjectSource): string[] {
  const format = formatOf(source.kind);
  const others = format ? [reviewsFolder(source), ...(format.alsoWatches ?? [])] : [];
  return [sharedFolder(source), ...others].map((path) => join(source.root, path));
}

function isReadBy(source: ProjectSource, absolutePath: string): boolean {
  return watchedPaths(source).some((watched) => contains(watched, absolutePath));
}
