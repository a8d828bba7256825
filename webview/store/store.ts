import { create } from 'zustand';
import type { Place } from '../../extension/model/basics';
import type { Lane } from '../../extension/model/runs';
import type { Action } from '../../extension/protocol';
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

export function act(action: Action): void {
  const { project } = useDashboard.getState();
  if (project) host.postMessage({ type: 'act', projectId: project.id, action });
}

export function loadArchive(path: string): void {
  const { project } = useDashboard.getState();
  if (project) host.postMessage({ type: 'loadArchive', projectId: project.id, path });
}

export function cancelRun(runId: string): void {
  const { project } = useDashboard.getState();
  if (project) host.postMessage({ type: 'cancel', projectId: project.id, runId });
}

/** The lane in which a run is now working on a plan or task, or has it waiting. */
export function useLiveLane(name: string): Lane | undefined {
  return useDashboard(({ runs }) =>
    runs
      .flatMap((run) => (run.state === 'running' ? run.lanes : []))
      .find((lane) => lane.name === name && (lane.state === 'running' || lane.state === 'waiting')),
  );
}
