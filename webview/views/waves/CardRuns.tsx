import { useDashboard } from '../../store/store';
import { Section } from '../../ui/Section';
import { LaneRow } from '../runs/LaneRow';
import { moment } from '../shared/words';

/** What each of the latest runs did on this card. */
export function CardRuns({ names }: { names: string[] }) {
  const runs = useDashboard((state) => state.runs);
  const parts = runs.flatMap((run) =>
    run.lanes.filter(({ name }) => names.includes(name)).map((lane) => ({ run, lane })),
  );
  return (
    <Section title="Runs">
      {parts.length === 0 && <p className="muted">It has not been run here.</p>}
      <ul>
        {parts.map(({ run, lane }) => (
          <LaneRow
            key={`${run.id} ${lane.name}`}
            run={run}
            lane={lane}
            label={`/${run.workflow}, ${moment(run.startedAt)}`}
          />
        ))}
      </ul>
    </Section>
  );
}
