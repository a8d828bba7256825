import { useRef } from 'react';
import type { Conflict } from '../../../extension/model/planning/basics';
import type { CardView } from '../../../extension/protocol';
import { useLiveLane, useNeedOf } from '../../store/store';
import { Button } from '../../ui/Button';
import { Icon } from '../../ui/Icon';
import { ActionButton } from '../shared/ActionButton';
import { cardStatus } from '../shared/cards';
import { SourceLink } from '../shared/SourceLink';
import { Status } from '../shared/Status';
import { count, titleWithoutId } from '../shared/words';
import { CARD_HEIGHT } from './layout';
import './Card.css';

interface Props {
  card: CardView;
  top: number;
  critical: boolean;
  conflicts: Conflict[];
  open: boolean;
  onToggle: (opener: HTMLElement) => void;
}

export function Card({ card, top, critical, conflicts, open, onToggle }: Props) {
  const live = useLiveLane(card.id, card.title);
  const need = useNeedOf(card.id, card.title);
  const opener = useRef<HTMLButtonElement>(null);
  const needed = need && (need.kind === 'held' ? 'held' : 'needs-you');
  return (
    <article
      className="card"
      aria-label={card.id}
      data-ready={card.ready}
      style={{ top, height: CARD_HEIGHT }}
    >
      <div className="card-line small">
        <span className="mono ellipsis">
          <SourceLink place={card.place}>{card.id}</SourceLink>
        </span>
        {critical && (
          <span className="grow" role="img" aria-label="On the critical path" title="On the critical path">
            <Icon name="flame" tone="warning" />
          </span>
        )}
        <Status status={needed ?? live?.state ?? cardStatus(card)} />
      </div>
      <button
        ref={opener}
        className="card-title"
        title={card.title}
        aria-expanded={open}
        onClick={({ currentTarget }) => onToggle(currentTarget)}
      >
        <span className="two-lines">{titleWithoutId(card) || card.id}</span>
      </button>
      <div className="card-line small muted">
        <span className="ellipsis">
          {conflicts.length > 0 ? (
            <Status status="warning">{count(conflicts.length, 'shared file')}</Status>
          ) : (
            live?.note ||
            (card.optional && 'Optional') ||
            (card.tasks.length > 0 && count(card.tasks.length, 'task'))
          )}
        </span>
        {needed === 'held' && (
          <Button onClick={() => opener.current && !open && onToggle(opener.current)}>Decide</Button>
        )}
        {!live && !need && <ActionButton action={card.action} />}
      </div>
    </article>
  );
}
