/** What the roadmapper is told of the documents. */
import type { PromptSection } from '../../agents/agent';
import { clip } from '../../agents/text';
import { type DecisionRecord, decisionPlace } from './decisions';
import { bindingLabel, type Point, pointText } from './reading';

/** Background is the first thing to go where there are many documents. */
const MAX_BACKGROUND = 30_000;

export function roadmapperSections(
  points: readonly Point[],
  retired: readonly DecisionRecord[],
): PromptSection[] {
  const linesOf = (wanted: (point: Point) => boolean) =>
    points
      .filter(wanted)
      .map((point) => `${[bindingLabel(point), point.kind].filter(Boolean).join(' ')}: ${pointText(point)}`)
      .join('\n');
  const data = [
    {
      label: 'What the documents say',
      text: linesOf((point) => !isLockedDecision(point) && point.kind !== 'context'),
    },
    {
      label: 'Locked decisions. Keep to them. The program lists them itself, so repeat none',
      text: linesOf(isLockedDecision),
    },
    {
      label: 'Background',
      text: clip(
        linesOf(({ kind }) => kind === 'context'),
        MAX_BACKGROUND,
      ),
    },
    { label: 'Rejected or superseded. Take nothing from these', text: retired.map(decisionPlace).join('\n') },
  ];
  return data.filter(({ text }) => text);
}

export function isLockedDecision({ kind, from }: Point): boolean {
  return kind === 'decision' && from.locked;
}
