import type { Conflict } from '../../../extension/model/planning/basics';
import type { CardView } from '../../../extension/protocol';
import { Icon } from '../../ui/Icon';
import { Section } from '../../ui/Section';
import { CardLink } from './CardLink';

export function Conflicts({ conflicts, cards }: { conflicts: Conflict[]; cards: CardView[] }) {
  if (conflicts.length === 0) return null;
  return (
    <Section title="Shared files">
      <p className="muted small">Plans of one wave write the same file. Make one depend on the other.</p>
      <ul>
        {conflicts.map(({ file, plans }, index) => (
          <li key={index} className="row">
            <Icon name="warning" tone="warning" />
            <span className="cluster grow">
              {/* Not a link: it may be a pattern, or not written yet. The plans are its source. */}
              <span className="mono">{file}</span>
              {plans.map((id) => (
                <CardLink key={id} id={id} cards={cards} />
              ))}
            </span>
          </li>
        ))}
      </ul>
    </Section>
  );
}
