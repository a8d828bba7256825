import type { NeedView } from '../../../extension/protocol';
import { act, useDashboard } from '../../store/store';
import { Badge } from '../../ui/Badge';
import { Button } from '../../ui/Button';
import { Icon } from '../../ui/Icon';
import { Approval, Confirmation, Question } from './Asked';
import { Held } from './Held';
import './NeedsYou.css';

/** What waits for you, in any project? It never takes the focus. */
export function NeedsYou({ needs }: { needs: NeedView[] }) {
  if (needs.length === 0) return null;
  return (
    <section className="needs" aria-label="Needs you">
      <h2 className="status">
        <Icon name="bell-dot" tone="warning" />
        <span className="eyebrow">Needs you</span>
        <Badge count={needs.length} />
      </h2>
      <ul>
        {needs.map((need) => (
          <Need key={need.id} need={need} />
        ))}
      </ul>
    </section>
  );
}

function Need({ need }: { need: NeedView }) {
  const elsewhere = useDashboard(({ project, projects }) =>
    project?.id === need.projectId ? undefined : projects.find(({ id }) => id === need.projectId)?.label,
  );
  const [icon, what] = lookOf(need);
  return (
    <li className="need" aria-label={need.lane || need.title || what}>
      <Icon name={icon} tone="warning" />
      <div className="need-body">
        <p>
          {need.title && need.lane ? <span className="id">{need.lane}</span> : null}
          <strong>{need.title || need.lane || 'The run'}</strong>{' '}
          <span className="muted">{[what, elsewhere].filter(Boolean).join(' · ')}</span>
        </p>
        <Body need={need} />
      </div>
    </li>
  );
}

function lookOf(need: NeedView): [icon: string, what: string] {
  switch (need.kind) {
    case 'approval':
      return ['terminal', 'wants to run a command'];
    case 'run':
      return ['debug-pause', 'has stopped'];
    case 'held':
      if (need.isTakenOver) return ['person', 'is in your checkout'];
      return need.question ? ['question', 'asks'] : ['warning', 'is held'];
    default:
      return ['question', 'asks'];
  }
}

function Body({ need }: { need: NeedView }) {
  switch (need.kind) {
    case 'approval':
      return <Approval need={need} />;
    case 'question':
      return <Question need={need} />;
    case 'confirmation':
      return <Confirmation need={need} />;
    case 'held':
      return <Held held={need} />;
    case 'run':
      return (
        <div className="choices">
          <span>{need.text}</span>
          <Button onClick={() => act(need.action, need.projectId)}>{need.action.label}</Button>
        </div>
      );
  }
}
