import { ACTIVITIES, type Segment } from './timeline';
import './Bar.css';

export function Bar({ segments, label }: { segments: Segment[]; label: string }) {
  return (
    <div className="bar" role="img" aria-label={label || 'Under a second'} title={label}>
      {segments.map(({ activity, start, width }, index) => (
        <span
          key={index}
          data-activity={activity}
          style={{ left: `${start * 100}%`, width: `${width * 100}%` }}
        />
      ))}
    </div>
  );
}

export function Legend() {
  return (
    <p className="cluster small muted" aria-hidden>
      {Object.entries(ACTIVITIES).map(([activity, name]) => (
        <span key={activity} className="status">
          <span className="swatch" data-activity={activity} />
          {name}
        </span>
      ))}
    </p>
  );
}
