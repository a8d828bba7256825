import type { TaskView } from '../../../extension/protocol';
import { ActionButton } from './ActionButton';
import { TaskProofLine } from './Proof';
import { SourceLink } from './SourceLink';
import { StatusIcon } from './Status';

const INDENT = 22;
/** Deeper nesting would leave no room for the name in a narrow panel. */
const MAX_DEPTH = 5;

export function TaskList({ tasks }: { tasks: TaskView[] }) {
  return (
    <ul aria-label="Tasks">
      {tasks.map((task, index) => {
        const { name, place, status, depth, action } = task;
        return (
          <li key={index} className="row" style={{ marginLeft: Math.min(depth, MAX_DEPTH) * INDENT }}>
            <StatusIcon status={status} />
            <span className={status === 'done' || status === 'skipped' ? 'grow muted' : 'grow'}>
              <SourceLink place={place} quiet>
                {name}
              </SourceLink>
              <TaskProofLine task={task} />
            </span>
            <ActionButton action={action} />
          </li>
        );
      })}
    </ul>
  );
}
