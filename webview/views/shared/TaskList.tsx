import type { TaskView } from '../../../extension/protocol';
import { ActionButton } from './ActionButton';
import { SourceLink } from './SourceLink';
import { StatusIcon } from './Status';

const INDENT = 22;
/** Deeper nesting would leave no room for the name in a narrow panel. */
const MAX_DEPTH = 5;

export function TaskList({ tasks }: { tasks: TaskView[] }) {
  return (
    <ul aria-label="Tasks">
      {tasks.map(({ name, place, status, depth, action }, index) => (
        <li key={index} className="row" style={{ marginLeft: Math.min(depth, MAX_DEPTH) * INDENT }}>
          <StatusIcon status={status} />
          <span className={status === 'done' || status === 'skipped' ? 'grow muted' : 'grow'}>
            <SourceLink place={place} quiet>
              {name}
            </SourceLink>
          </span>
          <ActionButton action={action} />
        </li>
      ))}
    </ul>
  );
}
