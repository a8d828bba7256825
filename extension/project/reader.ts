import { parseConfig } from '../formats/planning/config';
import { parseDebugSession } from '../formats/planning/debug/read';
import { INTEL_FILES, parseIntelTime } from '../formats/planning/intel';
import { parseMilestones } from '../formats/planning/milestone/read';
import { parseRequirements } from '../formats/planning/requirements/read';
import { parseRoadmap } from '../formats/planning/roadmap/read';
import { parseState } from '../formats/planning/state/read';
import type { Parser } from '../formats/text/parser';
import { isAllPushed } from '../git/history';
import { type Config, setting } from '../model/config/config';
import { unique } from '../model/lists';
import type { Requirement } from '../model/planning/documents';
import { folderPrefix, isDecisionId, splitFolderName } from '../model/planning/ids';
import { isMilestoneOver, joinMilestones, versionKey } from '../model/planning/milestones';
import { buildPhases } from '../model/planning/phases';
import type {
  ParsedFile,
  Milestone,
  Phase,
  PhaseFolder,
  Project,
  ProjectSource,
} from '../model/planning/project';
import { requirementsOf } from '../model/progress/coverage';
import { followUp } from '../model/progress/followUp';
import { runInSlices } from '../system/eventLoop';
import type { Buffers } from './buffers';
import { FileCache } from './fileCache';
import { Freshness } from './freshness';
import {
  archivedFile,
  archivedRequirementFiles,
  archiveFolders,
  debugFiles,
  quickTasks,
  subfolders,
} from './layout';
import { isLiveArchive } from './liveArchive';
import { readPhaseFolder } from './phaseFolder';
import { readTaskLists } from './taskLists';
import { readUpkeep } from './upkeep';

const EXPECTED_FORM =
  'List phases in ROADMAP.md as "- [ ] Phase 1: Name", or under headings like "### Phase 1: Name".';

export interface ReadOptions {
  buffers?: Buffers;
  /** Git obeys a repository's own configuration, so it is not started in an untrusted folder. */
  trusted: boolean;
}

/** Reads one project. After `forget`, the next `read` parses only what was forgotten. */
export class ProjectReader {
  private readonly cache: FileCache;
  private readonly freshness: Freshness;
  private readonly isTrusted: boolean;
  private readonly folders = new Map<string, PhaseFolder>();
  private readonly wantedArchives = new Set<string>();

  constructor(
    readonly source: ProjectSource,
    { buffers, trusted }: ReadOptions,
  ) {
    this.isTrusted = trusted;
    this.cache = new FileCache(source.root, buffers);
    this.freshness = new Freshness(source.root, source.path, trusted);
  }

  forget(path: string): void {
    this.cache.forget(path);
    for (const folder of this.folders.keys()) {
      if (`${path}/`.startsWith(`${folder}/`) || folder.startsWith(`${path}/`)) this.folders.delete(folder);
    }
  }

  /** Shipped milestones are read on demand: the one with this name, or all of them. */
  includeArchive(name = '*'): this {
    this.wantedArchives.add(versionKey(name));
    return this;
  }

  async read(): Promise<Project> {
    return this.source.kind === 'planning'
      ? this.readPlanning()
      : readTaskLists(this.source, this.cache, (name) => this.wants(name));
  }

  private async readPlanning(): Promise<Project> {
    const { cache, source } = this;
    const named = <T>(name: string, parser: Parser<T>) =>
      this.optional(cache.find(source.path, name), parser);
    const roadmap = await named('ROADMAP.md', parseRoadmap);
    const requirements = await named('REQUIREMENTS.md', parseRequirements);
    const state = await named('STATE.md', parseState);
    const configs = await this.configFiles();

    const config = joinConfigs(configs);
    const history = await named('MILESTONES.md', parseMilestones);
    const entries = [...(history?.value ?? []), ...(roadmap?.value.milestones ?? [])];
    const prefix = folderPrefix(setting(config, 'project_code'));

    const kept = archiveFolders(cache, source.path);
    const liveArchive = kept.findLast((archive) =>
      isLiveArchive(archive, { roadmap: roadmap?.value, state: state?.value, milestones: entries }),
    );
    const listedIds = new Set(roadmap?.value.phases.map(({ id }) => id));
    const archives = kept
      .filter((archive) => archive !== liveArchive)
      .map((archive) => ({
        ...archive,
        phaseIds: archive.folderNames.map((name) => splitFolderName(name, listedIds, prefix).id),
        loaded: this.wants(archive.name),
      }));
    const common = { prefix, archivedIds: new Set(archives.flatMap(({ phaseIds }) => phaseIds)) };

    const phasesPath = cache.find(source.path, 'phases', 'folders');
    const folders = [
      ...(await this.phaseFolders(phasesPath)),
      ...(await this.phaseFolders(liveArchive?.path)),
    ];
    const isOver = isMilestoneOver(state?.value);
    const live = await runInSlices(buildPhases({ ...common, archive: null, roadmap, folders, isOver }));
    const archived: Phase[] = [];
    for (const archive of archives.filter(({ loaded }) => loaded)) {
      const files = {
        archive: archive.name,
        roadmap: (await this.optional(archive.roadmap, parseRoadmap)) ?? roadmap,
        folders: await this.phaseFolders(archive.path),
      };
      archived.push(...(await runInSlices(buildPhases({ ...common, ...files, isOver: true }))));
    }

    const debugSessions = await this.each(debugFiles(cache, source.path), parseDebugSession);
    const intelFolder = `${sharedFolder(source)}/intel`;
    const intel = await this.optional(
      cache.find(intelFolder, INTEL_FILES.files.name) ?? cache.find(intelFolder, INTEL_FILES.files.older),
      parseIntelTime,
    );
    const upkeep = await readUpkeep(cache, source, sharedFolder(source), folders);
    const project: Project = {
      ...source,
      ...upkeep,
      expectedForm: EXPECTED_FORM,
      intel: intel ? { path: intel.path, updatedAt: intel.value } : null,
      place: { path: roadmap?.path ?? state?.path ?? `${source.path}/ROADMAP.md`, line: 1 },
      phases: [...archived, ...live],
      requirements: requirements?.value ?? [],
      formerRequirements: await this.formerRequirements(live, requirements?.value ?? []),
      state,
      config,
      archives: archives.map(({ name, path, phaseIds, loaded }) => ({ name, path, phaseIds, loaded })),
      milestones: await this.withRequirements(joinMilestones(entries, archives)),
      phasesPath: liveArchive?.path ?? phasesPath ?? `${source.path}/phases`,
      isPushed: false,
      undecoded: cache.undecoded,
      quickTasks: quickTasks(cache, source.path),
      debugSessions: debugSessions.map(({ value }) => value),
      files: [roadmap, requirements, state, ...configs, ...upkeep.files].filter((file) => file !== null),
    };
    const wouldShip = this.isTrusted && followUp(project)?.workflow === 'ship';
    return wouldShip ? { ...project, isPushed: await isAllPushed(source.root) } : project;
  }

  private wants(milestone: string): boolean {
    return this.wantedArchives.has('*') || this.wantedArchives.has(versionKey(milestone));
  }

  private withRequirements(milestones: Milestone[]): Promise<Milestone[]> {
    const read = async (milestone: Milestone) => {
      if (!this.wants(milestone.key)) return milestone;
      const path = archivedFile(this.cache, this.source.path, milestone.key, 'REQUIREMENTS');
      return { ...milestone, requirements: (await this.optional(path, parseRequirements))?.value ?? [] };
    };
    return Promise.all(milestones.map(read));
  }

  /** A workstream's own file, then the shared one. */
  async configFiles(): Promise<ParsedFile<object | null>[]> {
    const folders = unique([this.source.path, sharedFolder(this.source)]);
    return this.each(
      folders.flatMap((folder) => this.cache.find(folder, 'config.json') ?? []),
      parseConfig,
    );
  }

  private async phaseFolders(holder: string | undefined): Promise<PhaseFolder[]> {
    const folders: PhaseFolder[] = [];
    for (const path of subfolders(this.cache, holder)) {
      const folder = this.folders.get(path) ?? (await readPhaseFolder(path, this.cache, this.freshness));
      this.folders.set(path, folder);
      folders.push(folder);
    }
    return folders;
  }

  private async formerRequirements(phases: Phase[], current: Requirement[]): Promise<Requirement[]> {
    const defined = new Set(current.map(({ id }) => id));
    if (phases.flatMap(requirementsOf).every((id) => defined.has(id) || isDecisionId(id))) return [];
    const files = await this.each(archivedRequirementFiles(this.cache, this.source.path), parseRequirements);
    return files.flatMap(({ value }) => value);
  }

  private async optional<T>(path: string | undefined, parser: Parser<T>): Promise<ParsedFile<T> | null> {
    return path ? this.cache.read(path, parser) : null;
  }

  private async each<T>(paths: string[], parser: Parser<T>): Promise<ParsedFile<T>[]> {
    const files: ParsedFile<T>[] = [];
    for (const path of paths) files.push(await this.cache.read(path, parser));
    return files;
  }
}

/** `.planning` itself, which workstreams share. */
export function sharedFolder({ path, workstream }: ProjectSource): string {
  return workstream === null ? path : path.slice(0, path.indexOf('/'));
}

export function joinConfigs(files: ParsedFile<object | null>[]): Config {
  const broken = files.find(({ value }) => value === null);
  const [problem] = broken?.problems() ?? [];
  return {
    layers: files.map(({ value }) => value),
    broken: broken && problem ? `${broken.path}:${problem.line}: ${problem.message}` : null,
  };
}
