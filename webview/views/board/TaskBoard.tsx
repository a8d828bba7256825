import type { TaskStatus } from '../../../extension/model/planning/basics';
import type { PhaseView, ProjectView, TaskView } from '../../../extension/protocol';
import { Badge } from '../../ui/Badge';
import { useRowsInView } from '../../ui/useRowsInView';
import { ActionButton } from '../shared/ActionButton';
import { LOOKS } from '../shared/looks';
import { TaskProofLine } from '../shared/Proof';
import { SourceLink } from '../shared/SourceLink';
import { StatusIcon } from '../shared/Status';
import './TaskBoard.css';

const STATUSES: TaskStatus[] = ['active', 'blocked', 'todo', 'done', 'skipped'];

/** What is under way, what is left, and what is done? */
export function TaskBoard({ project }: { project: ProjectView }) {
  const all = project.phases.flatMap((phase) => phase.tasks.map((task) => ({ ...task, phase })));
  const columns = STATUSES.map((status) => ({ status, tasks: all.filter((task) => task.status === status) }));
  return (
    <div className="page task-board">
      {columns.map((column) => column.tasks.length > 0 && <Column key={column.status} {...column} />)}
    </div>
  );
}

function Column({ status, tasks }: { status: TaskStatus; tasks: (TaskView & { phase: PhaseView })[] }) {
  const { setList, rows, above, below } = useRowsInView(tasks, 64);
  const { label } = LOOKS[status];
  return (
    <section aria-label={label}>
      <h2 className="section-title status">
        <StatusIcon status={status} />
        <span className="eyebrow">{label}</span>
        <Badge count={tasks.length} />
      </h2>
      <ul ref={setList} style={{ paddingTop: above, paddingBottom: below }}>
        {rows.map(({ row: task, index, measured }) => (
          <li key={index} {...measured}>
            <div className="task-card">
              <SourceLink place={task.place} quiet>
                {task.name}
              </SourceLink>
              <TaskProofLine task={task} />
              <p className="card-line small muted">
                <span className="ellipsis">{task.phase.title}</span>
                <ActionButton action={task.action} />
              </p>
            </div>
          </li>
        ))}
      </ul>
    </section>
  );
}
