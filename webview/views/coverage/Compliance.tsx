import type { PhaseView } from '../../../extension/protocol';
import { Section } from '../../ui/Section';
import { ActionButton } from '../shared/ActionButton';
import { SourceLink } from '../shared/SourceLink';
import { Status } from '../shared/Status';

/** A phase is compliant when each of its requirements has a passing test. */
export function Compliance({ phases }: { phases: PhaseView[] }) {
  const ran = phases.flatMap(({ validation, ...phase }) => (validation ? { ...phase, ...validation } : []));
  if (ran.length === 0) return null;
  return (
    <Section title="Validation">
      <ul>
        {ran.map(({ key, title, place, compliant, action }) => (
          <li key={key} className="row">
            <span className="grow">
              <SourceLink place={place} quiet>
                {title}
              </SourceLink>
            </span>
            <Status status={compliant ? 'passing' : 'pending'}>
              {compliant ? 'Compliant' : 'Not compliant'}
            </Status>
            {!compliant && <ActionButton action={action} />}
          </li>
        ))}
      </ul>
    </Section>
  );
}
