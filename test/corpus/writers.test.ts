/** Every writer, on every real project: outside the lines that its step is about, the bytes are the same. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { diffArrays } from 'diff';
import { describe, expect, test } from 'vitest';
import { decode, encodeLike } from '../../extension/formats/text/encoding';
import {
  addPhase,
  setCriteria,
  setRequirements,
  unlistPlans,
} from '../../extension/formats/planning/roadmap/editPhases';
import { retrace } from '../../extension/formats/planning/requirements/edit';
import { requirementsOf } from '../../extension/model/progress/coverage';
import { Session } from '../../extension/cli/session';
import { trackingEdits } from '../../extension/runs/records';
import { CORPUS, EXPECTED } from './corpus';

const linesOf = (bytes) => Buffer.from(bytes).toString('latin1').split('\n');

/** The lines that an edit takes out or changes, and those that it brings. */
function difference(root, { path, change }) {
  const bytes = readFileSync(join(root, path));
  const [before, after] = [linesOf(bytes), linesOf(encodeLike(bytes, change(decode(bytes).text)))];
  const [removed, added] = [[], []];
  let number = 1;
  for (const part of diffArrays(before, after)) {
    const texts = part.value.map((line) => Buffer.from(line, 'latin1').toString());
    if (part.added) added.push(...texts);
    if (part.removed) removed.push(...texts.map((text, index) => ({ number: number + index, text })));
    if (!part.added) number += texts.length;
  }
  return { removed, added };
}

const ACTIVITY = /^\W*(last.(updated|activity|session)|stopped.at|state_head)/i;
const COUNTS = /^\W*(progress|total_|completed_|percent)/i;
const POSITION = /^\W*(current.(phase|plan|focus)|phase|plan|status|total plans in phase)/i;
const TICKED = /\[x\]|\d{4}-\d\d-\d\d|\bComplete\b/;

describe.each(Object.keys(EXPECTED))('%s', async (name) => {
  const projects = await new Session(join(CORPUS, name), undefined).projects(true);
  const planning = projects.filter(
    ({ kind, root, place }) => kind === 'planning' && existsSync(join(root, place.path)),
  );
  const phases = planning.flatMap((project) =>
    project.phases.filter(({ archived }) => !archived).map((phase) => ({ project, phase })),
  );

  test('a new phase only adds lines to the roadmap', () => {
    for (const { project, phase } of phases.filter(({ phase }) => /^\d+$/.test(phase.id))) {
      for (const id of [`${phase.id}.99`, '5000']) {
        const outline = { id, name: 'New', goal: '', criteria: [], requirements: [] };
        const { removed, added } = difference(project.root, {
          path: project.place.path,
          change: (text) => addPhase(text, outline),
        });
        expect([id, removed]).toEqual([id, []]);
        expect(added.join('\n')).toContain(`Phase ${id}: New`);
      }
    }
  });

  test('a step on a phase changes only lines of that phase, and never takes a tick or a date away', () => {
    for (const { project, phase } of phases) {
      const plan = phase.plans[0]?.id ?? '';
      const events = [
        { kind: 'added' },
        { kind: 'planned', plans: phase.plans.map(({ path }) => path) },
        { kind: 'executed', plan },
        { kind: 'verified' },
        { kind: 'undone', plan },
      ];
      for (const event of events) {
        const activity = { text: 'A step', phaseId: phase.id, at: new Date(0), head: null };
        for (const edit of trackingEdits(project, phase, event, activity)) {
          const { removed, added } = difference(project.root, edit);
          const stray = removed.filter((line) => !isAbout(edit.path, line, phase, event));
          expect(stray.slice(0, 2), `${edit.path}: ${phase.id} ${event.kind}`).toEqual([]);
          if (event.kind === 'undone' || /STATE/.test(edit.path)) continue;
          const marks = (all) => all.join('\n').match(new RegExp(TICKED, 'g'))?.length ?? 0;
          expect(marks(added), `${phase.id} ${event.kind}`).toBeGreaterThanOrEqual(
            marks(removed.map(({ text }) => text)),
          );
        }
      }
    }
  });

  test("a change of a phase's scope stays within the phase", () => {
    for (const { project, phase } of phases.filter(({ phase }) => phase.roadmap && !phase.shipped)) {
      const next = Math.min(
        ...project.phases.map(({ line, path }) =>
          path === phase.path && line > phase.line ? line : Infinity,
        ),
      );
      const planIds = phase.plans.map(({ id }) => id);
      const change = (text) =>
        unlistPlans(
          setCriteria(setRequirements(text, phase.id, ['A-01']), phase.id, ['It works']),
          phase.id,
          planIds,
        );
      const isOwn = ({ number }) =>
        (number > phase.line && number < next) || phase.roadmap.plans.some(({ box }) => box.line === number);
      expect(
        difference(project.root, { path: phase.path, change }).removed.filter((line) => !isOwn(line)),
      ).toEqual([]);

      const [id] = phase.requirements;
      const path = project.requirements[0]?.path;
      if (!id || !path) continue;
      const { removed } = difference(project.root, { path, change: (text) => retrace(text, [id], '77') });
      expect(removed.filter(({ text }) => !text.includes(id.replace(/\d+$/, '')))).toEqual([]);
    }
  });

  test('ticking or reopening a task changes its status on one line, and keeps its name', async () => {
    for (const project of projects.filter(({ kind }) => kind !== 'planning')) {
      const store = new Session(project.root, undefined).store(project);
      for (const task of project.phases.flatMap(({ tasks }) => tasks).filter(({ mark }) => mark)) {
        const edit = store.taskEdit(task, task.status === 'done' ? 'todo' : 'done');
        const { removed, added } = difference(project.root, edit);
        const [old, now] = [removed[0].text, added[0]];
        const { column, length, line } = task.mark;
        expect([removed.map(({ number }) => number), added.length]).toEqual([[line], 1]);
        expect([now.startsWith(old.slice(0, column)), now.endsWith(old.slice(column + length))]).toEqual([
          true,
          true,
        ]);
      }
    }
  });
});

function isAbout(path, { number, text }, phase, event) {
  if (/STATE/.test(path)) return ACTIVITY.test(text) || COUNTS.test(text) || POSITION.test(text);
  if (event.kind === 'added') return false;
  if (/REQUIREMENTS/.test(path)) return requirementsOf(phase).some((id) => text.includes(id));
  const { box, rowLine, plans, line } = phase.roadmap;
  const ownPlan = plans.find(({ id }) => id === event.plan)?.box.line;
  const isTally = number > line && /^\W*plans\W/i.test(text);
  return [box?.line, rowLine, ownPlan].includes(number) || isTally || /\bTBD\b/.test(text);
}
