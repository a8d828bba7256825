/** What runs add to a row: that it is at work, that it waits for the user, and how it was proved. */
import * as vscode from 'vscode';
import { proofLabel } from '../../model/display/labels';
import { hasCommit } from '../../model/journal/runs';
import type { NeedsYou } from '../needsYou/needsYou';
import type { Runs } from '../running/runs';
import type { Row } from './tree';

export function withRunMarks(row: Row, runs: Runs, needs: NeedsYou): Row {
  const { projectId, lane } = row;
  if (!projectId || !lane) return row;
  const marked = withRecord(row, runs);
  const need = needs.all.find((one) => one.projectId === projectId && one.lane === lane);
  const icon = new vscode.ThemeIcon('bell-dot', new vscode.ThemeColor('list.warningForeground'));
  if (need?.kind === 'held') {
    const description = need.isTakenOver ? 'taken over' : 'held';
    const changes = { runId: need.runId, ref: need.ref };
    return {
      ...marked,
      description,
      icon,
      changes,
      tooltip: need.why,
      traits: ['held', 'changed', need.isTakenOver && 'taken'],
    };
  }
  if (need) return { ...marked, description: 'needs you', icon, traits: [] };

  const state = runs.liveLane(projectId, lane)?.state;
  if (state !== 'running' && state !== 'waiting') return marked;
  return {
    ...marked,
    description: state,
    traits: [],
    icon: new vscode.ThemeIcon(state === 'running' ? 'loading~spin' : 'clock'),
  };
}

/** Differs whenever a mark may. Most of what a run records changes no row. */
export function marksState(runs: Runs, needs: NeedsYou): string {
  const recorded = [...runs.byProject.values()].flat();
  return JSON.stringify([
    needs.all.map((need) => [need.id, need.kind === 'held' && need.isTakenOver]),
    recorded.map(({ id, state, proved, lanes }) => [
      id,
      state,
      proved,
      lanes.map((lane) => [lane.state, hasCommit(lane)]),
    ]),
  ]);
}

function withRecord(row: Row, runs: Runs): Row {
  const recorded = runs.of(row.projectId).filter(({ state }) => state !== 'undone');
  const isThisTask = ({ path, name }: { path: string; name: string }) =>
    path === row.place?.path && name === row.lane;
  const provedIn = row.isDone ? recorded.find(({ proved }) => proved.some(isThisTask)) : undefined;
  const proved = provedIn?.proved.find(isThisTask);
  const changedIn = recorded.find(({ lanes }) =>
    lanes.some((lane) => lane.name === row.lane && hasCommit(lane)),
  );
  const changes = provedIn
    ? { runId: provedIn.id, key: proved?.key }
    : changedIn && { runId: changedIn.id, lane: row.lane };
  const proof = row.proof ?? proved;
  return {
    ...row,
    ...(proof && { description: proof.result, tooltip: `${row.label}\n${proofLabel(proof)}` }),
    ...(changes && { changes, traits: [...(row.traits ?? []), 'changed'] }),
  };
}
