import type { ReactNode } from 'react';
import type { CardView, CoverageView, ProjectView } from '../../../extension/protocol';
import { useNeedOf } from '../../store/store';
import { Icon } from '../../ui/Icon';
import { Section } from '../../ui/Section';
import { Held } from '../needs/Held';
import { SourceLink } from '../shared/SourceLink';
import { TaskList } from '../shared/TaskList';
import { CardLink } from './CardLink';
import './CardDetails.css';
import { CardRuns } from './CardRuns';
import { titleWithoutId } from '../shared/words';

interface Props {
  card: CardView;
  project: ProjectView;
  onClose: () => void;
  /** Further sections. */
  children: ReactNode;
}

/** The details come after every card in tab order, so opening them takes the focus along. */
const takeFocus = (element: HTMLElement | null) => element?.focus();

export function CardDetails({ card, project, onClose, children }: Props) {
  // Each feature counts its tasks and requirements afresh, so the card's own phase is searched first.
  const own = project.phases.find((phase) => phase.cards.includes(card));
  const cards = [...(own?.cards ?? []), ...project.phases.flatMap((phase) => phase.cards)];
  const isOwn = ({ phases }: CoverageView) => phases.some(({ place }) => place.path === own?.place.path);
  const requirements = [...project.coverage.filter(isOwn), ...project.coverage];
  const need = useNeedOf(card.id, card.title);
  return (
    <aside className="details" aria-label={`Details of ${card.id}`} tabIndex={-1} ref={takeFocus}>
      <div className="details-head">
        <h2 className="grow">
          <SourceLink place={card.place} quiet>
            <span className="id">{card.id}</span> <strong>{titleWithoutId(card)}</strong>
          </SourceLink>
        </h2>
        <button className="details-close" aria-label="Close details" title="Close (Escape)" onClick={onClose}>
          <Icon name="close" />
        </button>
      </div>
      {need?.kind === 'held' && (
        <Section title="Held">
          <div className="need-body">
            <Held held={need} />
          </div>
        </Section>
      )}
      {project.kind === 'planning' && (
        <Section title="Tasks">
          {card.tasks.length > 0 ? (
            <TaskList tasks={card.tasks} />
          ) : (
            <p className="muted">
              It lists no tasks. <SourceLink place={card.place}>Open it</SourceLink> to add some.
            </p>
          )}
        </Section>
      )}
      {card.mustHaves.length > 0 && (
        <Section title="Must-haves">
          <ul>
            {card.mustHaves.map((text, index) => (
              <li key={index} className="row">
                <Icon name="circle-small" />
                <span className="grow">{text}</span>
              </li>
            ))}
          </ul>
        </Section>
      )}
      {card.dependsOn.length > 0 && (
        <Section title="Depends on">
          <p className="cluster">
            {card.dependsOn.map((id, index) => (
              <CardLink key={index} id={id} cards={cards} />
            ))}
          </p>
        </Section>
      )}
      {card.requirements.length > 0 && (
        <Section title="Requirements">
          <p className="cluster mono">
            {card.requirements.map((id, index) => (
              <SourceLink key={index} place={(requirements.find((row) => row.id === id) ?? card).place}>
                {id}
              </SourceLink>
            ))}
          </p>
        </Section>
      )}
      {children}
      <CardRuns names={[card.id, card.title]} />
    </aside>
  );
}
