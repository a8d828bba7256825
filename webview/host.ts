import type { ToDashboard, ToHost } from '../extension/protocol';
import type { Selection } from './store/state';

interface VsCodeApi {
  postMessage(message: ToHost): void;
  /** An earlier version of the page may have saved it, so any field may be absent. */
  getState(): Partial<Selection> | undefined;
  setState(selection: Selection): void;
}

declare function acquireVsCodeApi(): VsCodeApi;

/** VS Code hands this out once for each page load. */
export const host = acquireVsCodeApi();

export function onHostMessage(listener: (message: ToDashboard) => void): void {
  window.addEventListener('message', (event: MessageEvent<ToDashboard>) => listener(event.data));
}
