/** The commands that only read. */
import { check as checkProject, hasErrors } from '../model/checks/check';
import { tally } from '../model/checks/diagnostic';
import { columns, progressLabel, statusLabel, undecodedNotice } from '../model/display/labels';
import { phaseProgress, placeText } from '../model/planning/lookup';
import { milestoneTitle } from '../model/planning/milestones';
import { currentPhase, nextStep } from '../model/progress/next';
import type { Project } from '../model/planning/project';
import {
  coverageReport,
  diagnosticReport,
  findingReport,
  nextReport,
  projectReport,
  wavesReport,
} from '../model/display/reports';
import type { Output } from './output';
import type { Session } from './session';

export async function status(session: Session, all: boolean): Promise<Output> {
  const projects = await session.projects(all);
  const describe = (project: Project) => {
    const step = nextStep(project);
    const rows = project.phases.map((phase) => [
      statusLabel(phase.status),
      progressLabel(phaseProgress(phase)),
      phase.archived ? `${phase.title} (archived in ${phase.milestone ?? ''})` : phase.title,
    ]);
    const unread = project.archives.filter(({ loaded }) => !loaded).map(({ name }) => name);
    const archives = unread.length ? [`  Archived: ${unread.join(', ')} (show with --all)`] : [];
    const milestones = project.milestones.map((one) => [
      one.shipped ? 'shipped' : 'not shipped',
      one.date ?? '',
      milestoneTitle(one),
    ]);
    const notices = project.undecoded.map(
      ({ path, line }) => `  ${undecodedNotice({ path: session.path(project, path), line })}`,
    );
    return [
      project.label,
      ...notices,
      ...columns(milestones, '  '),
      ...(milestones.length && rows.length ? [''] : []),
      ...columns(rows, '  '),
      ...archives,
      `  Next: ${step.title}. ${step.why}`,
    ];
  };
  return {
    json: {
      schemaVersion: 1,
      projects: projects.map((project) => projectReport(project, (path) => session.path(project, path))),
    },
    lines: () => projects.flatMap((project, index) => [...(index ? [''] : []), ...describe(project)]),
  };
}

export async function waves(session: Session, wanted: string): Promise<Output> {
  const { project, phase } = await session.phase(wanted);
  const json = wavesReport(project, phase);
  const number = (ids: string[], index: number) =>
    phase.plans.find(({ id }) => id === ids[0])?.wave ?? index + 1;
  const lines = () => [
    ...json.waves.map((ids, index) => `Wave ${number(ids, index)}: ${ids.join(', ')}`),
    ...json.conflicts.map(({ file, plans }) => `Conflict: ${plans.join(' and ')} write ${file}`),
  ];
  return { json, lines: () => (json.waves.length ? lines() : [`${phase.title} has no plans.`]) };
}

export async function coverage(session: Session, wanted?: string): Promise<Output> {
  const requirements = (await session.scopes(wanted)).flatMap(({ project, phases }) =>
    coverageReport(project, phases),
  );
  const rows = () =>
    requirements.map(({ id, state, phases, plans }) => [id, state, phases.join(', '), plans.join(', ')]);
  const lines = () =>
    requirements.length
      ? columns([['Requirement', 'State', 'Phases', 'Plans'], ...rows()])
      : ['No requirements.'];
  return { json: { requirements }, lines };
}

export async function findings(session: Session, wanted?: string): Promise<Output> {
  const found = (await session.scopes(wanted)).flatMap(({ project, phases }) =>
    phases.flatMap((phase) =>
      phase.findings.map((finding) => ({
        ...findingReport(finding, (path) => session.path(project, path)),
        phase: phase.id,
      })),
    ),
  );
  const rows = () =>
    found.map(({ phase, id, severity, status, title, locations: [first] }) => {
      const where = first
        ? ` (${first.line ? placeText({ path: first.file, line: first.line }) : first.file})`
        : '';
      return [`Phase ${phase}`, id, severity, status, title + where];
    });
  return { json: { findings: found }, lines: () => (found.length ? columns(rows()) : ['No findings.']) };
}

export async function next(session: Session): Promise<Output> {
  const projects = await session.projects();
  const project = projects.find(currentPhase) ?? projects[0];
  const json = nextReport(project, (path) => session.path(project, path));
  return { json, lines: () => [json.title, json.why, ...project.undecoded.map(undecodedNotice)] };
}

export async function check(session: Session, wanted?: string): Promise<Output> {
  const notes = wanted === undefined ? await session.notes() : [];
  const onlyNotes = notes.length > 0 && (await session.sources()).length === 0;
  const scopes = [
    ...(onlyNotes ? [] : await session.scopes(wanted)),
    ...notes.map((project) => ({ project, phases: [] })),
  ];
  const found = scopes.flatMap(({ project, phases }) =>
    checkProject(project, wanted === undefined ? undefined : phases[0]).map((one) =>
      diagnosticReport(one, (path) => session.path(project, path)),
    ),
  );
  const lines = () => found.map((one) => `${placeText(one)}: ${one.severity}: ${one.message} [${one.code}]`);
  return { json: { diagnostics: found }, lines: () => [...lines(), tally(found)], failed: hasErrors(found) };
}
