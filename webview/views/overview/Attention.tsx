import { useState } from 'react';
import type { ProjectView } from '../../../extension/protocol';
import { dispatch } from '../../store/store';
import { Link } from '../../ui/Link';
import { Section } from '../../ui/Section';
import { Toggle } from '../../ui/Toggle';
import { SourceLink } from '../shared/SourceLink';
import { StatusIcon } from '../shared/Status';
import { fileName } from '../shared/words';
import { type Concern, concerns } from './concerns';

/** More would push the phases out of a narrow panel. */
const SHOWN_AT_FIRST = 5;

export function Attention({ project }: { project: ProjectView }) {
  const [open, setOpen] = useState(false);
  const all = concerns(project);
  if (all.length === 0) return null;
  return (
    <Section title="Needs attention">
      <ul>
        {(open ? all : all.slice(0, SHOWN_AT_FIRST)).map((concern, index) => (
          <li key={index} className="row">
            <StatusIcon status={concern.severity} />
            <ConcernLink concern={concern} />
          </li>
        ))}
      </ul>
      {all.length > SHOWN_AT_FIRST && (
        <div className="row muted">
          <Toggle open={open} onToggle={setOpen}>
            {open ? 'Show fewer' : `Show ${all.length - SHOWN_AT_FIRST} more`}
          </Toggle>
        </div>
      )}
    </Section>
  );
}

function ConcernLink({ concern }: { concern: Concern }) {
  if ('tab' in concern) {
    return <Link onOpen={() => dispatch({ type: 'selectTab', tab: concern.tab })}>{concern.message}</Link>;
  }
  const { message, place } = concern;
  return (
    <SourceLink place={place} quiet>
      {message} <span className="muted small unbroken">{`${fileName(place.path)}:${place.line}`}</span>
    </SourceLink>
  );
}
