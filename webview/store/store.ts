import { create } from 'zustand';
import type { Lane } from '../../extension/model/journal/runs';
import type { Place } from '../../extension/model/planning/basics';
import type { Action, ChangesTarget, HeldChoice, HeldView, NeedView, Reply } from '../../extension/protocol';
import { host, onHostMessage } from '../host';
import { type Change, initialState, reduce } from './state';

export const useDashboard = create(() => initialState(host.getState()));

export function dispatch(change: Change): void {
  useDashboard.setState((state) => reduce(state, change));
}

/** Listens first, then says `ready`, which the host answers with the whole state. */
export function connect(): void {
  onHostMessage(dispatch);
  useDashboard.subscribe(({ selection }) => host.setState(selection));
  host.postMessage({ type: 'ready', projectId: useDashboard.getState().selection.projectId });
}

/** The selection follows when the host answers, so a click never goes to a project not yet shown. */
export function selectProject(projectId: string): void {
  host.postMessage({ type: 'selectProject', projectId });
}

export function openPlace({ path, line }: Place): void {
  const { project } = useDashboard.getState();
  if (project) host.postMessage({ type: 'open', projectId: project.id, place: { path, line } });
}

const shownProject = () => useDashboard.getState().project?.id;

export function act(action: Action, projectId = shownProject()): void {
  if (projectId) host.postMessage({ type: 'act', projectId, action });
}

export function seeChanges(target: ChangesTarget, projectId = shownProject()): void {
  if (projectId) host.postMessage({ type: 'seeChanges', projectId, target });
}

export function reply({ id, projectId }: NeedView, reply: Reply): void {
  host.postMessage({ type: 'reply', projectId, id, reply });
}

export function decide({ projectId, runId, ref }: HeldView, choice: HeldChoice, hint?: string): void {
  host.postMessage({ type: 'decide', projectId, runId, ref, choice, hint });
}

export function loadArchive(key: string): void {
  const { project } = useDashboard.getState();
  if (project) host.postMessage({ type: 'loadArchive', projectId: project.id, key });
}

export function cancelRun(runId: string): void {
  const { project } = useDashboard.getState();
  if (project) host.postMessage({ type: 'cancel', projectId: project.id, runId });
}

/** The lane in which a run is now working on a plan or task, or has it waiting. */
export function useLiveLane(...names: string[]): Lane | undefined {
  return useDashboard(({ runs }) =>
    runs
      .flatMap((run) => (run.state === 'running' ? run.lanes : []))
      .find((lane) => names.includes(lane.name) && (lane.state === 'running' || lane.state === 'waiting')),
  );
}

/** What waits for the user in a lane of the shown project that has one of these names. */
export function useNeedOf(...names: string[]): NeedView | undefined {
  return useDashboard(({ needs, project }) =>
    needs.find(({ projectId, lane }) => projectId === project?.id && lane !== '' && names.includes(lane)),
  );
}
