import type { ProjectView } from '../../../extension/protocol';
import { Icon } from '../../ui/Icon';
import { Section } from '../../ui/Section';
import { SourceLink } from '../shared/SourceLink';
import { StatusIcon } from '../shared/Status';
import { fileName } from '../shared/words';

/** What whoever paused the work left for the one who goes on. */
export function Paused({ handoff }: { handoff: ProjectView['handoff'] }) {
  if (!handoff) return null;
  const { path, line, pausedOn, obstacles } = handoff;
  return (
    <Section title="Handoff">
      <ul>
        <li className="row">
          <Icon name="debug-pause" />
          <SourceLink place={{ path, line }} quiet>
            {pausedOn ? `Work was paused on ${pausedOn} ` : 'Work was paused '}
            <span className="muted small unbroken">{fileName(path)}</span>
          </SourceLink>
        </li>
        {obstacles.map((text, index) => (
          <li key={index} className="row">
            <StatusIcon status="warning" />
            <span className="grow two-lines">{text}</span>
          </li>
        ))}
      </ul>
    </Section>
  );
}
