import { count } from '../../model/lists';
import type { Phase } from '../../model/planning/project';
import type { RunContext } from '../../runs/context';
import type { Block } from '../../runs/user';
import { type Left } from './phaseDriver';
import { ASSUMED } from './stepRunner';

/** What was built, proved, assumed and left, from the files as they now are. The Runs tab keeps it too. */
export function reportOf(
  { journal }: RunContext,
  phases: readonly Phase[],
  left: ReadonlyMap<string, Left>,
): Block[] {
  const executedBefore = journal.result<string[]>('executed before') ?? [];
  const built = phases
    .flatMap(({ plans }) => plans)
    .filter(({ status, path }) => status === 'executed' && !executedBefore.includes(path));
  const proofs = built.flatMap(({ id, summary }) =>
    (summary?.value.proofs ?? []).map((proof) => ({ ...proof, id })),
  );
  const passed = proofs.filter(({ result }) => result === 'passed').length;
  const parts = {
    Built: built.map(({ id, title }) => `${id} ${title}`),
    Proved: [
      ...(passed ? [`${count(passed, 'task')} passed ${passed === 1 ? 'its check' : 'their checks'}.`] : []),
      ...phases.filter(({ status }) => status === 'verified').map(({ title }) => `${title} is verified.`),
    ],
    Assumed: [
      ...journal.keys(ASSUMED).map((key) => key.slice(ASSUMED.length)),
      ...proofs
        .filter(({ result }) => result !== 'passed')
        .map(({ id, task, detail }) => `${id}: ${task} is unproven, as ${detail}.`),
    ],
    Left: phases.flatMap(({ id, title, findings }) => {
      const open = findings.filter(({ status }) => status === 'open').length;
      const why = left.get(id)?.why;
      return [
        ...(why ? [`${title}: ${why}`] : []),
        ...(open ? [`${title} has ${count(open, 'open finding')}.`] : []),
      ];
    }),
  };
  return Object.entries(parts).flatMap(([heading, lines]): Block[] => {
    const texts = lines.length ? lines : ['Nothing.'];
    journal.log('Report', 'note', heading, texts.join('\n'));
    return [
      { kind: 'heading', text: heading },
      { kind: 'list', items: texts.map((text) => ({ text })) },
    ];
  });
}
