import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { GsdError } from '../model/errors';
import { findPhase, livePhases, phaseNotFound } from '../model/planning/lookup';
import type { Phase, Project, ProjectSource } from '../model/planning/project';
import { activeSources, discover, discoverAbove } from '../project/discover';
import { ProjectReader } from '../project/reader';
import { ProjectStore } from '../project/store';
import { relativePath } from '../system/paths';

const isProject = ({ kind }: ProjectSource) => kind !== 'notes';

export interface Scope {
  project: Project;
  phases: Phase[];
}

/** The projects that one command is about, as `--cwd` and `--ws` choose them. */
export class Session {
  readonly cwd: string;

  constructor(
    cwd: string,
    readonly workstream: string | undefined,
  ) {
    this.cwd = resolve(cwd);
    if (!statSync(this.cwd, { throwIfNoEntry: false })?.isDirectory())
      throw new GsdError('usage', `--cwd: ${cwd} is not a folder.`);
  }

  /** A project's path as the output gives it: relative to `--cwd`. */
  path({ root }: ProjectSource, path: string): string {
    return relativePath(this.cwd, resolve(root, path)) || '.';
  }

  /** `--cwd`, as a command that is typed in `shellFolder` must give it. Null where it is not needed. */
  folderFrom(shellFolder: string): string | null {
    return resolve(shellFolder) === this.cwd ? null : this.cwd;
  }

  store(source: ProjectSource): ProjectStore {
    return new ProjectStore(source, { trusted: true });
  }

  isTrusted(): boolean {
    return true;
  }

  /** With `all`, every workstream unless one was named. May be empty. */
  async sources(all = false): Promise<ProjectSource[]> {
    const below = (await discover(this.cwd)).filter(isProject);
    const found = below.length ? below : discoverAbove(this.cwd).filter(isProject);
    const names = found.flatMap(({ workstream }) => workstream ?? []);
    if (this.workstream !== undefined) {
      const named = found.filter(({ workstream }) => workstream === this.workstream);
      const known = names.length ? `Known workstreams: ${names.join(', ')}.` : 'There are none here.';
      if (found.length && !named.length)
        throw new GsdError('workstream_not_found', `There is no workstream "${this.workstream}". ${known}`);
      return named;
    }
    return all ? found : activeSources(found);
  }

  async projects(all = false): Promise<[Project, ...Project[]]> {
    const [first, ...others] = await this.sources(all);
    if (!first) {
      throw new GsdError(
        'summary_no_planning',
        `There is no .planning folder, TASKS.md or other task list in ${this.cwd}.`,
      );
    }
    const read = (source: ProjectSource) => {
      const reader = new ProjectReader(source, { trusted: true });
      return (all ? reader.includeArchive() : reader).read();
    };
    return Promise.all([read(first), ...others.map(read)]);
  }

  /** Feature specs and investigations. */
  async notes(): Promise<Project[]> {
    const sources = (await discover(this.cwd)).filter((source) => !isProject(source));
    const notes = await Promise.all(
      sources.map((source) => new ProjectReader(source, { trusted: true }).read()),
    );
    return notes.filter(({ phases }) => phases.length > 0);
  }

  /** All live phases, or the one that `wanted` names, which may be archived. */
  async scopes(wanted?: string): Promise<Scope[]> {
    if (wanted === undefined)
      return (await this.projects()).map((project) => ({ project, phases: livePhases(project) }));
    const { project, phase } = await this.phase(wanted);
    return [{ project, phases: [phase] }];
  }

  /** A live phase of another workstream comes before an archived one of the active workstream. */
  async phase(wanted: string): Promise<{ project: Project; phase: Phase }> {
    const holding = (projects: Project[]) =>
      projects.flatMap((project) => {
        const phase = findPhase(project, wanted);
        return phase ? { project, phase } : [];
      });
    const [active] = holding(await this.projects());
    if (active) return active;
    const all = await this.projects(true);
    const [found] = holding(all).sort((a, b) => Number(a.phase.archived) - Number(b.phase.archived));
    if (!found) throw phaseNotFound(wanted, all);
    return found;
  }

  /** The usual projects, unless only another workstream has this phase. */
  async projectsWith(wanted: string | undefined): Promise<Project[]> {
    const holds = (project: Project) => findPhase(project, wanted ?? '')?.archived === false;
    const active = await this.projects();
    if (wanted === undefined || active.some(holds)) return active;
    const others = (await this.projects(true)).filter(holds);
    if (others.length <= 1) return others.length ? others : active;
    const places = others.map(({ workstream }) => (workstream ? `--ws ${workstream}` : 'the root'));
    throw new GsdError(
      'phase_not_found',
      `The active workstream has no phase ${wanted}. It is in: ${places.join(', ')}.`,
    );
  }
}
