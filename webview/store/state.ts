import type {
  NeedView,
  ProjectChoice,
  ProjectView,
  RunView,
  Tab,
  ToDashboard,
} from '../../extension/protocol';
import { patched } from './patch';

/** What survives a reload. It may name things that are gone, so views fall back to a default. */
export interface Selection {
  projectId: string | null;
  tab: Tab;
  phaseKey: string | null;
  milestoneKey: string | null;
}

export interface State {
  /** False until the host has answered, so that "no project" never flashes by. */
  loaded: boolean;
  projects: ProjectChoice[];
  project: ProjectView | null;
  runs: RunView[];
  needs: NeedView[];
  selection: Selection;
  /** The phase that the host asked to bring into view, until the user moves on. */
  revealedPhaseKey: string | null;
}

export type Change =
  | ToDashboard
  | { type: 'selectTab'; tab: Tab }
  | { type: 'selectPhase'; phaseKey: string }
  | { type: 'selectMilestone'; milestoneKey: string };

export function initialState(saved: Partial<Selection> = {}): State {
  const selection: Selection = {
    projectId: null,
    tab: 'overview',
    phaseKey: null,
    milestoneKey: null,
    ...saved,
  };
  return {
    loaded: false,
    projects: [],
    project: null,
    runs: [],
    needs: [],
    selection,
    revealedPhaseKey: null,
  };
}

export function reduce(state: State, change: Change): State {
  const select = (part: Partial<Selection>, revealedPhaseKey: string | null = null): State => ({
    ...state,
    selection: { ...state.selection, ...part },
    revealedPhaseKey,
  });

  switch (change.type) {
    case 'state': {
      const { projects, project } = change;
      // A project can vanish for a moment, as during a checkout: that keeps the selection.
      const projectId = project?.id ?? state.selection.projectId;
      const switched = state.selection.projectId !== null && state.selection.projectId !== projectId;
      const next = switched
        ? select({ projectId, phaseKey: null, milestoneKey: null })
        : select({ projectId }, state.revealedPhaseKey);
      return { ...next, loaded: true, projects, project, runs: switched ? [] : state.runs };
    }
    case 'patch':
      return {
        ...state,
        project:
          state.project &&
          (change.patches.reduce<unknown>(
            (node, patch) => patched(node, patch),
            state.project,
          ) as ProjectView),
      };
    case 'runs':
      return { ...state, runs: change.runs };
    case 'needs':
      return { ...state, needs: change.needs };
    case 'reveal':
      return select(
        { tab: change.tab, ...(change.phaseKey && { phaseKey: change.phaseKey, milestoneKey: null }) },
        change.phaseKey,
      );
    case 'selectTab':
      return select({ tab: change.tab });
    case 'selectPhase':
      return select({ phaseKey: change.phaseKey });
    case 'selectMilestone':
      return select({ milestoneKey: change.milestoneKey, phaseKey: null });
    default:
      // Anything may post to a window. What is not ours changes nothing.
      return state;
  }
}
