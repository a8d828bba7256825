import { useState } from 'react';
import type { CardView, PhaseView } from '../../../extension/protocol';
import { Icon } from '../../ui/Icon';
import { ProgressBar } from '../../ui/ProgressBar';
import { Toggle } from '../../ui/Toggle';
import { ActionButton } from '../shared/ActionButton';
import { cardStatus } from '../shared/cards';
import { LOOKS } from '../shared/looks';
import { SourceLink } from '../shared/SourceLink';
import { StatusIcon } from '../shared/Status';
import { TaskList } from '../shared/TaskList';

interface Props {
  phase: PhaseView;
  current: boolean;
  revealed: boolean;
  openByDefault: boolean;
}

const scrollIntoView = (element: HTMLElement | null) => element?.scrollIntoView({ block: 'nearest' });

export function PhaseRow({ phase, current, revealed, openByDefault }: Props) {
  // Until the user chooses, the row follows the work: it opens as the phase becomes current.
  const [chosen, setChosen] = useState<boolean | null>(null);
  const { title, goal, progress, cards, tasks } = phase;
  const hasContent = cards.length + tasks.length > 0;
  const open = hasContent && (chosen ?? (revealed || openByDefault));
  const { icon, tone, label } = LOOKS[phase.status];

  return (
    <li aria-label={title} aria-current={current ? 'step' : undefined} ref={revealed ? scrollIntoView : null}>
      <div className="row phase">
        {hasContent ? (
          <Toggle open={open} onToggle={setChosen} label={`Contents of ${title}`} />
        ) : (
          <Icon name="blank" />
        )}
        <Icon name={icon} tone={tone} />
        <div className="grow phase-body">
          <div>
            <h3>
              <SourceLink place={phase.place} quiet>
                {title}
              </SourceLink>
            </h3>
            {goal && !phase.closed && (
              <p className="muted small two-lines" title={goal}>
                {goal}
              </p>
            )}
          </div>
          <div className="phase-facts muted small">
            <span>{label}</span>
            <ProgressBar label={`Progress of ${title}`} progress={progress} />
            {progress.total > 0 && <span>{`${progress.done}/${progress.total}`}</span>}
          </div>
          <div className="phase-action">
            <ActionButton action={phase.action} />
          </div>
        </div>
      </div>
      {open && (
        <div className="phase-content">
          {/* The cards of a task graph are its tasks over again. */}
          {tasks.length > 0 ? <TaskList tasks={tasks} /> : <CardList cards={cards} />}
        </div>
      )}
    </li>
  );
}

function CardList({ cards }: { cards: CardView[] }) {
  return (
    <ul aria-label="Plans">
      {cards.map((card, index) => (
        <li key={index} className="row">
          <StatusIcon status={cardStatus(card)} />
          <span className="grow two-lines">
            <SourceLink place={card.place} quiet>
              <span className="id">{card.id}</span> {card.title}
            </SourceLink>
          </span>
          <ActionButton action={card.action} />
        </li>
      ))}
    </ul>
  );
}
