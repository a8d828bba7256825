import type { CardView } from '../../../extension/protocol';
import { cardStatus } from '../shared/cards';
import { SourceLink } from '../shared/SourceLink';
import { StatusIcon } from '../shared/Status';

/** A card named by id. An id that names none of `cards` stays plain text. */
export function CardLink({ id, cards }: { id: string; cards: CardView[] }) {
  const card = cards.find((candidate) => candidate.id === id);
  return (
    <span className="status mono">
      {card && <StatusIcon status={cardStatus(card)} />}
      {card ? <SourceLink place={card.place}>{id}</SourceLink> : id}
    </span>
  );
}
