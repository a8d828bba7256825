import { Fragment, useMemo, useState } from 'react';
import type { PhaseView, ProjectView } from '../../../extension/protocol';
import { placeText } from '../shared/words';
import { Card } from './Card';
import { CardDetails } from './CardDetails';
import { Conflicts } from './Conflicts';
import { Gutter, Lanes } from './Edges';
import { layOut } from './layout';

interface Opened {
  id: string;
  /** Gets the focus back when the details close. */
  opener: HTMLElement;
}

export function Board({
  phase,
  project,
  critical,
}: {
  phase: PhaseView;
  project: ProjectView;
  critical: string[];
}) {
  const { columns, height } = useMemo(() => layOut(phase.cards), [phase.cards]);
  const [opened, setOpened] = useState<Opened | null>(null);
  const selected = phase.cards.find(({ id }) => id === opened?.id);
  const conflictsOf = (id: string) => phase.conflicts.filter(({ plans }) => plans.includes(id));

  function close() {
    opened?.opener.focus();
    setOpened(null);
  }

  return (
    <div
      className="board"
      onKeyDown={({ key }) => {
        if (key === 'Escape') close();
      }}
    >
      <div className="board-scroll">
        <div className="board-columns">
          {columns.map(({ wave, cards, lanes, incoming }, index) => (
            <Fragment key={wave}>
              {index > 0 && (
                <Gutter stretches={incoming} critical={critical} height={height} selected={selected} />
              )}
              <section className="wave" aria-label={`Wave ${wave}`}>
                <h2 className="section-title eyebrow">Wave {wave}</h2>
                <div className="wave-cards" style={{ height }}>
                  <Lanes stretches={lanes} critical={critical} height={height} selected={selected} />
                  {cards.map(({ card, top }) => (
                    <Card
                      key={`${card.id} ${placeText(card.place)}`}
                      card={card}
                      top={top}
                      critical={critical.includes(card.id)}
                      conflicts={conflictsOf(card.id)}
                      open={card === selected}
                      onToggle={(opener) => setOpened(card === selected ? null : { id: card.id, opener })}
                    />
                  ))}
                </div>
              </section>
            </Fragment>
          ))}
        </div>
        <Conflicts conflicts={phase.conflicts} cards={phase.cards} />
      </div>
      {selected && (
        <CardDetails key={selected.id} card={selected} project={project} onClose={close}>
          <Conflicts conflicts={conflictsOf(selected.id)} cards={phase.cards} />
        </CardDetails>
      )}
    </div>
  );
}
