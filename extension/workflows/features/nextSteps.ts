import type { FeatureSpec } from '../../formats/specs/featureSpec';
import { listFolder } from '../../project/fileCache';
import type { ProjectStore } from '../../project/store';
import type { Suggestion } from '../shared/workflow';
import { covers } from './indexTable';
import { INDEX, listedPhases } from './library';

/** What turns the specs that were just written into work: a phase that waits for them, or else a new graph. */
export async function nextSteps(store: ProjectStore, written: readonly FeatureSpec[]): Promise<Suggestion[]> {
  const defined = written.filter(({ status }) => /^defined/i.test(status));
  const [first] = defined;
  if (!first) return [];
  const { files, folders } = listFolder(store.root);

  const empty = (await listedPhases(store)).filter(({ tasks }) => tasks.length === 0);
  const waiting = empty.find((phase) => defined.some(({ name }) => covers(phase, name)));
  if (waiting) {
    const isApple = [...files, ...folders].some((name) => /^Package\.swift$|\.xcodeproj$/.test(name));
    const args = ['--phase', waiting.id, '--surface', isApple ? 'ios' : 'web'];
    return [{ label: `Expand Phase ${waiting.id}`, workflow: 'expand', args }];
  }

  const prd = ['--prd', defined.every(({ path }) => path === first.path) ? first.path : INDEX];
  const roadmap = folders.includes('.planning')
    ? { label: `Add a Phase for ${first.name}`, workflow: 'add-phase', args: [first.name] }
    : { label: 'Start a Roadmap', workflow: 'new', args: prd };
  return [{ label: 'Break Down into Tasks', workflow: 'breakdown', args: prd }, roadmap];
}
