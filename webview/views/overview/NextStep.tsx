import type { NextView } from '../../../extension/protocol';
import { dispatch, useDashboard } from '../../store/store';
import { Button } from '../../ui/Button';
import { ActionButton } from '../shared/ActionButton';
import { SourceLink } from '../shared/SourceLink';

export function NextStep({ next: { title, why, place, action, following } }: { next: NextView }) {
  const isUnderWay = useDashboard(({ runs }) =>
    runs.some(
      ({ state, workflow }) =>
        state === 'running' && [action?.workflow, following?.workflow].includes(workflow),
    ),
  );
  return (
    <section className="next-step" aria-label="Next step">
      <div>
        <h2 className="eyebrow muted">Next step</h2>
        <p className="next-step-title two-lines">
          {place ? (
            <SourceLink place={place} quiet>
              {title}
            </SourceLink>
          ) : (
            title
          )}
        </p>
        <p className="muted">{why}</p>
      </div>
      {isUnderWay ? (
        <Button onClick={() => dispatch({ type: 'selectTab', tab: 'runs' })}>Show the Run</Button>
      ) : (
        <p className="cluster">
          <ActionButton action={action} primary />
          <ActionButton action={following} />
        </p>
      )}
    </section>
  );
}
