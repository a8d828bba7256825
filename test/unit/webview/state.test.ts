import { describe, expect, it } from 'vitest';
import { initialState, reduce } from '../../../webview/store/state';
import { project } from './builders';

const saved = { projectId: 'app', tab: 'waves', phaseKey: '3', milestoneKey: 'v1' };
const arrives = (id) => ({ type: 'state', projects: [], project: id && project({ id }) });
const after = (...changes) => changes.reduce(reduce, initialState(saved));

describe('the dashboard state', () => {
  it('starts on the overview, and is loaded once the host answers', () => {
    expect(initialState()).toMatchObject({ loaded: false, selection: { tab: 'overview' } });
    expect(after(arrives(null)).loaded).toBe(true);
  });

  it('keeps the saved selection when its project arrives', () => {
    expect(after(arrives('app')).selection).toEqual(saved);
  });

  it('keeps the selection while the project is briefly gone', () => {
    expect(after(arrives('app'), arrives(null), arrives('app')).selection).toEqual(saved);
  });

  it('forgets the phase and the milestone, but not the tab, when another project arrives', () => {
    expect(after(arrives('site')).selection).toEqual({
      projectId: 'site',
      tab: 'waves',
      phaseKey: null,
      milestoneKey: null,
    });
  });

  it('holds a revealed phase through updates, until the user moves on', () => {
    const revealed = after({ type: 'reveal', tab: 'overview', phaseKey: '7' }, arrives('app'));
    expect(revealed).toMatchObject({ revealedPhaseKey: '7', selection: { tab: 'overview', phaseKey: '7' } });
    expect(reduce(revealed, { type: 'selectTab', tab: 'waves' })).toMatchObject({
      revealedPhaseKey: null,
      selection: { tab: 'waves', phaseKey: '7' },
    });
  });

  it('keeps the chosen phase when only a tab is revealed', () => {
    const state = after({ type: 'selectPhase', phaseKey: '5' }, { type: 'reveal', tab: 'findings' });
    expect(state.selection).toEqual({ projectId: 'app', tab: 'findings', phaseKey: '5', milestoneKey: 'v1' });
  });

  it('ignores a message that is not part of the protocol', () => {
    expect(after({ type: 'other' })).toEqual(initialState(saved));
  });
});
