import * as vscode from 'vscode';
import { worstFirst } from '../../model/lists';
import type { Finding } from '../../model/planning/basics';
import { baseName } from '../../model/planning/ids';
import { livePhases, placeOf } from '../../model/planning/lookup';
import type { Phase, Project } from '../../model/planning/project';
import { findingActions } from '../shared/actions';
import { statusIcon } from './icons';
import type { Row } from './tree';

const GROUPS: { status: Finding['status']; label: string; icon: string }[] = [
  { status: 'open', label: 'Open', icon: 'issues' },
  { status: 'unknown', label: 'No fix on record', icon: 'question' },
  { status: 'skipped', label: 'Skipped', icon: 'circle-slash' },
  { status: 'fixed', label: 'Fixed', icon: 'check' },
];

export function liveFindings(projects: readonly Project[]) {
  return projects.flatMap((project) =>
    livePhases(project).flatMap((phase) =>
      phase.findings.map((finding) => ({ project, phase, finding, severity: finding.severity })),
    ),
  );
}

/** Findings by status, the worst first. */
export function findingRows(projects: readonly Project[]): Row[] {
  const all = worstFirst(liveFindings(projects));
  const several = new Set(all.map(({ project }) => project)).size > 1;
  return GROUPS.map((group) => ({
    ...group,
    members: all.filter(({ finding }) => finding.status === group.status),
  }))
    .filter(({ members }) => members.length)
    .map(({ status, label, icon, members }, index) => ({
      key: status,
      label,
      description: String(members.length),
      icon: new vscode.ThemeIcon(icon),
      expanded: index === 0 && status !== 'fixed',
      children: () =>
        members.map(({ project, phase, finding }) => findingRow(finding, phase, project, several)),
    }));
}

function findingRow(finding: Finding, phase: Phase, project: Project, nameProject: boolean): Row {
  const [location] = finding.locations;
  const [action = null] = findingActions(finding, phase, project);
  const where = location ? [baseName(location.file), location.line].filter(Boolean).join(':') : undefined;
  return {
    key: `${phase.key} ${finding.id}`,
    projectId: project.id,
    label: `${finding.id} ${finding.title}`,
    description: [where, `phase ${phase.id}`, nameProject && project.label].filter(Boolean).join(' · '),
    tooltip: `${finding.id} (${finding.severity}): ${finding.title}`,
    icon: statusIcon(finding.severity),
    traits: ['finding', action && 'actionable'],
    action,
    place: location ? { path: location.file, line: location.line ?? 1 } : placeOf(finding),
    origin: placeOf(finding),
  };
}
